"""The goodness stage: the back-test of each model and of the baselines, on the training periods."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.forecast.estimate import by_step
from wearout.analyses.forecast.histories import Histories
from wearout.analyses.forecast.models import method_of, model_rows, objections, remark
from wearout.diagnostics.backtest import Backtest, backtest
from wearout.estimation.forecasting.baselines import BASELINES
from wearout.results import Tables, rows, stack

_BROKE_DOWN = "No estimate: a forecast of the back-test overflowed."


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    histories = Histories.of(records).usable(options.holdout)
    names, training = histories.names, histories.training(options.holdout)
    ahead, is_positive = options.holdout + options.horizon, training.least > 0
    models = tuple(dict.fromkeys((*options.models, *BASELINES)))
    errors, rms, rms_log = np.full((3, len(models), ahead, len(names)), np.nan)
    scores = np.full((len(models), 1, len(names)), np.nan)
    results: list[pd.DataFrame] = []
    for place, model in enumerate(models):
        taken = np.flatnonzero(objections(model, training) == "")
        test = backtest(
            method_of(model, options), training.take(taken), steps=ahead, shortest=options.min_training
        )
        steps = len(test.errors)
        errors[place][:steps, taken] = test.errors
        rms[place][:steps, taken] = np.sqrt(test.by_step(test.squared))
        rms_log[place][:steps, taken] = np.sqrt(test.by_step(test.squared_log))
        scores[place, 0, taken] = test.overall(np.where(is_positive[taken], test.percentage, test.absolute))
        results += _score_rows(model, test, names[taken], is_positive[taken])

    counts = np.nan_to_num(errors[models.index("naive")])
    results += [
        rows(group=names, quantity="backtest_errors", at=step, estimate=count)
        for step, count in enumerate(counts, 1)
    ]
    return {
        "results": stack(results),
        "spreads": by_step(names, models, errors=np.nan_to_num(errors), rms=rms, rms_log=rms_log),
        "scores": by_step(names, models, score=scores).drop(columns="step"),
    }


def _score_rows(
    model: str, test: Backtest, names: np.ndarray, is_positive: np.ndarray
) -> Iterator[pd.DataFrame]:
    """Over all the steps, and then for each."""
    at = np.append(np.nan, np.arange(len(test.errors)) + 1)[:, None]
    is_tested = np.vstack([test.errors[0], test.errors]) > 0
    for quantity, sums, applies in (
        ("backtest_mape", test.percentage, is_positive),
        ("backtest_mae", test.absolute, True),
    ):
        means = np.vstack([test.overall(sums), test.by_step(sums)])
        note = remark(np.isnan(means), _BROKE_DOWN)
        yield model_rows(
            model, quantity, wanted=is_tested & applies, group=names, at=at, estimate=means, note=note
        )
