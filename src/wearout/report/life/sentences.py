"""What a life analysis of one population says, in words."""

import math

from wearout.analyses.life.bounds import FAR_PAST
from wearout.analyses.life.demonstration import BY_COUNTING
from wearout.analyses.life.evidence import PREFERRED
from wearout.report import words
from wearout.report.findings import Row
from wearout.report.life.findings import Findings, family_title, first, reason
from wearout.report.parts import VERDICT_SENTENCES, Notice
from wearout.report.verdicts import judgement, not_ruled_out
from wearout.results import MET, UNDECIDED

# Warnings that stand beside the answer, and not among the caveats.
PROMINENT = {
    "better_family": "Another distribution fits better.",
    "poor_fit": "The fit is poor.",
    "shape_doubted": "The data doubt the assumed shape.",
    "no_evidence": "The data do not call for this distribution.",
    "modes_differ": "The modes give another answer.",
    "negative_life": "The fit allows negative lives.",
}


def answer(findings: Findings) -> str:
    row, required = first(findings.answers), findings.row("requirement")
    assert row is not None
    verdict = VERDICT_SENTENCES[required.note] if required else ""
    if required and required.method == BY_COUNTING:
        return words.joined(verdict, _counted(findings, required), _refusal(findings, row))
    if findings.options.shape and not findings.total("failures") and row.lower > 0:
        return words.joined(verdict, _without_failures(findings, required or row))
    if math.isnan(row.estimate):
        return words.joined(verdict, _refusal(findings, row), _fallback(findings))
    shown = findings.shown(row)
    bound = (
        standing(findings, required.note, findings.shown(required))
        if required
        else _interval(findings, shown)
    )
    return words.joined(
        verdict, _estimate(findings, shown), bound, _extrapolation(findings, row), _better_estimate(findings)
    )


def context(findings: Findings) -> str:
    """What the answer rests on, and what the data say of wear-out."""
    failures, units = (findings.total(quantity) for quantity in ("failures", "units"))
    sample = f"{words.counted(failures, 'failure')} among {words.counted(units, 'unit')}"
    if failures == units:
        sample = f"{words.counted(failures, 'failure')} and no surviving units"
    if findings.answers["estimate"].isna().all():
        return f"The data hold {sample}, and end at {_oldest(findings)}."
    basis = f"The answer rests on {_with_article(family_title(findings.family))} fit to {sample}."
    return words.joined(_still_possible(findings), basis, _ageing(findings))


def notices(findings: Findings) -> list[Notice]:
    return [
        Notice(
            heading, words.joined(warning.note, _better_figures(findings) if code == "better_family" else "")
        )
        for code, heading in PROMINENT.items()
        if (warning := findings.row("warning", method=code))
    ]


def leaders(findings: Findings) -> str:
    """Empty where one family fits clearly best."""
    rows = list(findings.rows("leaders_b_life").itertuples())
    if not rows:
        return ""
    spans = [
        f"{findings.name_of('b_life', row.at)} from {words.number(row.lower)} to "
        f"{findings.age(words.number(row.upper))}"
        for row in rows
    ]
    names = words.listed([family_title(name) for name in _leading_families(findings)])
    return f"The data cannot tell the {names} apart. They put the {words.listed(spans, 'and the')}."


def _leading_families(findings: Findings) -> list[str]:
    return findings.rows("leaders_b_life")["note"].iloc[0].split(", ")


def requirement_in_words(findings: Findings) -> str:
    return f"{findings.lead_name} of at least {findings.with_lead_unit(_required_value(findings))}"


def _estimate(findings: Findings, shown: words.Bounded) -> str:
    at = findings.options.lead[1]
    if findings.leads_with_share:
        return f"{words.capitalised(shown.about)} of units survive to {findings.given_age(at)}."
    age = findings.age(shown.about) if findings.unit else f"an age of {shown.about}"
    return f"{words.given(at)}% of units fail by {age}."


def _interval(findings: Findings, shown: words.Bounded) -> str:
    if not shown.between:
        return f"The data are too few to bound {_it(findings)} with {findings.confidence} confidence."
    missing = (
        ""
        if shown.lower and shown.upper
        else f"; the data give no {'upper' if shown.lower else 'lower'} limit"
    )
    return f"{_confidently(findings)} {findings.with_lead_unit(shown.between)}{missing}."


def standing(findings: Findings, verdict: str, shown: words.Bounded) -> str:
    """The bound that the verdict rests on, against the requirement."""
    return judgement(
        verdict,
        shown,
        _required_value(findings),
        confidence=findings.confidence,
        subject=_it(findings),
        unit=findings.lead_unit,
    )


def _counted(findings: Findings, required: Row) -> str:
    if findings.leads_with_share:
        shown = findings.shown(required)
        bound = f"at least {shown.lower}" if required.note == MET else f"at most {shown.upper}"
        bound += f", against the {_required_value(findings)} required"
    else:
        bound = f"{'at least' if required.note == MET else 'under'} {findings.age(_required_value(findings))}"
    return (
        f"Counting survivors shows with {findings.confidence} confidence, whatever the distribution, that "
        f"the {findings.lead_name} is {bound}."
    )


def _still_possible(findings: Findings) -> str:
    required = findings.row("requirement")
    if required is None or required.note != UNDECIDED:
        return ""
    return not_ruled_out(findings.shown(required), subject=_it(findings), unit=findings.lead_unit)


def _refusal(findings: Findings, row: Row) -> str:
    return f"The {findings.lead_name} cannot be estimated: {reason(row.note)}"


def _fallback(findings: Findings) -> str:
    row = first(findings.fallback_answers())
    if row is None or not (between := findings.shown(row).between):
        return ""
    return (
        f"If {findings.fallback_condition}, then with {findings.confidence} confidence the "
        f"{findings.lead_name} is {findings.with_lead_unit(between)}."
    )


def _without_failures(findings: Findings, row: Row) -> str:
    bound = f"at least {findings.with_lead_unit(findings.shown(row).lower)}"
    if findings.threshold:
        bound += (
            f", {'which meets' if row.note == MET else 'short of'} the {_required_value(findings)} required"
        )
    return (
        f"No unit has failed. If {findings.fallback_condition}, then with {findings.confidence} confidence "
        f"the {findings.lead_name} is {bound}."
    )


def _ageing(findings: Findings) -> str:
    shape = first(findings.fitted("shape", "weibull"))
    if shape is None or math.isnan(shape.estimate) or findings.row("evidence", note=PREFERRED):
        return ""
    shown = findings.shown(shape)
    evidence = f"(Weibull shape {shown.estimate}, {shown.between or 'unbounded'})"
    is_doubted = findings.family == "weibull" and notices(findings)
    subject = "If the Weibull holds, the data" if is_doubted else "The data"
    if shape.lower > 1:
        return f"{subject} show wear-out: the failure rate rises with age {evidence}."
    if shape.upper < 1:
        return f"{subject} show early failure: the failure rate falls with age {evidence}."
    trend = "wear-out" if shape.estimate >= 1 else "early failure"
    return f"{subject} cannot tell {trend} from random failure {evidence}."


def _extrapolation(findings: Findings, row: Row) -> str:
    """Part of the answer, since narrow bounds say nothing of this risk."""
    age = row.at if findings.leads_with_share else row.estimate
    if age <= FAR_PAST * findings.total("oldest"):
        return ""
    return f"This is an extrapolation: the data end at {_oldest(findings)}."


def _oldest(findings: Findings) -> str:
    return findings.given_age(float(f"{findings.total('oldest'):.6g}"))


def _better_answer(findings: Findings) -> Row | None:
    if findings.row("warning", method="better_family") is None:
        return None
    best = findings.rows("aicc_delta").nsmallest(1, "estimate")["model"].iloc[0]
    row = findings.answer_under(best)
    return None if row is None or math.isnan(row.estimate) else row


def _better_estimate(findings: Findings) -> str:
    """Part of the answer, because the answer travels without its page."""
    better = _better_answer(findings)
    if better is None:
        return ""
    return (
        f"But the {family_title(better.model)} fits much better than the {family_title(findings.family)} "
        f"used here, and gives {findings.with_lead_unit(findings.shown(better).about)}."
    )


def _better_figures(findings: Findings) -> str:
    better = _better_answer(findings)
    if better is None:
        return ""
    shown = findings.shown(better)
    bounds = f" ({shown.between} with {findings.confidence} confidence)" if shown.between else ""
    return (
        f"It gives a {findings.lead_name} of {findings.with_lead_unit(shown.about)}{bounds}. "
        f"To lead with it, list {better.model} first under “families”."
    )


def _required_value(findings: Findings) -> str:
    assert findings.threshold is not None
    return (words.given_percent if findings.leads_with_share else words.given)(findings.threshold)


def _it(findings: Findings) -> str:
    return "that share" if findings.leads_with_share else "that age"


def _confidently(findings: Findings) -> str:
    return f"With {findings.confidence} confidence {_it(findings)} is"


def _with_article(noun: str) -> str:
    return f"{'an' if noun[0].lower() in 'aeiou' else 'a'} {noun}"
