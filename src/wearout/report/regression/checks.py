"""The tables that say how well the model fits."""

import math

from wearout.analyses.regression.conditions import described
from wearout.goodness.ranking import DECISIVE_GAP, LEADING_GAP
from wearout.report import words
from wearout.report.parts import Table
from wearout.report.regression.findings import Findings, family_title


def tests(findings: Findings) -> Table:
    shapes = findings.starting_with("common_shape")
    named = [
        (f"One shape {row.note.replace('between', 'for', 1)}" if row.p_value >= 0 else "One shape", row)
        for row in shapes[shapes["method"] == "bartlett"].itertuples()
    ]
    named.append(("The relation passes through the conditions", findings.row("lack_of_fit")))
    named.append((f"The scatter is {findings.family_title}", findings.row("residual_test")))
    rows = [
        (name, words.p_value(row.p_value, findings.size), row.note if math.isnan(row.p_value) else "")
        for name, row in named
        if row
    ]
    note = (
        f"A p-value under {findings.size:g} is evidence against the assumption. A large one proves nothing."
    )
    return Table(("Assumption", "p-value", ""), rows, (0, 2), note)


def shapes(findings: Findings) -> Table:
    rows = [
        (
            words.capitalised(row.note) if "=" not in row.note else row.note,
            words.number(row.estimate),
            words.number(row.se, 2),
        )
        for row in findings.starting_with("own_shape").itertuples()
    ]
    name = "Sigma" if findings.options.family == "lognormal" else "Shape"
    return Table(("Fitted alone", name, "Standard error"), rows)


def families(findings: Findings) -> Table:
    """Best first, each with its own answer."""
    options = findings.options
    criteria = findings.rows("ordinary_aic" if options.smooth else "aic").dropna(subset="estimate")
    rows = []
    for fit in criteria.sort_values("estimate", kind="stable").itertuples() if len(criteria) > 1 else ():
        label = described(options.at[0]) if options.at else None
        row = findings.row(options.lead[0], model=fit.model, group=label, at=options.lead[1])
        text = words.percent if options.lead[0] == "reliability" else words.number
        rows.append(
            (
                words.capitalised(family_title(fit.model))
                + (" (used)" if fit.model == options.family else ""),
                words.fixed(fit.estimate - criteria["estimate"].min()),
                text(row.estimate) if row else "",
            )
        )
    note = (
        f"A lower AIC is a better fit. A difference under {LEADING_GAP:g} means little, and one over "
        f"{DECISIVE_GAP:g} is decisive. Families that fit alike can differ widely beyond the data."
    )
    return Table(("Distribution", "AIC over best", findings.lead_name), rows, note=note)
