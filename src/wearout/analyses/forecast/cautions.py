"""The warnings that go with the lead model's forecast."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.forecast.contest import Contest
from wearout.analyses.forecast.models import NOT_POSITIVE, TOO_LONG, TOO_SHORT, objections
from wearout.estimation.forecasting.baselines import BASELINES
from wearout.inference.forecast_bounds import LEAST_ERRORS
from wearout.results import warning_rows

ENOUGH_ERRORS = 10
SENTENCES = {
    "no_backtest": "The series is too short for a back-test, so nothing shows how good this forecast is.",
    "few_errors": f"The back-test has fewer than {ENOUGH_ERRORS} errors for some of the periods forecast. "
    "That is too few to trust the bounds, or the choice of model.",
    "extended": "The back-test has one error or none for the furthest periods. "
    "Their bounds come from its nearer errors, scaled up with the distance.",
    "no_errors": "The back-test made no errors, so it gives no bounds. "
    "That does not make the forecast certain.",
    "baseline_better": "A plain baseline that `models` leaves out did better in the back-test. "
    "Add naive, drift and holt to `models`.",
    "runaway": "The grey model of least back-test error does not lead: fitted to the whole series, "
    "it runs away from all the data and from the other models.",
    "models_disagree": "The second-best model's forecast lies outside the bounds of the best.",
    "holdout_missed": "A held-out value lies outside the bounds of its forecast.",
    "negative_forecast": "The forecast falls below zero, which the series never has. "
    "If it cannot, the trend must flatten before then.",
    "not_positive": f"Only the baselines were run: {NOT_POSITIVE}",
    "too_short": f"Only the baselines were run: {TOO_SHORT}",
    "too_long": f"Only the baselines were run: {TOO_LONG}",
}


def caution_rows(contest: Contest, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    has_lead = contest.has_forecast.any(axis=0)
    for code, applies in _cautions(contest, options).items():
        yield warning_rows(contest.histories.names[applies & has_lead], code, SENTENCES[code])


def _cautions(contest: Contest, options: SimpleNamespace) -> dict[str, np.ndarray]:
    series, training = contest.histories.series, contest.histories.training(options.holdout)
    forecast, lower, upper, errors = map(
        contest.of_lead, (contest.forecast, contest.lower, contest.upper, contest.errors)
    )
    second = contest.of_models(contest.forecast, contest.runner_up)
    held_out = series.values[series.offsets[1:] - options.holdout + np.arange(options.holdout)[:, None]]
    grey = next((model for model in options.models if model not in BASELINES), "naive")
    objection = objections(grey, training)
    return {
        "no_backtest": errors[0] == 0,
        "few_errors": (errors[0] > 0) & (errors.min(axis=0) < ENOUGH_ERRORS),
        "extended": contest.of_lead(contest.is_extended).any(axis=0),
        "no_errors": contest.of_lead(contest.is_flawless)[0] & (errors[0] >= LEAST_ERRORS),
        "baseline_better": contest.baseline_scores.min(axis=0) + contest.tie
        < contest.of_lead(contest.scores),
        "runaway": contest.best_has_run_away,
        "models_disagree": ((second < lower) | (second > upper)).any(axis=0)
        & (contest.is_sound.sum(axis=0) > 1),
        "holdout_missed": ((held_out < lower[: options.holdout]) | (held_out > upper[: options.holdout])).any(
            axis=0
        ),
        "negative_forecast": (forecast[options.holdout :] < 0).any(axis=0) & (series.least >= 0),
        "not_positive": objection == NOT_POSITIVE,
        "too_short": objection == TOO_SHORT,
        "too_long": objection == TOO_LONG,
    }
