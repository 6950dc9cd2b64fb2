"""The tables of one comparison."""

import math

from wearout.analyses.compare.options import INVERSE_GAUSSIAN, TOTALS, WEIBULL
from wearout.goodness.distance import TESTS
from wearout.report import words
from wearout.report.compare.findings import Findings, shown_ratio
from wearout.report.findings import Row
from wearout.report.parts import Table

RATIO_TITLES = {WEIBULL: "Ratio of lives", INVERSE_GAUSSIAN: "Ratio of means", TOTALS: "Ratio of means"}
# For each model's table of groups: the heading, quantity and `at` of each estimate.
_ESTIMATES: dict[str, list[tuple[str, str, dict[str, float]]]] = {
    WEIBULL: [
        ("Shape", "shape", {}),
        ("B10 life", "b_life", {"at": 10}),
        ("Median life", "b_life", {"at": 50}),
    ],
    INVERSE_GAUSSIAN: [("Mean life", "mu", {}), ("Shape", "shape", {})],
    TOTALS: [("Mean life", "mean_life", {}), ("Scale", "scale", {})],
}
_TESTS = {
    "equal_scales": "One scale, given one shape",
    "equal_distributions": "One shape and one scale",
    "log_rank": "Log-rank",
    "equal_means": "One mean",
}
_METHODS = {
    "chi_square": "uncalibrated",
    "cat_lr": "likelihood ratio, computational approach",
    "cat_wald": "Wald, computational approach",
    "cat_score": "score, computational approach",
    "cat_reciprocals": "Gökpınar’s computational approach",
    "generalised_p": "generalised p-value",
    "parametric_bootstrap": "parametric bootstrap",
    "chi_square_lr": "likelihood ratio",
    "chi_square_wald": "Wald",
    "chi_square_score": "score",
    "anore": "ANORE",
    "exact": "ratio of totals",
}
_LAWS = {"exact": "Exact", "laguerre_one_moment": "One-moment base", "laguerre_two_moment": "Two-moment base"}


def pairs(findings: Findings) -> Table:
    lines = []
    for pair in findings.pairs:
        row = pair.ratio
        shown = shown_ratio(row.estimate, row.lower, row.upper)
        finding = (
            "differ" if findings.differs(row) else "no estimate" if math.isnan(row.p_value) else "not shown"
        )
        lines.append([pair.title, shown.estimate, shown.span, findings.p_value(row), finding])
    note = words.joined(
        "With one shape, the ratio is the same for the scale, the mean and every B-life."
        * (findings.options.model == WEIBULL),
        "The p-values are adjusted for the number of pairs (Holm). The bounds are not: each holds on its own."
        * (len(lines) > 1),
    )
    headers = [
        "Pair",
        RATIO_TITLES[findings.options.model],
        f"{findings.confidence} bounds",
        "p-value",
        "Finding",
    ]
    return Table(headers, lines, text_columns=(0, 4), note=note)


def b_life_ratios(findings: Findings) -> Table:
    lines = [
        [pair.title, *(with_bounds(row, ratio=True) for row in found)]
        for pair in findings.pairs
        if (found := findings.rows("b_life_ratio", pair.name)) and not math.isnan(found[0].estimate)
    ]
    return Table(["Pair", "Ratio of B10 lives", "Ratio of medians"], lines, note=own_shapes_note(findings))


def own_shapes_note(findings: Findings) -> str:
    return (
        f"Each group has a shape of its own here. In brackets are approximate {findings.confidence} bounds."
    )


def groups(findings: Findings) -> Table:
    comparison, estimates = findings.comparison, _ESTIMATES[findings.options.model]
    lines = [
        [
            label,
            words.fixed(units, 0),
            words.fixed(failures, 0) if not comparison.data.exact.all() else "",
            *(with_bounds(findings.row(quantity, name, **at)) for _, quantity, at in estimates),
        ]
        for label, name, units, failures in zip(
            comparison.labels, comparison.names, comparison.data.units, comparison.data.failures, strict=True
        )
    ]
    note = words.joined(
        f"Each group on its own, with {findings.confidence} bounds.",
        f"Lives are in {findings.unit}." if findings.unit else "",
        "A dash marks a group with too few failures for a fit."
        * any(words.MISSING in line for line in lines),
    )
    return Table(["Group", "Units", "Failures", *(heading for heading, _, _ in estimates)], lines, note=note)


def assumptions(findings: Findings) -> Table:
    comparison, lines = findings.comparison, []

    def add(claim: str, row: Row) -> None:
        finding = "in doubt" if findings.differs(row) else "no sign against"
        lines.append([claim, findings.p_value(row), row.note if math.isnan(row.p_value) else finding])

    if row := findings.row("equal_shapes"):
        add("One shape" + " (only ANORE needs it)" * (findings.options.model == INVERSE_GAUSSIAN), row)
    if row := findings.row("stated_shape"):
        fitted = "" if math.isnan(row.estimate) else f"; the lives give {with_bounds(row)}"
        add(f"The shape is {words.given(row.at)}{fitted}", row)
    family = "inverse Gaussian" if findings.options.model == INVERSE_GAUSSIAN else "Weibull"
    for label, name in zip(comparison.labels, comparison.names, strict=True):
        if (row := findings.row(TESTS[0], name)) and not math.isnan(row.p_value):
            add(f"{label} is {family}", row)
    note = "A family is checked by the Anderson-Darling test. With few failures, no check can show much."
    return Table(
        ["Assumption", "p-value", "Finding"], lines, text_columns=(0, 2), note=note if lines[1:] else ""
    )


def tests(findings: Findings, *, recommended: bool) -> Table:
    every = [row for quantity in _TESTS for row in findings.rows(quantity) if "laguerre" not in row.method]
    # Where nothing was simulated, the uncalibrated test is the calibrated one again.
    simulated = {row.quantity for row in every if not math.isnan(row.se)}
    distinct = [row for row in every if row.method != "chi_square" or row.quantity in simulated]
    lines = []
    for row in distinct[:1] if recommended else distinct[1:]:
        error = f", error ±{words.number(row.se, 1)}" if row.se > 0 else ""
        critical = findings.row("critical_value", method=row.method)
        limit = f", rejects above {words.number(critical.estimate, 4)}" if critical else ""
        title = ": ".join(filter(None, [_TESTS[row.quantity], _METHODS.get(row.method)]))
        lines.append([title, words.number(row.estimate, 4), findings.p_value(row), row.note + error + limit])
    return Table(["Test", "Statistic", "p-value", "How"], lines, text_columns=(0, 3))


def powers(findings: Findings) -> Table:
    comparison = findings.comparison
    lines = [
        [f"{label}: {words.given(row.at)}", words.percent(row.estimate)]
        for label, name in zip(comparison.labels, comparison.names, strict=True)
        for row in findings.rows("power", name, method="exact")
    ]
    lines += [
        [row.note.removeprefix("true ratios "), words.percent(row.estimate)]
        for row in findings.rows("joint_power", method="exact")
    ]
    note = "Ratios are to the reference. Groups that a line does not name are like it."
    return Table(["True ratio", "Chance of finding it"], lines, note=note)


def series(findings: Findings) -> Table:
    if findings.options.order is None:
        return Table([], [])
    lines, refusals = [], []
    for row in findings.rows("equal_scales"):
        errors = [error.estimate for error in findings.rows("series_error", method=row.method)]
        critical, total = (
            findings.row(name, method=row.method) for name in ("critical_value", "predicted_total")
        )
        is_refused = critical is None
        refusals += [row.note] * is_refused
        lines.append(
            [
                _LAWS[row.method],
                words.number(max(errors), 2) if errors else "",
                "refused" if is_refused else words.number(row.p_value, 4),
                "" if is_refused else words.number(critical.estimate, 5),
                f"{words.number(total.lower, 5)} to {words.number(total.upper, 5)}" if total else "",
            ]
        )
    note = words.joined(
        f"Series of order {findings.options.order}. The error is the largest in the distribution function of "
        "a total. Every answer above is the exact one.",
        *dict.fromkeys(refusals),
    )
    return Table(["Law", "Error", "p-value", "Critical value", "Predicted total"], lines, note=note)


def with_bounds(row: Row, *, ratio: bool = False) -> str:
    if row is None or math.isnan(row.estimate):
        return words.MISSING
    shown = (shown_ratio if ratio else words.bounded)(row.estimate, row.lower, row.upper)
    return f"{shown.estimate} ({shown.span})"
