"""The rows about life at the use conditions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.regression.conditions import (
    Condition,
    as_covariates,
    described,
    use_condition,
    use_label,
)
from wearout.analyses.regression.groups import Batch
from wearout.analyses.regression.questions import Asked, answered, exponential, with_spread
from wearout.data.wording import quoted
from wearout.estimation.regression.design import Design
from wearout.estimation.regression.fits import Fits
from wearout.inference.quantities import (
    MeanLife,
    Quantity,
    Spread,
    life_quantities,
    life_quantity,
    parameters,
)
from wearout.inference.regression.bounds import bounds
from wearout.inference.regression.profile import Targets
from wearout.results import judge, rows

_NOT_POSITIVE = "No estimate: under this link the fitted mean life is not positive there. Try `link: log`."


@dataclass(frozen=True)
class Use:
    """One use condition of one fit."""

    fit: int
    # Its place in `at`.
    number: int
    label: str
    condition: Condition
    # The design's row there, or else why there is no answer.
    vector: np.ndarray
    reason: str


def uses_of(batch: Batch, fits: Fits, at: tuple[dict[str, str], ...]) -> list[Use]:
    uses = []
    for row, sample in enumerate(fits.samples):
        group, design = batch.groups[sample], batch.designs[sample]
        for number, given in enumerate(at):
            condition = use_condition(given, design.terms)
            vector, reason = vectors_at(design, [condition])[0], ""
            if lacking := [name for name, value in condition.items() if value is None]:
                reason = f"No estimate: no unit has failed at that level of {quoted(lacking[0])}."
            elif fits.model.power and fits.model.family.log_time and vector @ fits.parameters[row] <= 0:
                reason = _NOT_POSITIVE
            uses.append(Use(row, number, use_label(group.label, given), condition, vector, reason))
    return uses


def vectors_at(design: Design, conditions: list[Condition]) -> np.ndarray:
    return with_spread(design.matrix(as_covariates(conditions, design.terms), len(conditions)).T)


def asked_of(uses: list[Use], quantity: Quantity) -> Asked:
    times = len(quantity.at)
    fit, vector = (
        np.repeat([use.fit for use in uses], times),
        np.repeat([use.vector for use in uses], times, 0),
    )
    targets = Targets(fit, vector, np.tile(quantity.at, len(uses)), quantity)
    labels = np.array([use.label for use in uses], dtype=object).repeat(times)
    return Asked(targets, labels, [(quantity.name, (quantity.natural, quantity.natural_slope))])


def life_rows(fits: Fits, uses: list[Use], options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    family, tail = fits.model.family, (1 - options.confidence) / 2
    scales = [quantity for quantity in parameters(family) if not isinstance(quantity, Spread)]
    for quantity in (*life_quantities(family, options.asked_b_lives, options.asked_times), *scales):
        asked = asked_of(uses, quantity)
        for found in answered(fits, asked, tail, options.intervals):
            if isinstance(quantity, MeanLife) and np.isinf(family.mean_offset(np.array(1.0))):
                found = _with_infinite_means(found, fits, asked.targets, tail)
            yield found
    if options.requirement:
        name, at = options.lead
        asked = asked_of(uses, life_quantity(family, name, (at,)))
        (found,) = answered(fits, asked, 1 - options.confidence, options.intervals[:1])
        verdicts = judge(found["lower"], found["upper"], options.requirement.threshold)
        yield found.assign(quantity="requirement", note=pd.array(verdicts, dtype="str"))


def _with_infinite_means(found: pd.DataFrame, fits: Fits, targets: Targets, tail: float) -> pd.DataFrame:
    """The log-logistic mean is infinite past some spread, so it has no upper bound if that is plausible."""
    spread = np.zeros_like(targets.vector)
    spread[:, -1] = 1
    widest = bounds(fits, replace(targets, vector=spread, quantity=None), tail, found["method"].iloc[0]).upper
    found.loc[np.isinf(fits.model.family.mean_offset(widest)), "upper"] = np.inf
    found.loc[np.isinf(found["estimate"]), "note"] = "the mean is infinite, as the shape is not above 1"
    return found


def acceleration_rows(
    batch: Batch, fits: Fits, uses: list[Use], options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    """Life at each use condition over life at each tested one, and for the first also at the others."""
    entries, terms = [], batch.designs[0].terms
    others = {fit: [use.condition for use in uses if use.fit == fit] for fit in {use.fit for use in uses}}
    for use in uses:
        sample = fits.samples[use.fit]
        tested = found[0] if (found := batch.groups[sample].conditions) else []
        tested = tested + [other for other in others[use.fit] if not use.number and other not in tested]
        tested = [other for place, other in enumerate(tested) if other not in tested[:place]]
        vectors = vectors_at(batch.designs[sample], tested)
        for number, (condition, vector) in enumerate(zip(tested, vectors, strict=True), start=1):
            at = condition[terms[0].name] if len(terms) == 1 and not terms[0].levels else number
            if condition != use.condition:
                entries.append((use.fit, use.label, at, described(condition), use.vector, vector))
    if not entries:
        return
    fit, labels, places, notes, here, there = map(np.array, zip(*entries, strict=True))
    contrast, shift = here - there, np.zeros(len(fit))
    if power := fits.model.power:
        # The ratio of two means is not linear in the coefficients, so its logarithm is taken to first order.
        top, bottom = ((vector * fits.parameters[fit]).sum(axis=1) for vector in (here, there))
        contrast, shift = (
            (here / top[:, None] - there / bottom[:, None]) / power,
            np.log(top / bottom) / power,
        )
    quantities = [("acceleration_factor", exponential(1, shift))]
    asked = Asked(Targets(fit, contrast, places.astype(float)), labels, quantities, note=notes)
    yield from answered(fits, asked, (1 - options.confidence) / 2, options.intervals)


def unanswered_rows(
    labels: list[str], reasons: list[str], options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    empty = {"group": labels, "model": options.family, "estimator": "mle", "method": options.intervals[0]}
    for quantity, asked in (("b_life", options.asked_b_lives), ("reliability", options.asked_times)):
        yield from (rows(**empty, quantity=quantity, at=at, note=reasons) for at in asked)
    if options.requirement:
        yield rows(**empty, quantity="requirement", at=options.lead[1], note=judge(np.nan, np.nan, 0).item())
