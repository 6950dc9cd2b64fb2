"""What a stress-strength analysis says, in words."""

import math

from wearout.analyses.stress_strength.sides import SIDES
from wearout.distributions import family_named
from wearout.report import coefficients, words
from wearout.report.findings import Row, reason
from wearout.report.parts import VERDICT_SENTENCES, Notice
from wearout.report.stress_strength.findings import PLURALS, Findings
from wearout.report.verdicts import judgement, not_ruled_out
from wearout.results import UNDECIDED

# Warnings that stand beside the answer, and not among the caveats.
PROMINENT = {
    "better_family": "Another distribution fits better.",
    "family_matters": "The choice of distribution matters.",
    "poor_stress_fit": "The fit is poor.",
    "poor_strength_fit": "The fit is poor.",
    "other_labels": "Check the labels.",
}


def answer(findings: Findings) -> str:
    (row,) = findings.groups.itertuples()
    verdict = VERDICT_SENTENCES.get(row.verdict, "")
    if math.isnan(row.estimate):
        refusal = f"The chance that strength exceeds stress cannot be estimated: {reason(row.note)}"
        return words.joined(verdict, refusal)
    estimate = findings.shown(findings.row("reliability")).about
    is_apart = len(findings.outcome.rows("warning", method="extrapolation"))
    return words.joined(
        verdict,
        f"Strength exceeds stress in {estimate} of cases.",
        _bounds(findings, row),
        "This is an extrapolation: the two samples do not overlap." if is_apart else "",
        _rival(findings),
    )


def context(findings: Findings) -> str:
    (row,) = findings.groups.itertuples()
    if math.isnan(row.estimate):
        return f"The data hold {samples(findings)}."
    return words.joined(
        not_ruled_out(findings.shown(row), subject="that share") if row.verdict == UNDECIDED else "",
        f"The answer rests on {findings.family_title} fits to {samples(findings)}.",
        "A case is one strength meeting one stress, drawn independently.",
    )


def samples(findings: Findings) -> str:
    parts = []
    for side in SIDES:
        units = findings.total(f"{side}_units")
        suspended = units - findings.total(f"{side}_measured")
        parts.append(
            words.counted(units, side, PLURALS[side])
            + (f" ({suspended:,.0f} suspended)" if suspended else "")
        )
    return words.listed(parts)


def notices(findings: Findings) -> list[Notice]:
    warnings = findings.outcome.rows("warning")
    found = [
        Notice(PROMINENT[row.method], row.note) for row in warnings.itertuples() if row.method in PROMINENT
    ]
    return found + coefficient_notices(findings)


def coefficient_notices(findings: Findings) -> list[Notice]:
    described = [
        f"{coefficients.listed(rows['estimate'])} for the {side}"
        for side in SIDES
        if len(rows := findings.outcome.rows(f"{side}_coefficient").drop_duplicates("at"))
    ]
    return [coefficients.notice(described, findings.unit, unit_name="unit")] if described else []


def unbiased_notes(findings: Findings) -> list[str]:
    rows = (findings.row(quantity, estimator="umvue") for quantity in ("reliability", "reliability_variance"))
    return [words.sentence(reason(row.note)) for row in rows if row and row.note]


def _bounds(findings: Findings, row: Row) -> str:
    shown, confidence = findings.shown(row), findings.confidence
    if findings.threshold:
        required = words.given_percent(findings.threshold)
        return judgement(row.verdict, shown, required, confidence=confidence, subject="that share")
    if not shown.lower:
        return f"The data give no lower limit on that share with {confidence} confidence."
    return f"With {confidence} confidence that share is {shown.between}."


def _rival(findings: Findings) -> str:
    """Part of the answer, because the answer travels without its page."""
    if findings.outcome.rows("warning", method="better_family").empty:
        return ""
    best = findings.outcome.rows("aicc").nsmallest(1, "estimate")["model"].iloc[0]
    return (
        f"But the {family_named(best).title} fits much better than the {findings.family_title} used here, "
        f"and gives {findings.shown(findings.row('reliability', model=best)).about}."
    )
