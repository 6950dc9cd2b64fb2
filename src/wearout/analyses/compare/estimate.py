"""The estimate stage: each group on its own, and the fits in which the groups share a parameter."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.compare.comparisons import Comparison, all_groups, comparisons
from wearout.analyses.compare.options import INVERSE_GAUSSIAN, TOTALS, WEIBULL
from wearout.analyses.life.bounds import interval_rows
from wearout.distributions import family_named
from wearout.estimation.common_mean import Summaries, common_mean
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.estimation.shared_weibull import common_shape_fit
from wearout.inference.comparison.equal_means import exact_bounds
from wearout.inference.comparison.equal_totals import scale_bounds
from wearout.inference.intervals import intervals
from wearout.inference.quantities import Question, life_quantities, parameters
from wearout.results import Tables, rows, stack

B_LIVES = (10.0, 50.0)


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    found = comparisons(records)
    names, data = all_groups(found)
    results = [
        rows(group=names, quantity="units", estimate=data.units),
        rows(group=names, quantity="failures", estimate=data.failures),
    ]
    if possible := [comparison for comparison in found if not comparison.obstacle(options.model)]:
        estimates = {WEIBULL: _weibull, INVERSE_GAUSSIAN: _inverse_gaussian, TOTALS: _totals}[options.model]
        results += estimates(possible, options)
    return {"results": stack(results)}


def _weibull(chosen: list[Comparison], options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    names, data = all_groups(chosen)
    family = family_named(WEIBULL)
    fits = maximum_likelihood(family, data)
    quantities = [*parameters(family), *life_quantities(family, B_LIVES, ())]
    questions = [Question(quantity, options.confidence) for quantity in quantities]
    for quantity, bounds in zip(quantities, intervals(fits, questions, "calibrated"), strict=True):
        yield interval_rows(fits, names, quantity, bounds, "calibrated")

    common = {"model": WEIBULL, "estimator": "common_shape"}
    for comparison in chosen:
        fit = common_shape_fit(comparison.data, len(comparison.labels))
        with np.errstate(over="ignore"):
            scale = np.exp(fit.location[0])
        finite = (scale > 0) & np.isfinite(scale)
        note = "No estimate: the likelihood has no maximum."
        yield rows(
            **common,
            group=[comparison.name, *comparison.names],
            quantity=["shape", *["scale"] * len(scale)],
            estimate=[np.exp(-fit.spread[0]), *np.where(finite, scale, np.nan)],
            note=np.where([np.isfinite(fit.spread[0]), *finite], "", note),
        )


def _inverse_gaussian(chosen: list[Comparison], options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    names, data = all_groups(chosen)
    for quantity, (estimate, lower, upper) in exact_bounds(
        Summaries.of(data), 1 - options.confidence
    ).items():
        yield rows(
            group=names,
            model=INVERSE_GAUSSIAN,
            estimator="mle",
            quantity=quantity,
            estimate=estimate,
            lower=lower,
            upper=upper,
            method="exact",
        )
    for comparison in chosen:
        groups = Summaries.of(comparison.data)
        mean, _ = common_mean(groups)
        yield rows(
            group=[comparison.name, *comparison.names],
            model=INVERSE_GAUSSIAN,
            estimator="restricted_mle",
            quantity=["mu", *["shape"] * len(comparison.labels)],
            estimate=np.append(mean, 1 / groups.dispersion_about(mean)),
        )


def _totals(chosen: list[Comparison], options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    names, data = all_groups(chosen)
    totals = data.total(data.lower)
    yield rows(group=names, quantity="total", estimate=totals)
    found = scale_bounds(options.shape, data.units, totals, 1 - options.confidence)
    mean_of_unit_scale = np.exp(family_named(WEIBULL).mean_offset(-np.log(options.shape)))
    for quantity, (estimate, lower, upper) in {
        "scale": found,
        "mean_life": found * mean_of_unit_scale,
    }.items():
        yield rows(
            group=names,
            model=TOTALS,
            estimator="total",
            quantity=quantity,
            estimate=estimate,
            lower=lower,
            upper=upper,
            method="exact",
        )
