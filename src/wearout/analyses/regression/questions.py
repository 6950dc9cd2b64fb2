"""Targets of a batch with the rows of results.csv that they are to fill."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wearout.estimation.regression.fits import Fits
from wearout.inference.regression.bounds import bounds
from wearout.inference.regression.profile import Targets
from wearout.results import rows

# A function of the working value, and the size of its slope.
Scale = tuple[Callable[[np.ndarray], np.ndarray], Callable[[np.ndarray], np.ndarray]]


@dataclass(frozen=True)
class Asked:
    targets: Targets
    group: Any
    # The quantities that are functions of the targets, as pairs of a name (or one for each) and a scale.
    quantities: Sequence[tuple[Any, Scale]]
    is_tested: bool = False
    note: Any = None


def linear(gain: Any, shift: Any = 0.0) -> Scale:
    return (lambda working: gain * working + shift), (lambda working: np.abs(gain))


def exponential(power: float, shift: Any = 0.0) -> Scale:
    def natural(working: np.ndarray) -> np.ndarray:
        return np.exp(power * working + shift)

    return natural, lambda working: abs(power) * natural(working)


def with_spread(vectors: np.ndarray) -> np.ndarray:
    """Rows over the columns of a design, as rows over all parameters."""
    return np.pad(vectors, ((0, 0), (0, 1)))


def answered(fits: Fits, asked: Asked, tail: float, methods: Sequence[str]) -> Iterator[pd.DataFrame]:
    for method in methods:
        found = bounds(fits, asked.targets, tail, method, tested=asked.is_tested)
        note = np.where(
            np.isnan(found.lower) | np.isnan(found.upper), "a bound could not be found", found.route
        )
        for quantity, (natural, slope) in asked.quantities:
            with np.errstate(all="ignore"):
                estimate, se = natural(found.estimate), slope(found.estimate) * found.se
                ends = natural(found.lower), natural(found.upper)
                rises = natural(np.ones(len(estimate))) > natural(np.zeros(len(estimate)))
            yield rows(
                group=asked.group,
                model=fits.model.family.name,
                estimator="mle",
                quantity=quantity,
                at=asked.targets.at,
                estimate=estimate,
                se=se,
                lower=np.where(rises, *ends),
                upper=np.where(rises, *ends[::-1]),
                p_value=found.p_value,
                method=method,
                note=note if asked.note is None else asked.note,
            )
