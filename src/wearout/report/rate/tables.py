"""The tables of all the records pooled."""

import math

from wearout.report import words
from wearout.report.findings import Row
from wearout.report.parts import Table
from wearout.report.rate.findings import Findings

_METHODS = {
    "poisson": "exact Poisson",
    "exact_lr": "exact likelihood-ratio",
    "equal_tailed": "exact equal-tailed",
    "chi_square": "chi-square shortcut",
    "student": "Student’s t",
}


def estimates(findings: Findings) -> Table:
    rows = [row for quantity in _names(findings) if (row := findings.pooled(quantity))]
    cells = [_bounded_cells(findings, row) for row in rows if not math.isnan(row.lower)]
    note = f"{words.capitalised(_METHODS[rows[0].method])} two-sided bounds."
    if findings.threshold:
        note += " The verdict rests on one-sided bounds, which lie closer to the estimate."
    return Table(["Figure", "Estimate", f"{findings.confidence} bounds"], cells, note=note)


def omissions(findings: Findings) -> list[str]:
    """What the annualised rate takes for granted, or why there is none."""
    annual = findings.pooled("annualised_rate")
    assert annual is not None
    if math.isnan(annual.estimate):
        return [annual.note.replace("No estimate", "No annualised rate or FIT", 1)]
    return [f"Annualising {annual.note.replace('Takes', 'takes', 1)} A year is 8,760 hours of running."]


def alternatives(findings: Findings) -> Table:
    cells = [
        [*_bounded_cells(findings, row), words.capitalised(_METHODS[row.method])]
        for quantity in ("mtbf", "rate")
        for row in findings.rows(quantity, group="").iloc[1:].itertuples()
    ]
    return Table(
        ["Figure", "Estimate", f"{findings.confidence} bounds", "Method"], cells, text_columns=(0, 3)
    )


def plan(findings: Findings) -> Table:
    cells = [
        [words.given(row.at), words.rounded_up(row.estimate)]
        for row in findings.rows("exposure_to_meet", group="").itertuples()
    ]
    note = (
        "Choose one line beforehand. To judge again and again until the requirement is met "
        f"gives less than {findings.confidence} confidence."
    )
    headers = ["Further failures, at most", words.titled_with_unit("Further exposure", findings.unit)]
    return Table(headers, cells, note=note)


def tests(findings: Findings) -> Table:
    cells = []
    for test in findings.rows("rate_test", group="").itertuples():
        size, critical = (
            findings.pooled(name, method=test.method) for name in ("true_size", "critical_value")
        )
        counts = findings.pooled("accepted_failures")
        assert size is not None
        cells.append(
            [
                words.capitalised(_METHODS[test.method]),
                words.fixed(test.estimate, 0 if counts else 3),
                words.fixed(critical.estimate, 3) if critical else "",
                f"{words.fixed(counts.lower, 0)} to {words.fixed(counts.upper, 0)}" if counts else "",
                words.p_value(test.p_value, findings.size),
                words.percent(size.estimate, 3),
            ]
        )
    statistic = "Statistic" if findings.options.stopped_at_failure else "Failures"
    note = "The true size is how often the test rejects a rate that is right."
    return Table(["Test", statistic, "Critical value", "Accepts", "p-value", "True size"], cells, note=note)


def powers(findings: Findings) -> Table:
    cells = [
        [words.given(row.at), words.percent(row.estimate)]
        for row in findings.rows("power", group="").itertuples()
    ]
    return Table(["True rate ÷ specified rate", "Chance of rejecting"], cells)


def _names(findings: Findings) -> dict[str, str]:
    known = ", if the shape is known" if findings.evidence.shape_note else ""
    return {
        "mtbf": findings.mtbf_header,
        "rate": f"{words.capitalised(findings.rate_name)} ({findings.per_unit}{known})",
        "annualised_rate": "Annualised failure rate",
        "fit": "FIT (failures in 10⁹ hours)",
    }


def _bounded_cells(findings: Findings, row: Row) -> list[str]:
    shown = findings.shown(row)
    return [_names(findings)[row.quantity], shown.estimate, shown.span]
