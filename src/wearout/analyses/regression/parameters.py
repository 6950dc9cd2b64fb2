"""The rows about the model itself: its coefficients, its shape and its curves."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from wearout.analyses.regression.groups import Batch
from wearout.analyses.regression.questions import Asked, Scale, answered, exponential, linear, with_spread
from wearout.estimation.regression.design import Design, Term
from wearout.estimation.regression.fits import Fits
from wearout.estimation.regression.model import FatigueModel, Model
from wearout.inference.regression.profile import Targets
from wearout.results import rows

# The name of the physical constant that a transform's coefficient is, and its sign.
CONSTANTS = {"arrhenius": ("activation_energy", 1), "log": ("power_exponent", -1)}
_MOST_VALUES, _GRID, _MOST_SORTED = 60, 25, 10_000


def coefficient_names(design: Design) -> list[str]:
    return ["intercept", *(f"coefficient:{label}" for label in design.labels)]


def constant_name(term: Term, terms: Sequence[Term]) -> str:
    """It bears its column's name only where there are several."""
    name = CONSTANTS[term.transform or ""][0]
    alike = [other for other in terms if other.transform == term.transform and not other.is_smooth]
    return name if len(alike) == 1 else f"{name}:{term.name}"


def spread_scales(model: Model) -> dict[str, Scale]:
    """The family's own parameter, and then δ, or the scatter of log life as `sigma`."""
    own = {part.name: exponential(part.spread) for part in model.family.definitions if part.spread}
    is_fatigue = isinstance(model, FatigueModel)
    return own | ({"precision": exponential(-2, np.log(2))} if is_fatigue else {"sigma": exponential(1)})


def parameter_rows(batch: Batch, fits: Fits, tail: float, methods: Sequence[str]) -> Iterator[pd.DataFrame]:
    model, design, labels = fits.model, batch.designs[0], batch.labels[fits.samples]
    each, nowhere = np.arange(len(labels)), np.full(len(labels), np.nan)
    vectors = np.array([batch.designs[sample].coefficients for sample in fits.samples])
    gain, owners = model.gain(fits.reference), [term for term in design.linear for _ in term.labels]
    for place, name in enumerate(coefficient_names(design)):
        quantities = [(name, linear(gain, 0.0 if place else model.shift(fits.reference)))]
        if place and not model.power and (term := owners[place - 1]).transform in CONSTANTS:
            quantities.append((constant_name(term, design.terms), linear(CONSTANTS[term.transform][1])))
        targets = Targets(each, with_spread(vectors[:, place]), nowhere)
        yield from answered(fits, Asked(targets, labels, quantities, is_tested=place > 0), tail, methods)

    spread = np.zeros_like(fits.parameters)
    spread[:, -1] = 1
    yield from answered(
        fits, Asked(Targets(each, spread, nowhere), labels, [*spread_scales(model).items()]), tail, methods
    )


def effect_rows(batch: Batch, fits: Fits, terms: Sequence[Term]) -> Iterator[pd.DataFrame]:
    """Each numeric term's part of the predictor, with a band of two standard errors."""
    for row, sample in enumerate(fits.samples):
        group, design, gain = (
            batch.groups[sample],
            batch.designs[sample],
            fits.model.gain(fits.reference[row]),
        )
        for term in terms:
            values = _grid(group.covariates[term.name])
            targets = Targets(np.full(len(values), row), with_spread(design.effect(term, values).T), values)
            effect, se = gain * targets.estimate(fits), gain * targets.se(fits)
            yield rows(
                group=group.label,
                model=fits.model.family.name,
                estimator="mle",
                quantity=f"effect:{term.name}",
                at=values,
                estimate=effect,
                se=se,
                lower=effect - 2 * se,
                upper=effect + 2 * se,
                method="two_standard_errors",
            )


def _grid(values: np.ndarray) -> np.ndarray:
    distinct = np.union1d(values[:: 1 + len(values) // _MOST_SORTED], [values.min(), values.max()])
    chosen = distinct[np.linspace(0, len(distinct) - 1, _MOST_VALUES).round().astype(int)]
    return np.union1d(chosen, np.linspace(distinct[0], distinct[-1], _GRID))
