"""What a rate analysis says of all its records pooled, in words."""

import math

from wearout.analyses.rate.options import ESTIMATE
from wearout.report import words
from wearout.report.findings import Row
from wearout.report.parts import VERDICT_SENTENCES
from wearout.report.rate.findings import Findings
from wearout.report.verdicts import judgement, not_ruled_out
from wearout.results import MET


def answer(findings: Findings) -> str:
    required = findings.pooled("requirement")
    return words.joined(
        VERDICT_SENTENCES[required.note] if required else "",
        _estimate(findings),
        _judgement(findings, required) if required else _interval(findings),
        _settling(findings) if required else _test(findings),
    )


def context(findings: Findings) -> str:
    test = _test(findings) if findings.threshold else ""
    return words.joined(_still_possible(findings), test, _annualised(findings), assumptions(findings))


def assumptions(findings: Findings) -> str:
    shape = findings.options.shape
    if not findings.options.stopped_at_failure:
        return (
            "This assumes a constant failure rate, and that observation stopped at a fixed time, "
            "not at a failure."
        )
    if shape == 1:
        lives = "a constant failure rate"
    elif shape == ESTIMATE:
        fitted = findings.pooled("shape")
        value = f" as {words.number(fitted.estimate, 2)}" if fitted else ""
        lives = f"gamma lives, whose shape is estimated{value}"
    else:
        lives = f"gamma lives of shape {words.given(float(shape))}"
    return f"This assumes {lives}, and that each record stopped at a failure, not at a fixed time."


def equal_rates(findings: Findings) -> str:
    test = findings.pooled("equal_rates", method="simulated") or findings.pooled("equal_rates")
    if test is None:
        return ""
    if math.isnan(test.p_value):
        return "With the shape unknown, a test of equal rates needs records that differ within a group."
    compared = "groups" if test.note.startswith("Between groups") else "records"
    name = {"simulated": "simulated likelihood-ratio", "f": "F"}.get(test.method, "likelihood-ratio")
    evidence = f"({name} test of equal rates, {_p(findings, test.p_value)})"
    if findings.pooled("warning", method="unequal_rates"):
        return f"The {compared} differ in rate {evidence}."
    if test.p_value <= findings.size:
        return f"The {compared} may differ in rate {evidence}, but their failures are too few for that test."
    return f"The data show no difference in rate between the {compared} {evidence}."


def disagreement(findings: Findings) -> str:
    bands = [findings.pooled(f"disagreement_{side}") for side in ("below", "above")]
    spans = [_band(band) for band in bands if band and band.lower < band.upper]
    if not spans:
        return ""
    return f"The two tests disagree on any rate {words.listed(spans, 'or')} {findings.per_unit}."


def _band(band: Row) -> str:
    middle = (band.lower + band.upper) / 2
    return words.bounded(middle, band.lower, band.upper).between


def _estimate(findings: Findings) -> str:
    mtbf, evidence = findings.pooled("mtbf"), findings.evidence
    assert mtbf is not None
    totals = findings.totals(evidence.failures[0], evidence.exposure[0])
    if math.isnan(mtbf.estimate):
        return f"There were {totals}."
    pooled = "pooled " if len(findings.groups) > 1 else ""
    return f"The {pooled}MTBF is {findings.exposure(findings.shown(mtbf).about)}, from {totals}."


def _interval(findings: Findings) -> str:
    mtbf = findings.pooled("mtbf")
    shown = findings.shown(mtbf)
    if not shown.between:
        return f"The data are too few to bound it with {findings.confidence} confidence."
    if shown.upper:
        return f"With {findings.confidence} confidence {_it(findings)} is {findings.exposure(shown.between)}."
    # One end of a two-sided interval is a one-sided bound at a higher level.
    level = words.given_percent((1 + findings.options.confidence) / 2)
    bound = findings.exposure(shown.between)
    return f"With {level} confidence the MTBF is {bound}; the data give no upper limit."


def _judgement(findings: Findings, required: Row) -> str:
    assert findings.threshold is not None
    shown, goal = findings.shown(required), words.given(findings.threshold)
    return judgement(
        required.note, shown, goal, confidence=findings.confidence, subject=_it(findings), unit=findings.unit
    )


def _it(findings: Findings) -> str:
    return "it" if findings.evidence.failures[0] else "the MTBF"


def _settling(findings: Findings) -> str:
    settle, clean = findings.pooled("exposure_to_settle"), findings.pooled("exposure_to_meet", at=0)
    if settle is None:
        return ""
    if math.isnan(settle.estimate):
        as_before = "At the rate seen so far, no amount of exposure would settle it."
    else:
        further = _more(findings, words.number(settle.estimate, 2))
        outcome = "do so" if clean and settle.note == MET else f"show it {settle.note}"
        as_before = f"At the rate seen so far, about {further} would {outcome}."
    return words.joined(
        f"With no further failure, {_more(findings, words.rounded_up(clean.estimate))} would show it met."
        if clean
        else "",
        as_before if findings.evidence.failures[0] else "",
    )


def _more(findings: Findings, amount: str) -> str:
    return f"{amount} more {findings.unit or 'units of exposure'}"


def _test(findings: Findings) -> str:
    test = findings.pooled("rate_test")
    if test is None or findings.options.rate is None:
        return ""
    null = f"the specified {words.given(findings.options.rate)} {findings.per_unit}"
    opening = "If the estimated shape is right, the" if findings.options.shape == ESTIMATE else "The"
    subject, evidence = f"{opening} {findings.rate_name}", f"(exact test, {_p(findings, test.p_value)})"
    if test.p_value > findings.size:
        return f"{subject} is not shown to differ from {null} {evidence}."
    side = "above" if findings.evidence.rate[0] > findings.options.rate else "below"
    return f"{subject} is {side} {null} {evidence}."


def _p(findings: Findings, p_value: float) -> str:
    text = words.p_value(p_value, findings.size)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def _still_possible(findings: Findings) -> str:
    if findings.pooled("exposure_to_settle") is None:
        return ""
    return not_ruled_out(
        findings.shown(findings.pooled("requirement")), subject="the MTBF", unit=findings.unit
    )


def _annualised(findings: Findings) -> str:
    annual, fit = findings.pooled("annualised_rate"), findings.pooled("fit")
    if annual is None or not annual.estimate > 0:
        return ""
    unit = "" if findings.annualises_in_percent else " failures per unit"
    yearly = f"{findings.shown(annual).about}{unit}"
    return f"The annualised failure rate is {yearly}, or {findings.shown(fit).estimate} FIT."
