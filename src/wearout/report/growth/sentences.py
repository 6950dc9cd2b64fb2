"""What the analysis of one system, or of one pool, says in words."""

import math

from wearout.report import words
from wearout.report.findings import Row
from wearout.report.growth.findings import IMPROVING, UNCLEAR, WORSENING, Findings, age_text
from wearout.report.parts import VERDICT_SENTENCES
from wearout.report.verdicts import judgement
from wearout.results import MET, NOT_MET

# Beyond this multiple of the test so far, the time needed says only that the goal is out of reach.
OUT_OF_REACH = 100


def answer(findings: Findings) -> str:
    whole = _whole(findings)
    mtbf, age = findings.shown(findings.whole("mtbf")), findings.time(age_text(whole.end))
    subject = "The MTBF" if whole.systems == 1 else "The MTBF of one system"
    opening = f"{subject} at an age of {age} is {findings.time(mtbf.about)}"
    if findings.threshold:
        judged = verdict_bounds(findings, findings.whole("requirement"), findings.threshold, findings.unit)
        level = f"{VERDICT_SENTENCES[whole.verdict]} {opening}. {judged}"
    else:
        level = f"{opening}{with_confidence(findings, mtbf)}."
    is_poor = findings.whole("warning", method="poor_fit") is not None
    doubt = "The model fits these data poorly, so all this is in doubt." if is_poor else ""
    return words.joined(level, exceptions(findings), _trend(findings), doubt)


def exceptions(findings: Findings) -> str:
    """What the pooled MTBF hides. Part of the answer, because the answer travels without its page."""
    systems, found = findings.groups, []
    failing = systems.index[systems["verdict"] == NOT_MET]
    if len(failing):
        verb = "does" if len(failing) == 1 else "do"
        found.append(f"Judged one by one, {findings.named(failing)} {verb} not meet the requirement.")
    if findings.whole("warning", method="unlike_rates"):
        found.append("Some systems fail more often than others, so the pooled MTBF is only their average.")
    return words.joined(*found)


def context(findings: Findings) -> str:
    shape = findings.shown(findings.whole("shape"))
    return words.joined(
        _data(findings),
        f"The power-law (Crow-AMSAA) shape β is {shape.estimate}"
        f"{f' ({shape.span})' if shape.between else ''}, where 1 means no trend.",
        _time_needed(findings),
    )


def with_confidence(findings: Findings, shown: words.Bounded) -> str:
    return f", and {shown.between} with {findings.confidence} confidence" if shown.between else ""


def verdict_bounds(findings: Findings, row: Row, required: float, unit: str) -> str:
    """The one-sided bound that a "requirement" row's verdict rests on."""
    shown, goal = findings.shown(row), words.given(required)
    return judgement(row.note, shown, goal, confidence=findings.confidence, subject="it", unit=unit)


def _whole(findings: Findings) -> Row:
    return next(findings.samples.loc[[""]].itertuples())


def _trend(findings: Findings) -> str:
    whole, systems = _whole(findings), findings.groups
    if findings.whole("warning", method="unlike_shapes"):
        worsening = systems.index[systems["trend"] == WORSENING]
        verb = "is" if len(worsening) == 1 else "are"
        which = f": {findings.named(worsening)} {verb} getting worse with age" if len(worsening) else ""
        return f"The systems do not share one trend{which}."
    subject, again = (
        ("The system is", "it is") if whole.systems == 1 else ("The systems are", "the systems are")
    )
    if whole.trend == IMPROVING:
        return f"{subject} improving."
    if whole.trend == WORSENING:
        lasting = ", so the requirement may not stay met" if whole.verdict == MET else ""
        return f"{subject} getting worse with age{lasting}."
    return f"The data cannot tell whether {again} improving or getting worse."


def _data(findings: Findings) -> str:
    whole, lost, ending = _whole(findings), findings.whole("lost_times"), findings.whole("end").note
    held = f"The data hold {words.counted(whole.failures, 'failure')}"
    if whole.systems > 1:
        held += f" of {whole.systems:,.0f} systems, pooled"
    if lost and lost.estimate:
        held += f"; {words.counted(lost.estimate, 'early time was', 'early times were')} lost"
    if ending == "grouped":
        return f"{held}, counted by interval."
    test = "The test" if whole.systems == 1 else "Each test"
    cure = ": if it ran on, add an end row" if findings.options.truncation == "auto" else ""
    stops = {
        "failure": f"{test} is taken to have stopped at its last failure{cure}.",
        "time": f"{test} is taken to have stopped at a set time, its end row.",
        "mixed": "Each test is taken to have stopped at its end row, or else at its last failure.",
    }
    return f"{held}. {stops[ending]}"


def _time_needed(findings: Findings) -> str:
    whole, further = _whole(findings), findings.whole("further_test_time")
    if further is None or whole.verdict == MET:
        return ""
    if further.estimate == 0:
        return _reached_but_not_shown(findings)
    if math.isnan(further.estimate):
        return "At the fitted trend, further testing never reaches the requirement."
    if further.estimate > OUT_OF_REACH * whole.end:
        return f"At the fitted trend, reaching the requirement takes over {OUT_OF_REACH} times as long again."
    each = " on each system" if whole.systems > 1 else ""
    doubt = ", which is not established," if whole.trend == UNCLEAR else ","
    return (
        f"If the fitted growth goes on{doubt} the estimate reaches the requirement after a further "
        f"{findings.time(words.rounded_up(further.estimate, 2))} of testing{each}. "
        "Showing it takes longer."
    )


def _reached_but_not_shown(findings: Findings) -> str:
    if _whole(findings).trend == WORSENING:
        return (
            "The estimate is above the requirement for now, but testing for longer lowers it. "
            "More systems, watched to the same age, would narrow the bounds."
        )
    if findings.whole("shape").estimate > 1:
        return (
            "The estimate is above the requirement for now. The fitted MTBF falls with age, though that "
            "trend is not established, so testing for longer may not show the requirement either."
        )
    return "The estimate has reached the requirement, but it takes more testing to show that."
