"""The infer stage: the chance that strength exceeds stress, with its bounds and the verdict."""

from collections.abc import Iterator
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy.special import expit

from wearout.analyses.life.bmoppe import coefficient_rows
from wearout.analyses.life.bounds import interval_rows
from wearout.analyses.stress_strength.sides import Pairs, groups_of, of_side, side_records
from wearout.analyses.stress_strength.unbiased import unbiased_rows
from wearout.distributions.families.bmoppe import Bmoppe
from wearout.inference.interference.bounds import log_odds_bounds
from wearout.inference.interference.margins import Margins
from wearout.inference.intervals import intervals
from wearout.inference.quantities import Question, parameters
from wearout.results import UNDECIDED, Tables, judge, rows, stack

METHOD = "calibrated"


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    sides = side_records(records, options)
    lacking = np.setdiff1d(groups_of(records), groups_of(sides["stress"]))
    results = [*_refusals(lacking, "No estimate: it needs both stresses and strengths.", options)]
    if len(sides["stress"]):
        pairs = Pairs.stored(sides, earlier["fits"], options.family)
        results += _refusals(pairs.labels[~pairs.exists], pairs.reasons[~pairs.exists], options)
        if pairs.exists.any():
            fitted = pairs.where(pairs.exists)
            results += [*_chance_rows(fitted, options), *unbiased_rows(fitted), *_side_rows(fitted, options)]
    return {"results": stack(results)}


def _refusals(
    labels: np.ndarray, reasons: np.ndarray | str, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    refused = partial(rows, group=labels, model=options.family, estimator="mle", method=METHOD)
    yield refused(quantity="reliability", note=reasons)
    yield refused(quantity="failure_probability", note=reasons)
    if options.requirement:
        yield refused(quantity="requirement", note=UNDECIDED)


def _chance_rows(pairs: Pairs, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    margins = Margins(pairs.stress, pairs.strength)
    holds, fails = expit(margins.log_odds), expit(-margins.log_odds)
    se = holds * fails * margins.log_odds_se
    found = partial(rows, group=pairs.labels, model=options.family, estimator="mle", se=se, method=METHOD)

    lower, upper = log_odds_bounds(margins, (1 - options.confidence) / 2).T
    note = np.where(np.isnan(lower) | np.isnan(upper), "a bound could not be found", "")
    yield found(quantity="reliability", estimate=holds, lower=expit(lower), upper=expit(upper), note=note)
    yield found(
        quantity="failure_probability", estimate=fails, lower=expit(-upper), upper=expit(-lower), note=note
    )
    if options.requirement:
        lower, upper = expit(log_odds_bounds(margins, 1 - options.confidence)).T
        verdicts = judge(lower, upper, options.requirement.reliability)
        yield found(quantity="requirement", estimate=holds, lower=lower, upper=upper, note=verdicts)


def _side_rows(pairs: Pairs, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    for side, fits in pairs.fits.items():
        questions = [Question(parameter, options.confidence) for parameter in parameters(fits.family)]
        for question, found in zip(questions, intervals(fits, questions, METHOD), strict=True):
            yield of_side(interval_rows(fits, pairs.labels, question.quantity, found, METHOD), side)
        if isinstance(fits.family, Bmoppe):
            yield coefficient_rows(fits.family, pairs.labels, f"{side}_coefficient")
