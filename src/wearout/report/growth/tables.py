"""The tables of one system or one pool, and of one ratio."""

import math

import numpy as np

from wearout.report import words
from wearout.report.findings import Row
from wearout.report.growth.findings import Findings, age_text
from wearout.report.parts import Table

_METHODS = {
    "equal_tailed": "Exact, equal-tailed",
    "shortest": "Exact, shortest",
    "equal_height": "Exact, equal-height",
    "doubled_tail": "Exact, doubled tail",
    "crow": "Exact (Crow)",
    "chi_square": "Exact (chi-square)",
    "likelihood": "Likelihood ratio",
    "approximate": "Approximate",
}
# Each test's name, and what a small p-value is evidence of.
_TESTS = {
    "laplace": ("Laplace", "a trend"),
    "cramer_von_mises": ("Cramér-von Mises", "a poor fit"),
    "chi_square": ("Chi-square", "a poor fit"),
    "common_shape": ("Common shape", "unlike trends"),
    "common_rate": ("Common rate", "unlike rates"),
}
_STRONG, _SOME = 0.01, 0.05
_MOST_STEPS = 20
PROJECTED = {"expected_failures": "Failures by then", "further_failures": "Still to come"}


def estimates(findings: Findings) -> Table:
    per_unit = f"per {words.singular(findings.unit) or 'unit of time'}"
    names = {
        "mtbf": words.titled_with_unit("MTBF now", findings.unit),
        "intensity": f"Failure intensity now ({per_unit})",
        "average_mtbf": words.titled_with_unit("MTBF if there is no trend", findings.unit),
        "shape": "Shape β",
        "growth_rate": "Growth rate, 1 − β",
        "lambda": "λ",
    }
    cells = []
    for quantity, name in names.items():
        row = findings.whole(quantity)
        shown = findings.shown(row)
        cells.append([name, shown.estimate, shown.span, _METHODS[row.method]])
    if last := findings.whole("mtbf_last_interval"):
        name = words.titled_with_unit("MTBF over the last interval", findings.unit)
        cells.insert(1, [name, words.number(last.estimate, 2), "", ""])
    note = "A system expects λ × age^β failures by each age."
    if findings.threshold:
        note += " These bounds are two-sided; the verdict rests on one-sided ones, which lie closer in."
    return Table(["Figure", "Estimate", f"{findings.confidence} bounds", "Method"], cells, (0, 3), note)


def bias_corrected(findings: Findings) -> Table:
    names = {"shape": "Shape β", "lambda": "λ", "mtbf": words.titled_with_unit("MTBF now", findings.unit)}
    cells = [
        [name, words.number(findings.whole(quantity).estimate), words.number(corrected.estimate)]
        for quantity, name in names.items()
        if (corrected := findings.whole(f"{quantity}_bias_corrected"))
    ]
    note = "Some handbooks and programs report the last column. The bounds are the same for both."
    return Table(["Figure", "Maximum likelihood", "From the unbiased β"], cells, note=note)


def intervals(findings: Findings, quantity: str) -> Table:
    """Empty where there is only the one that the page leads with."""
    rows = list(findings.rows(quantity, group="").itertuples())
    cells = []
    for row in rows if len(rows) > 1 else ():
        miss = findings.whole(f"{quantity}_miss", method=row.method)
        shares = (miss.lower, miss.upper) if miss else (findings.size / 2,) * 2
        cells.append([_METHODS[row.method], findings.shown(row).span, *map(words.percent, shares)])
    note = "The equal-height interval holds the values that the equal-height test accepts."
    return Table(
        ["Interval", f"{findings.confidence} bounds", "Misses below", "Misses above"], cells, note=note
    )


def null_tests(findings: Findings, quantity: str) -> Table:
    rows = list(findings.rows(f"{quantity}_test", group="").itertuples())
    cells = [
        [
            _METHODS[row.method],
            words.fixed(row.estimate, 0) if row.method == "crow" else words.number(row.estimate, 4),
            "" if math.isnan(row.lower) else f"{words.number(row.lower, 4)} to {words.number(row.upper, 4)}",
            words.p_value(row.p_value, findings.size),
        ]
        for row in rows
    ]
    if not rows:
        return Table([], [])
    subject = "MTBF" if quantity == "mtbf" else "ratio"
    note = f"Two-sided tests that the {subject} is exactly {words.given(rows[0].at)}."
    if findings.options.requirement:
        note += " A verdict is one-sided, so it can differ from them."
    return Table(["Test", "Statistic", "Accepts", "p-value"], cells, note=note)


def projections(findings: Findings) -> Table:
    names = PROJECTED | {"projected_mtbf": findings.mtbf_header}
    cells = [
        [words.given(age), *(with_bounds(findings, findings.whole(quantity, at=age)) for quantity in names)]
        for age in findings.options.times
    ]
    note = (
        f"For one system, if the trend goes on. The {findings.confidence} bounds are on the expected number "
        "of failures; the number that happens will scatter more widely."
    )
    return Table([findings.age_header, *names.values()], cells, note=note)


def missions(findings: Findings) -> Table:
    cells = [
        [words.given(row.at), (shown := findings.shown(row)).estimate, shown.span]
        for row in findings.rows("reliability", group="").itertuples()
    ]
    headers = [
        words.titled_with_unit("Mission", findings.unit),
        "Reliability",
        f"{findings.confidence} bounds",
    ]
    return Table(headers, cells, note="The chance of no failure for so long, if the MTBF stays as it is now.")


def model_tests(findings: Findings) -> Table:
    cells = []
    for quantity, (name, finding) in _TESTS.items():
        if row := findings.whole(quantity):
            reading = words.sentence(row.note) if math.isnan(row.p_value) else _evidence(row.p_value, finding)
            if "rough" in row.note:
                reading += ", but the counts are small"
            cells.append([name, words.number(row.estimate), words.p_value(row.p_value), reading])
    note = "The answer takes its trend from the bounds of β, which are sharper if the power law holds."
    return Table(
        ["Test", "Statistic", "p-value", "Finding"], cells, (0, 3), note if findings.whole("laplace") else ""
    )


def mean_cumulative(findings: Findings) -> Table:
    steps = findings.rows("mcf", group="")
    if steps.empty:
        return Table([], [])
    spaced = np.isin(np.arange(len(steps)), np.linspace(0, len(steps) - 1, _MOST_STEPS).round())
    kept = steps[spaced | steps["at"].isin(findings.options.times)]
    cells = [
        [age_text(row.at), (shown := findings.shown(row)).estimate, shown.span] for row in kept.itertuples()
    ]
    note = words.joined(
        "Nelson’s estimate, which assumes no model.",
        "The bounds let the systems differ."
        if steps["method"].iloc[0] == "robust"
        else "The bounds take failures to follow one Poisson process.",
        f"results.csv has all {len(steps):,} steps." if len(kept) < len(steps) else "",
    )
    return Table(
        [findings.age_header, "Failures per system", f"{findings.confidence} bounds"], cells, note=note
    )


def with_bounds(findings: Findings, row: Row) -> str:
    if row is None or math.isnan(row.estimate):
        return ""
    shown = findings.shown(row)
    return f"{shown.estimate} ({shown.span})"


def _evidence(p_value: float, finding: str) -> str:
    strength = "Strong" if p_value <= _STRONG else "Some" if p_value <= _SOME else "No clear"
    return f"{strength} evidence of {finding}"
