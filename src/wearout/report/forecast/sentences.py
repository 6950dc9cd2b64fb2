"""The words of a page about one series."""

from wearout.analyses.forecast.cautions import SENTENCES
from wearout.analyses.forecast.headline import period
from wearout.data.cells.period_spellings import IN_A_YEAR
from wearout.estimation.forecasting.baselines import BASELINES
from wearout.report import words
from wearout.report.findings import Row
from wearout.report.forecast.findings import Findings, shown, title
from wearout.report.parts import Notice

_IN_WORDS = {
    "naive": "repeating the last value",
    "drift": "a straight line through the first and last values",
    "holt": "Holt’s smoothed trend",
}
# The warnings that stand above the plot. The rest are caveats.
_HEADINGS = {
    "no_backtest": "Untested.",
    "baseline_better": "A baseline does better.",
    "few_errors": "Little to go on.",
    "holdout_missed": "Missed a held-out value.",
    "models_disagree": "The models disagree.",
    "negative_forecast": "Below zero.",
}


def answer(findings: Findings) -> str:
    first, *rest = findings.forecasts.itertuples()
    text = f"The forecast for {period(first.note)} is {expected(findings, first)}"
    if rest:
        text += f", and for {period(rest[-1].note)} {expected(findings, rest[-1], with_confidence=False)}"
    return words.joined(f"{text}.", _contest(findings))


def expected(findings: Findings, row: Row, *, with_confidence: bool = True) -> str:
    text = shown(row)
    confidence = f" with {findings.confidence} confidence" if with_confidence else ""
    return findings.amount(text.about) + (f" ({text.span}{confidence})" if text.upper else "")


def context(findings: Findings) -> str:
    return words.joined(_backtest(findings), _holdout(findings))


def notices(findings: Findings) -> list[Notice]:
    given = set(findings.rows("warning")["method"])
    return [Notice(heading, SENTENCES[code]) for code, heading in _HEADINGS.items() if code in given]


def caveats(findings: Findings) -> list[str]:
    warnings = findings.rows("warning")
    return [*warnings.loc[~warnings["method"].isin(_HEADINGS), "note"], *standing_caveats(findings)]


def standing_caveats(findings: Findings) -> list[str]:
    holdout = findings.options.holdout
    has_seasons = any(line.step < IN_A_YEAR.get(line.calendar, 0) for line in findings.histories.timelines)
    lines = [
        f"No forecast makes use of the last {words.counted(holdout, 'period')}. "
        "For the best forecast, leave the option “holdout” out."
        if holdout
        else "",
        "Every model carries the past pattern forward. None knows of a change in the fleet or the design"
        + (", or of the seasons." if has_seasons else "."),
    ]
    return list(filter(None, lines))


def _name(model: str) -> str:
    return _IN_WORDS.get(model, f"the grey model {title(model)}")


def _contest(findings: Findings) -> str:
    lead, scores = findings.lead, findings.scores
    rivals = scores.drop(lead, errors="ignore")
    grey = rivals.drop(list(BASELINES), errors="ignore")
    if lead not in scores or (lead in BASELINES and grey.empty):
        return f"It comes from {_name(lead)}."
    warnings = set(findings.rows("warning")["method"])
    if "baseline_better" in warnings:
        return f"It comes from {_name(lead)}, but a plain baseline did better in the back-test."
    if "runaway" in warnings:
        return (
            f"It comes from {_name(lead)}, the best in the back-test of the models that stay near the data."
        )
    if lead in BASELINES:
        return f"A plain baseline wins: no grey model did better in the back-test than {_name(lead)}."
    return f"It comes from {_name(lead)}, which did best in the back-test."


def _backtest(findings: Findings) -> str:
    lead, scores = findings.lead, findings.scores
    if lead not in scores:
        return ""
    counts = findings.rows("backtest_errors")["estimate"]
    steps = int((counts > 0).sum())
    reach = "one period" if steps == 1 else f"up to {steps} periods"
    is_other_sort = scores.index.isin(list(BASELINES)) != (lead in BASELINES)
    against = [
        f", against {findings.error(score, findings.criterion)} for the best "
        f"{'baseline' if model in BASELINES else 'grey model'}, {title(str(model))}"
        for model, score in scores[is_other_sort].head(1).items()
    ]
    return (
        f"In {words.counted(counts.iloc[0], 'trial')} on the past, forecasting {reach} ahead, {title(lead)} "
        f"was off by {findings.error(scores[lead], findings.criterion)} on average{''.join(against)}."
    )


def _holdout(findings: Findings) -> str:
    if not findings.options.holdout:
        return ""
    quantity = "prediction_mape" if findings.by_model("prediction_mape").notna().any() else "prediction_mae"
    errors = findings.by_model(quantity)
    own, best = errors[findings.lead], str(errors.idxmin())
    return (
        f"On the {words.counted(findings.options.holdout, 'held-out period')} it was off by "
        f"{findings.error(own, quantity)}"
        + (
            f"; {title(best)} did best, with {findings.error(errors[best], quantity)}."
            if errors[best] < own
            else "."
        )
    )
