"""The tables of a components page."""

import math

import pandas as pd

from wearout.analyses.components.outliers import RARE
from wearout.analyses.components.selection import rows_of
from wearout.analyses.life.cases import describe, places
from wearout.data.assembly import place_of
from wearout.distributions import family_named
from wearout.report import words
from wearout.report.components.findings import Findings, estimator_name
from wearout.report.findings import Row
from wearout.report.parts import Table

_MOST_CASES = 20


def estimates(findings: Findings) -> Table:
    best = _in_reading_order(findings, findings.best(findings.options.fitted[0]))
    rows = [(findings.header_of(row.quantity, row.at), *_cells(findings, row)) for row in best]
    note = "Two-sided bounds, rounded outward."
    if findings.threshold:
        note += " The verdict rests on a one-sided bound, which lies closer to the estimate."
    return Table(("One component", "Estimate", f"{findings.confidence} bounds"), rows, note=note)


def alternatives(findings: Findings) -> dict[str, Table]:
    """A table for each estimator, under its name."""
    headers = ("Figure", "Method", "Estimate", f"{findings.confidence} bounds", "Standard error")
    tables = {}
    for estimator in findings.options.fitted:
        found = rows_of(findings.outcome.results, estimator, findings.options.fitted)
        rows = [
            (
                findings.header_of(row.quantity, row.at),
                row.method.capitalize(),
                *_cells(findings, row),
                _error(row),
            )
            for row in _in_reading_order(findings, found)
        ]
        if rows:
            tables[words.capitalised(estimator_name(estimator))] = Table(headers, rows, text_columns=(0, 1))
    return tables


def discounted(findings: Findings) -> Table:
    """With many groups, the outliers alone."""
    cases = findings.outcome.tables.get("discounted")
    if cases is None:
        return Table((), [])
    cases = cases[cases["is_outlier"]] if findings.options.by else cases
    shown = cases.head(_MOST_CASES)
    rows = [
        (
            case["group"],
            "; ".join(
                place_of(rows) for _, rows in places(findings.records, case).groupby("file", observed=True)
            ),
            words.capitalised(description),
            words.MISSING if math.isnan(case["weight"]) else f"{case['weight']:,.0%}",
            "Outlier" if case["is_outlier"] else "",
        )
        for (_, case), description in zip(shown.iterrows(), describe(shown), strict=True)
    ]
    note = words.joined(
        f"Only the first {_MOST_CASES} are listed." if len(cases) >= _MOST_CASES else "",
        "Weights are against the median failure’s. A sound sample has some low ones, in its tails.",
        f"An outlier lies so far out that only about 1 sound sample in {1 / RARE:,.0f} has one.",
    )
    headers = (words.capitalised(" / ".join(findings.options.by)), "Record", "System", "Weight", "")
    return Table(headers, rows, text_columns=(0, 1, 2, 4), note=note)


def signature(findings: Findings) -> Table:
    fatal = findings.signature[findings.signature["estimate"] > 0]
    rows = [
        (words.given(row.at), words.percent(row.estimate, 3) if row.estimate < 1 else "100%")
        for row in fatal.itertuples()
    ]
    return Table(("Components failed when the system stops", "Chance"), rows)


def tests(findings: Findings) -> Table:
    found = {name: findings.row(test) for test, name in words.DISTANCE_TESTS.items()}
    rows = [
        (name, words.p_value(row.p_value))
        for name, row in found.items()
        if row and not math.isnan(row.p_value)
    ]
    note = (
        "Simulated, for the maximum-likelihood fit. A p-value under 0.05 is evidence against the family and "
        "the structure together; a large one proves neither."
    )
    return Table(("Test", "p-value"), rows, note=note)


def _in_reading_order(findings: Findings, rows: pd.DataFrame) -> list[Row]:
    order = ("b_life", "reliability", "mean_life", *family_named(findings.family).parameters)
    return sorted(
        rows.dropna(subset="estimate").fillna({"at": 0}).itertuples(),
        key=lambda row: (order.index(row.quantity), row.at),
    )


def _cells(findings: Findings, row: Row) -> tuple[str, str]:
    shown = findings.shown(row)
    return shown.estimate, shown.span


def _error(row: Row) -> str:
    is_share = row.quantity == "reliability" and not math.isnan(row.se)
    return f"{words.number(100 * row.se, 2)}%" if is_share else words.number(row.se, 2)
