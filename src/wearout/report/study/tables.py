"""For each quantity or test: tables of its bounds, estimates, rejections or verdicts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from wearout.report import words
from wearout.report.parts import Table
from wearout.report.study.findings import Findings
from wearout.report.study.names import estimator_names, method_names, quantity_name

MOST_ROWS = 300
_MOST_OPEN = 12
# A mean that is less certain than this share of itself rests on a few wild samples.
_ERRATIC = 0.3
_MARK = "† Misses more often than it claims, by more than the simulation’s error explains."


@dataclass(frozen=True)
class Topic:
    title: str
    tables: Sequence[tuple[str, Table]]


def topics(findings: Findings) -> list[Topic]:
    """The first is shown open. If it would be long, it has the recommended method alone."""
    main, *others = (
        rows.assign(by_method=method_names(rows), by_estimator=estimator_names(rows))
        for rows in findings.topics()
    )
    if len(main) <= max(_MOST_OPEN, main["cell"].nunique()):
        return [_topic(rows) for rows in (main, *others)]
    return [_topic(main.drop_duplicates("cell")), _topic(main, ", by every method"), *map(_topic, others)]


def _topic(rows: pd.DataFrame, remark: str = "") -> Topic:
    tables = {
        "Bounds": _bounds(rows[rows["coverage"].notna()]),
        "Estimates": _estimates(rows[rows["true_value"].notna()].drop_duplicates(["cell", "by_estimator"])),
        "Standard errors": _standard_errors(rows[rows["mean_se"].notna()]),
        "Tests": _tests(rows[rows["hypothesis"] != ""]),
        "Verdicts": _verdicts(rows[rows["met_rate"].notna()]),
    }
    title = words.capitalised(quantity_name(next(rows.itertuples())))
    return Topic(title + remark, [(heading, table) for heading, table in tables.items() if table])


def cut_note(rows: int) -> str:
    return f"The first {MOST_ROWS} of {rows:,} rows; results.csv has them all." if rows > MOST_ROWS else ""


def _bounds(rows: pd.DataFrame) -> Table:
    headers = ["Coverage", "Lower too high", "Upper too low", "Mean width", "Upper ÷ lower", "Open-ended"]
    cells = [
        [
            _share(row, "coverage", row.covers_too_little),
            _share(row, "lower_coverage", row.lower_too_high, missed=True),
            _share(row, "upper_coverage", row.upper_too_low, missed=True),
            _value(row, "width"),
            _value(row, "bound_ratio"),
            _share(row, "unbounded_rate") if row.unbounded_rate else "",
        ]
        for row in rows.itertuples()
    ]
    return _table(
        rows, "by_method", headers, cells, "Width and ratio are of the intervals that have both ends."
    )


def _estimates(rows: pd.DataFrame) -> Table:
    headers = ["Truth", "Bias", "Scatter (sd)", "Error (rms)", "Efficiency", "No estimate"]
    cells = [
        [
            words.number(row.true_value, 4),
            *(_value(row, name) for name in ("bias", "sd", "rmse", "efficiency")),
            _share(row, "no_estimate_rate") if row.no_estimate_rate else "none",
        ]
        for row in rows.itertuples()
    ]
    note = words.joined(
        "The truth differs from sample to sample; this is its mean." * bool(rows["true_value_se"].any()),
        "Efficiency is the mean squared error of the MLE over this one’s." * bool(rows["efficiency"].any()),
    )
    return _table(rows.assign(falls_short=False), "by_estimator", headers, cells, note)


def _standard_errors(rows: pd.DataFrame) -> Table:
    """Only where an estimator has several to choose from."""
    rows = rows[rows.groupby(["cell", "by_estimator"])["mean_se"].transform("nunique") > 1]
    cells = [[_value(row, "mean_se"), _value(row, "sd")] for row in rows.itertuples()]
    return _table(rows.assign(falls_short=False), "by_method", ["Mean standard error", "True scatter"], cells)


def _tests(rows: pd.DataFrame) -> Table:
    cells = [
        [
            *(
                _share(row, "rejection_rate", row.rejects_too_often) if row.hypothesis == hypothesis else ""
                for hypothesis in ("size", "power", "mixed")
            ),
            _share(row, "no_estimate_rate") if row.no_estimate_rate else "none",
        ]
        for row in rows.itertuples()
    ]
    return _table(
        rows, "by_method", ["False alarms (size)", "Found (power)", "Rejected", "Not tested"], cells
    )


def _verdicts(rows: pd.DataFrame) -> Table:
    cells = [
        [
            {0.0: "no", 1.0: "yes"}.get(row.truly_met_rate) or _share(row, "truly_met_rate"),
            _share(row, "met_rate"),
            _share(row, "not_met_rate"),
            _share(row, "false_pass_rate", row.passes_too_often) if row.truly_met_rate < 1 else "",
        ]
        for row in rows.itertuples()
    ]
    headers = ["Met in truth", "Judged met", "Judged not met", "Passed wrongly"]
    return _table(rows, "by_method", headers, cells, "The other samples left it undecided.")


def _table(
    rows: pd.DataFrame, name: str, headers: list[str], cells: list[list[str]], note: str = ""
) -> Table:
    designs = rows["cell"].mask(rows["cell"].duplicated(), "")
    lines = [
        [design, words.capitalised(method), *own]
        for design, method, own in zip(designs, rows[name], cells, strict=True)
    ]
    erratic = "Erratic: a few wild samples decide the mean." * any("erratic" in own for own in cells)
    note = words.joined(note, erratic, _MARK * bool(rows["falls_short"].any()), cut_note(len(lines)))
    second = "Method" if name == "by_method" else "Estimator"
    return Table(["Design", second, *headers], lines[:MOST_ROWS], text_columns=(0, 1), note=note)


def _share(row: Any, name: str, is_marked: bool = False, *, missed: bool = False) -> str:
    value, se = getattr(row, name), getattr(row, f"{name}_se")
    if math.isnan(value):
        return words.MISSING
    return f"{'† ' * is_marked}{1 - value if missed else value:.1%} ±{100 * se:.1f}"


def _value(row: Any, name: str) -> str:
    """To the place of the error's second digit."""
    value, se = getattr(row, name), getattr(row, f"{name}_se")
    if not (math.isfinite(value) and value):
        return "" if math.isnan(value) else words.number(value)
    if name != "bias" and se > _ERRATIC * value:
        return "erratic"
    if not 1e-9 * abs(value) < se < math.inf:
        return words.number(value)
    digits = math.floor(math.log10(abs(value))) - math.floor(math.log10(se)) + 2
    return f"{words.number(value, min(max(digits, 1), 4))} ±{words.number(se, 2 if digits <= 4 else 1)}"
