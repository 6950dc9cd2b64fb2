"""Intervals by the method that the options name, and their results rows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearout.analyses.life.options import COMPOUND_INTERVALS, PIVOT_FAMILIES
from wearout.distributions import COMPOUND_NAMES
from wearout.estimation.compounds.fits import CompoundFits
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.bootstrap import bootstrap_intervals
from wearout.inference.intervals import Intervals, intervals
from wearout.inference.pivot_bounds import pivot_intervals
from wearout.inference.quantities import Quantity, Question
from wearout.numerics.streams import stream
from wearout.results import rows

# An age this many times the oldest unit's is far past the data.
FAR_PAST = 2.0
INFINITE = "no estimate: the fitted value is infinite"
NO_LOWER_BOUND, NO_UPPER_BOUND = "the data give no lower bound", "the data give no upper bound"


@dataclass(frozen=True)
class Named:
    """All that a row needs of a quantity."""

    name: str
    at: tuple[float, ...] = (np.nan,)


def answer(
    fits: Fits,
    labels: np.ndarray,
    questions: Sequence[Question],
    method: str,
    bootstrap: tuple[int, int] | None,
) -> list[Intervals]:
    if method == "bootstrap" and bootstrap:
        replicates, seed = bootstrap
        return bootstrap_intervals(
            fits,
            questions,
            replicates,
            lambda sample: stream(seed, labels[sample], "bootstrap", fits.family.name),
        )
    if method in PIVOT_FAMILIES:
        return pivot_intervals(fits, questions, linearised=method == "linearised")
    return intervals(fits, questions, method)


def methods_for(family: str, listed: Sequence[str]) -> list[str]:
    """Those of the listed interval methods that serve a family, or else the default."""
    if family in COMPOUND_NAMES:
        listed = [method for method in listed if method in COMPOUND_INTERVALS]
    return [method for method in listed if family in PIVOT_FAMILIES.get(method, [family])] or ["calibrated"]


def interval_rows(
    fits: Fits | CompoundFits, labels: np.ndarray, quantity: Quantity | Named, found: Intervals, method: str
) -> pd.DataFrame:
    width = len(quantity.at)
    estimate, lower, upper = found.estimate.ravel(), found.lower.ravel(), found.upper.ravel()
    exists, finite = fits.exists.repeat(width), np.isfinite(estimate)
    is_share = quantity.name == "reliability"
    remarks = {
        INFINITE: exists & ~finite,
        NO_LOWER_BOUND: finite & ((lower == -np.inf) | ((lower == 0) & (not is_share))),
        NO_UPPER_BOUND: finite & (upper == np.inf),
        "a bound could not be found": finite & (np.isnan(lower) | np.isnan(upper)),
        "far past the data, so it rests on the family's shape": (quantity.name == "mean_life")
        & finite
        & (estimate > FAR_PAST * fits.data.oldest.repeat(width)),
    }
    note = _joined(fits.reasons, found.route, " Given: ").repeat(width)
    for remark, applies in remarks.items():
        note[applies] = _joined(note[applies], np.full(applies.sum(), remark, dtype=object), "; ")
    infinite = exists & ~finite
    return rows(
        group=labels.repeat(width),
        model=fits.family.name,
        estimator="mle",
        quantity=quantity.name,
        at=np.tile(quantity.at, len(labels)),
        estimate=np.where(finite, estimate, np.nan),
        se=np.where(finite, found.se.ravel(), np.nan),
        lower=np.where(infinite, np.nan, lower),
        upper=np.where(infinite, np.nan, upper),
        method=method,
        note=note,
    )


def _joined(first: np.ndarray, second: np.ndarray, separator: str) -> np.ndarray:
    return first + np.where((first != "") & (second != ""), separator, "").astype(object) + second
