"""The tables of a page about one series."""

import math
from collections.abc import Callable, Sequence

import pandas as pd

from wearout.analyses.forecast.headline import period
from wearout.estimation.forecasting.baselines import BASELINES
from wearout.report import words
from wearout.report.forecast.findings import Findings, error_cell, shown, title
from wearout.report.parts import Table

_PARAMETERS = {
    "order": "Order",
    "a": "a",
    "b": "b",
    "c": "c",
    "alpha": "Level weight",
    "beta": "Trend weight",
    "level": "Level",
    "slope": "Slope",
}
_MOST_PERIODS = 60


def forecasts(findings: Findings) -> Table:
    counts = findings.rows("backtest_errors")["estimate"].iloc[findings.options.holdout :]
    rows = [
        [period(row.note), shown(row).estimate, shown(row).span, words.fixed(count, 0)]
        for row, count in zip(findings.forecasts.itertuples(), counts, strict=True)
    ]
    headers = [words.titled_with_unit("Forecast", findings.unit), f"{findings.confidence} bounds"]
    note = "The bounds are for the value itself, and come from the back-test’s errors at that distance."
    return Table(["Period", *headers, "Times tested"], rows, note=note)


def ranking(findings: Findings) -> Table:
    measure = findings.criterion.removeprefix("backtest_")
    spans = {
        "backtest": "Back-test error",
        "fit": "Fit error",
        "prediction": "Held-out error",
        "total": "Total error",
    }
    quantities = [f"{span}_{measure}" for span in spans]
    errors = [findings.by_model(quantity) for quantity in quantities]
    first = next(findings.forecasts.itertuples())
    following, orders = findings.by_model("forecast", first.at).dropna(), findings.by_model("order")
    rows = [
        [
            title(model) + (" (baseline)" if model in BASELINES else ""),
            words.given(orders[model]) if model in orders else "",
            *(
                error_cell(column[model], quantity) if model in column else ""
                for column, quantity in zip(errors, quantities, strict=True)
            ),
            words.number(following[model]) if model in following else "",
        ]
        for model in dict.fromkeys([findings.lead, *findings.scores.index, *following.index])
    ]
    note = (
        f"Errors are mean absolute {'percentage errors (MAPE)' if measure == 'mape' else 'errors'}. "
        "The back-test fits each model again to ever more of the past, and forecasts what followed. "
        "It chooses the model: a close fit alone does not forecast well."
    )
    return Table(["Model", "Order", *spans.values(), period(first.note)], rows, note=note)


def backtest(findings: Findings) -> Table:
    rows = findings.rows(findings.criterion).dropna(subset="at")
    rows = rows.assign(note=rows["at"].map(words.given))
    return _by_model(rows, "Periods ahead", lambda value: error_cell(value, findings.criterion))


def paths(findings: Findings, quantities: Sequence[str]) -> Table:
    """A row for each period and a column for each model, beside the actual value if there is one."""
    rows = pd.concat([findings.rows(quantity) for quantity in quantities])
    history = findings.histories
    values = history.series.values
    actual = dict(zip(history.timelines[0].labels(len(values)), values, strict=True))
    return _by_model(rows, "Period", lambda value: words.number(value, 4), actual)


def pointwise_errors(findings: Findings) -> Table:
    return _by_model(findings.rows("percentage_error"), "Period", lambda value: error_cell(value, "mape"))


def parameters(findings: Findings) -> Table:
    values = {name: findings.by_model(name) for name in _PARAMETERS}
    rows = [
        [title(model), *(_parameter(name, own.get(model, math.nan)) for name, own in values.items())]
        for model in findings.options.models
    ]
    note = (
        "A grey model accumulates the series into y, and fits y′ + a y = b + c g(k), with k counted from 1."
    )
    return Table(["Model", *_PARAMETERS.values()], [row for row in rows if any(row[1:])], note=note)


def _parameter(name: str, value: float) -> str:
    if math.isnan(value):
        return ""
    return words.given(value) if name in ("order", "alpha", "beta") else words.number(value, 4)


def _by_model(
    rows: pd.DataFrame, heading: str, text: Callable[[float], str], actual: dict[str, float] | None = None
) -> Table:
    """From rows whose `at` orders the table and whose note labels it."""
    grid = rows.pivot(index="at", columns="model", values="estimate")[rows["model"].unique()]
    latest = grid.dropna(axis="columns", how="all").tail(_MOST_PERIODS)
    labels = rows.drop_duplicates("at").set_index("at")["note"].map(period)[latest.index]
    cells = [
        [label, words.given(actual[label]) if actual and label in actual else "", *map(text, values)]
        for label, values in zip(labels, latest.to_numpy(), strict=True)
    ]
    note = f"The last {_MOST_PERIODS} are shown; results.csv has all." if len(grid) > len(latest) else ""
    return Table([heading, "Actual", *map(title, latest.columns)], cells if latest.size else [], note=note)
