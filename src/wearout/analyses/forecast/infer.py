"""The infer stage: the lead model, every model's forecasts with their bounds, and the warnings."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.forecast.cautions import caution_rows
from wearout.analyses.forecast.contest import Contest
from wearout.analyses.forecast.histories import Histories
from wearout.analyses.forecast.models import model_rows, objections, remark
from wearout.results import Tables, rows, stack

NO_ESTIMATE = "No estimate: "
_OVERFLOWED = "the forecast overflowed. Shorten `horizon`."
_UNTESTED = "The series is too short for a back-test, so a simple model leads untested."
_NO_BOUNDS = ". No bounds: the back-test has too few errors."
_FLAWLESS = ". No bounds: the back-test made no errors to base them on."
_OPEN = ". No upper bound: the back-test's errors are too wild."
_EXTENDED = ". Bounds scaled up from a nearer step."


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    everyone = Histories.of(records)
    refusals = everyone.refusals(options.holdout)
    refused = refusals != ""
    results = [rows(group=everyone.names[refused], quantity="lead", note=NO_ESTIMATE + refusals[refused])]
    if not refused.all():
        contest = Contest.of(everyone.take(~refused), earlier, options)
        reasons = _reasons(contest, options.holdout)
        results += [
            *_lead_rows(contest, reasons),
            *_forecast_rows(contest, reasons, options),
            *caution_rows(contest, options),
        ]
    return {"results": stack(results)}


def _reasons(contest: Contest, holdout: int) -> np.ndarray:
    """For each model and group, what to say where it has no forecast."""
    training = contest.histories.training(holdout)
    reasons = np.stack([objections(model, training) for model in contest.models])
    return NO_ESTIMATE + np.where(reasons == "", _OVERFLOWED, reasons)


def _lead_rows(contest: Contest, reasons: np.ndarray) -> Iterator[pd.DataFrame]:
    names, has_lead = contest.histories.names, contest.has_forecast.any(axis=0)
    yield rows(group=names[~has_lead], quantity="lead", note=reasons[0][~has_lead])
    for place, model in enumerate(contest.models):
        yield model_rows(
            model,
            "lead",
            wanted=has_lead & (contest.lead == place),
            group=names,
            estimate=contest.scores[place],
            method=np.where(contest.is_positive, "backtest_mape", "backtest_mae"),
            note=remark(contest.errors[place, 0] == 0, _UNTESTED),
        )


def _forecast_rows(contest: Contest, reasons: np.ndarray, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    """A row's note starts with the label of its period."""
    at, labels = contest.histories.periods_after_training(options.holdout, options.horizon)
    is_held_out = np.arange(len(at))[:, None] < options.holdout
    for model in options.models:
        place = contest.models.index(model)
        forecast, upper, flawless = contest.forecast[place], contest.upper[place], contest.is_flawless[place]
        of_bounds = (
            remark(np.isnan(upper) & ~flawless, _NO_BOUNDS)
            + remark(flawless, _FLAWLESS)
            + remark(np.isinf(upper), _OPEN)
            + remark(contest.is_extended[place], _EXTENDED)
        )
        for quantity, wanted in (("prediction", is_held_out), ("forecast", ~is_held_out)):
            yield model_rows(
                model,
                quantity,
                wanted=wanted,
                group=contest.histories.names,
                at=at,
                estimate=forecast,
                lower=contest.lower[place],
                upper=upper,
                method=np.array("backtest", object),
                note=labels + np.where(np.isnan(forecast), ". " + reasons[place], of_bounds),
            )
