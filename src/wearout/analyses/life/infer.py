"""The infer stage: parameters, B-lives, reliability and mean life with bounds, and the verdict."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.bmoppe import bmoppe_rows
from wearout.analyses.life.bounds import answer, interval_rows
from wearout.analyses.life.demonstration import settled_by_counting
from wearout.analyses.life.nonparametric import nonparametric_rows
from wearout.analyses.life.stored_fits import stored_fits, stored_models, stored_rows
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.distributions.family import Family
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.inference.quantities import Quantity, Question, life_quantities, life_quantity, parameters
from wearout.results import Tables, judge, rows, stack


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    labels, data = Lifetimes.from_records(records)
    models = stored_models(earlier["fits"])
    results: list[pd.DataFrame] = []
    for model in models:
        fits = stored_fits(earlier["fits"], model, labels, data)
        for method in options.intervals:
            judged = options.requirement is not None and (model, method) == (models[0], options.intervals[0])
            results += _bounded_rows(fits, labels, options, method, judged=judged)
        results += bmoppe_rows(fits, labels, options.asked_times, options.estimators)
        if "lines" in earlier:
            results += _line_rows(fits.family, stored_rows(earlier["lines"], model, labels), options)
        if model == models[0] and not ("exponential" in models and "calibrated" in options.intervals):
            results += _constant_rate_rows(fits, labels, options)
    if options.wants_nonparametric:
        results += [
            nonparametric_rows(label, data.take([i]), options.confidence) for i, label in enumerate(labels)
        ]
    return {"results": stack(results)}


def _asked(family: Family, options: SimpleNamespace) -> list[Quantity]:
    return parameters(family) + life_quantities(family, options.asked_b_lives, options.asked_times)


def _bounded_rows(
    fits: Fits, labels: np.ndarray, options: SimpleNamespace, method: str, *, judged: bool = False
) -> Iterator[pd.DataFrame]:
    questions = [Question(quantity, options.confidence) for quantity in _asked(fits.family, options)]
    if judged:
        name, at = options.requirement.quantity
        questions.append(Question(life_quantity(fits.family, name, (at,)), options.confidence, sides=1))
    for question, found in zip(
        questions, answer(fits, labels, questions, method, options.bootstrap), strict=True
    ):
        table = interval_rows(fits, labels, question.quantity, found, method)
        if question.sides == 1:
            verdicts = judge(table["lower"], table["upper"], options.requirement.threshold)
            table = table.assign(quantity="requirement", note=verdicts)
            table = settled_by_counting(table, fits, options.requirement, options.confidence)
        yield table


def _constant_rate_rows(lead: Fits, labels: np.ndarray, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    """What can still be said of the groups that the first family could not be fitted to."""
    unfitted = np.flatnonzero(~lead.exists)
    if len(unfitted):
        fits = maximum_likelihood(family_named("exponential"), lead.data.take(unfitted))
        yield from _bounded_rows(fits, labels[unfitted], options, "calibrated")


@np.errstate(all="ignore")
def _line_rows(family: Family, lines: pd.DataFrame, options: SimpleNamespace) -> list[pd.DataFrame]:
    location, spread = lines["location"].to_numpy(), lines["spread"].to_numpy()
    tables = []
    for quantity in _asked(family, options):
        for at in quantity.at:
            estimate = quantity.natural(quantity.working(location, spread, np.full(len(lines), at)))
            infinite = np.isinf(estimate)
            tables.append(
                rows(
                    group=lines.index.to_numpy(),
                    model=family.name,
                    estimator="rank_regression",
                    quantity=quantity.name,
                    at=at,
                    estimate=np.where(infinite, np.nan, estimate),
                    note=np.where(
                        infinite, "No estimate: the fitted value is infinite.", lines["reason"].to_numpy()
                    ),
                )
            )
    return tables
