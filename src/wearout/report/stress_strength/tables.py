"""The tables of one pair of stress and strength."""

import math

from wearout.analyses.stress_strength.sides import SIDES
from wearout.distributions import family_named
from wearout.goodness.ranking import DECISIVE_GAP, LEADING_GAP
from wearout.report import words
from wearout.report.parts import Table
from wearout.report.stress_strength.findings import Findings

_CHANCES = {"reliability": "Strength exceeds stress", "failure_probability": "Stress exceeds strength"}


def estimates(findings: Findings) -> Table:
    names = _CHANCES | {
        f"{side}_{parameter}": f"{words.capitalised(side)}: {parameter}"
        for side in SIDES
        for parameter in family_named(findings.options.family).parameters
    }
    rows = []
    for quantity, name in names.items():
        if (row := findings.row(quantity)) and not math.isnan(row.estimate):
            shown = words.bounded(row.estimate, row.lower, row.upper, share=quantity in _CHANCES)
            shown = findings.shown(row) if quantity == "reliability" else shown
            rows.append((name, shown.estimate, shown.span))
    note = "Calibrated two-sided bounds, rounded outward."
    if findings.threshold:
        note += " The verdict rests on a one-sided bound, which lies closer to the estimate."
    return Table(("Figure", "Estimate", f"{findings.confidence} bounds"), rows, note=note)


def unbiased(findings: Findings) -> Table:
    found = [findings.row("reliability", estimator=estimator) for estimator in ("umvue", "mle")]
    if found[0] is None or math.isnan(found[0].estimate):
        return Table((), [])
    rows = [
        (
            name,
            words.percent(row.estimate, 3),
            "" if math.isnan(row.se) else f"{words.number(100 * row.se, 2)}%",
        )
        for name, row in zip(("Unbiased (UMVUE)", "Maximum likelihood"), found, strict=True)
        if row
    ]
    note = (
        "The unbiased estimate is right on average over many samples. Its standard error is the root of an "
        "unbiased estimate of its variance. Decide on the bounds above."
    )
    return Table(("Estimator", _CHANCES["reliability"], "Standard error"), rows, note=note)


def families(findings: Findings) -> Table:
    """The fitted families, best first, each with its own answer."""
    rows = []
    for gap in findings.outcome.rows("aicc_delta").sort_values("estimate", kind="stable").itertuples():
        if (row := findings.row("failure_probability", model=gap.model)) and not math.isnan(row.estimate):
            name = words.capitalised(family_named(gap.model).title)
            used = " (used)" if gap.model == findings.options.family else ""
            rows.append((name + used, words.fixed(gap.estimate), words.percent(row.estimate)))
    note = (
        "A lower AICc is a better fit to the two samples together. "
        f"A difference under {LEADING_GAP:g} means little, and one over {DECISIVE_GAP:g} is decisive."
    )
    return Table(("Distribution", "AICc over best", _CHANCES["failure_probability"]), rows, note=note)


def tests(findings: Findings) -> Table:
    rows = []
    for side in SIDES:
        p_values = [
            row.p_value if (row := findings.row(f"{side}_{test}")) else math.nan
            for test in words.DISTANCE_TESTS
        ]
        if not all(map(math.isnan, p_values)):
            rows.append((words.capitalised(side), *map(words.p_value, p_values)))
    note = (
        f"Simulated p-values. One under 0.05 is evidence against the {findings.family_title}; "
        "a large one proves nothing, least of all about the tails."
    )
    return Table(("", *words.DISTANCE_TESTS.values()), rows, note=note)
