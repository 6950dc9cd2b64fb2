"""The infer stage: coefficients, and life at the use conditions, with their bounds."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.regression import caveats
from wearout.analyses.regression.conditions import use_label
from wearout.analyses.regression.groups import Batch, Group, groups_and_batches
from wearout.analyses.regression.parameters import effect_rows, parameter_rows
from wearout.analyses.regression.stored_fits import fitted_batches, stored_fits
from wearout.analyses.regression.use import acceleration_rows, asked_of, life_rows, unanswered_rows, uses_of
from wearout.estimation.regression.fits import Fits
from wearout.inference.quantities import life_quantity
from wearout.results import Tables, rows, stack


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    groups, batches = groups_and_batches(records, options)
    results: list[pd.DataFrame] = []
    for batch, fits in fitted_batches(batches, earlier["fits"], options):
        results += _fitted_rows(batch, fits, options)
        rivals = [
            stored_fits(earlier["fits"], batch, family, options.link) for family in options.other_families
        ]
        for rival in (rival for rival in rivals if len(rival.samples)):
            results += _rival_rows(batch, rival, options)
        results += caveats.of_families(batch, fits, rivals)
    results += _unfitted_rows(earlier["results"], options)
    results += _barren_level_rows(groups, options)
    return {"results": stack(results)}


def _fitted_rows(batch: Batch, fits: Fits, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    yield from parameter_rows(batch, fits, (1 - options.confidence) / 2, options.intervals)
    yield from effect_rows(batch, fits, batch.designs[0].smooth)
    yield from caveats.of_fits(batch, fits)
    uses = uses_of(batch, fits, options.at)
    if lacking := [use for use in uses if use.reason]:
        yield from unanswered_rows([use.label for use in lacking], [use.reason for use in lacking], options)
    if uses := [use for use in uses if not use.reason]:
        yield from life_rows(fits, uses, options)
        yield from acceleration_rows(batch, fits, uses, options)
        yield from caveats.of_uses(batch, fits, uses)


def _rival_rows(batch: Batch, fits: Fits, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    """The Gaussian model's coefficients and curves, or another family's answer."""
    family = fits.model.family
    if not family.log_time:
        yield from parameter_rows(batch, fits, (1 - options.confidence) / 2, ["wald"])
        yield from effect_rows(batch, fits, batch.designs[0].smooth)
    elif uses := [use for use in uses_of(batch, fits, options.at) if not use.reason]:
        name, at = options.lead
        asked = asked_of(uses, quantity := life_quantity(family, name, (at,)))
        with np.errstate(over="ignore"):
            estimate = quantity.natural(asked.targets.estimate(fits))
        yield rows(
            group=asked.group, model=family.name, estimator="mle", quantity=name, at=at, estimate=estimate
        )


def _unfitted_rows(results: pd.DataFrame, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    logliks = results[(results["quantity"] == "loglik") & (results["model"] == options.family)]
    unfitted = logliks[logliks["estimate"].isna()]
    groups, reasons = unfitted["group"].tolist(), unfitted["note"].tolist()
    empty = {"model": options.family, "estimator": "mle", "method": options.intervals[0]}
    yield rows(group=groups, **empty, quantity="intercept", note=reasons)
    for given in options.at:
        yield from unanswered_rows([use_label(group, given) for group in groups], reasons, options)


def _barren_level_rows(groups: list[Group], options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    for group in (group for group in groups if group.levels_without_failures):
        names = [f"{name}={level}" for name, level, _ in group.levels_without_failures]
        yield rows(
            group=group.label,
            model=options.family,
            estimator="mle",
            quantity=[f"coefficient:{name}" for name in names],
            method=options.intervals[0],
            note=[
                f"No estimate: no unit has failed at {name}, so nothing limits its life." for name in names
            ],
        )
        yield caveats.of_barren_levels(group)
