"""The fit without its most influential units, alone and together. Each λ and each spline's centre stay."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy.special import ndtr

from wearout.analyses.regression.cases import case_notes
from wearout.analyses.regression.groups import Batch
from wearout.analyses.regression.parameters import coefficient_names, spread_scales
from wearout.analyses.regression.questions import Scale, linear, with_spread
from wearout.analyses.regression.use import asked_of, uses_of
from wearout.estimation.regression.fits import Fits, climb
from wearout.estimation.regression.likelihood import Likelihood
from wearout.inference.quantities import life_quantity
from wearout.inference.regression.profile import Targets
from wearout.results import rows

DELETED = 3
# Past this, only all three together are left out.
MOST_CASES_FOR_SUBSETS = 20_000
_NO_ESTIMATE = "No estimate: without these units the likelihood has no maximum."


def subsets(cases: int) -> list[tuple[int, ...]]:
    """Ranks of the deleted cases, from 0. The `at` of a row counts these subsets from 1."""
    ranks = range(min(DELETED, cases))
    sizes = [DELETED] if cases > MOST_CASES_FOR_SUBSETS else range(1, DELETED + 1)
    return [subset for size in sizes for subset in combinations(ranks, size)]


def deletion_rows(
    batch: Batch, fit: Fits, ranked: np.ndarray, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    sample = fit.samples[0]
    group, worst = batch.groups[sample], ranked[:DELETED]
    chosen = subsets(len(group.data.count))
    count = np.tile(fit.cases.count[sample], (len(chosen), 1))
    for row, subset in enumerate(chosen):
        count[row, worst[list(subset)]] -= 1
    likelihood = Likelihood(fit.model, replace(fit.cases.repeated(sample, len(chosen)), count=count))
    penalty, start = (array.repeat(len(chosen), axis=0) for array in (fit.penalty, fit.parameters))
    refits = climb(likelihood, np.arange(len(chosen)), penalty, start)

    found = partial(rows, group=group.label, model=fit.model.family.name, estimator="mle")
    yield found(
        quantity="influential_case",
        at=np.arange(len(worst)) + 1,
        estimate=worst + 1,
        note=case_notes(group, worst),
    )
    ranks = ["without the units ranked " + ", ".join(str(rank + 1) for rank in subset) for subset in chosen]
    found = partial(found, at=np.arange(len(chosen)) + 1, note=np.where(refits.exists, ranks, _NO_ESTIMATE))
    for name, target, scale in _followed(batch, fit, options):
        each = replace(target.take(np.zeros(len(chosen), dtype=int)), fit=np.arange(len(chosen)))
        with np.errstate(all="ignore"):
            (was, was_se), (estimate, se) = _with_se(fit, target, scale), _with_se(refits, each, scale)
            p_value = (
                2 * ndtr(-np.abs(estimate / se)) if name.startswith(("coefficient", "intercept")) else np.nan
            )
            changes = 100 * np.abs(estimate / was - 1), 100 * np.abs(se / was_se - 1)
        yield found(quantity=f"without:{name}", estimate=estimate, se=se, p_value=p_value, method="wald")
        yield found(quantity=f"relative_change:{name}", estimate=changes[0])
        yield found(quantity=f"relative_change_of_se:{name}", estimate=changes[1])


def _followed(batch: Batch, fit: Fits, options: SimpleNamespace) -> Iterator[tuple[str, Targets, Scale]]:
    """The answer at the first use condition, the coefficients and the shape."""
    model, design, first = fit.model, batch.designs[fit.samples[0]], np.array([0])
    if uses := [use for use in uses_of(batch, fit, options.at[:1]) if not use.reason]:
        asked = asked_of(uses, life_quantity(model.family, options.lead[0], options.lead[1:]))
        yield options.lead[0], asked.targets, asked.quantities[0][1]
    for place, name in enumerate(coefficient_names(design)):
        scale = linear(model.gain(fit.reference), 0.0 if place else model.shift(fit.reference))
        yield name, Targets(first, with_spread(design.coefficients[[place]]), first * np.nan), scale
    for name, scale in spread_scales(model).items():
        yield name, Targets(first, np.eye(fit.parameters.shape[1])[-1:], first * np.nan), scale


def _with_se(fits: Fits, targets: Targets, scale: Scale) -> tuple[np.ndarray, np.ndarray]:
    working = targets.estimate(fits)
    return scale[0](working), scale[1](working) * targets.se(fits)
