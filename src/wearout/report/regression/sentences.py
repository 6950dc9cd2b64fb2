"""The answer for one set of records, in words."""

import math

from wearout.analyses.regression.conditions import described
from wearout.report import words
from wearout.report.findings import Row, reason
from wearout.report.parts import VERDICT_SENTENCES, Notice
from wearout.report.regression.effects import effect_sentences
from wearout.report.regression.findings import Findings, term_form
from wearout.report.verdicts import judgement

# The warnings that stand above the plots, by their headings.
_PROMINENT = {
    "extrapolation": "Beyond the data.",
    "different_shapes": "No common shape.",
    "lack_of_fit": "The relation does not fit.",
    "better_family": "Another family fits better.",
    "level_without_failures": "A level has no failures.",
}
_EFFECTS_TOLD = 3


def answer(findings: Findings) -> str:
    if (fit := findings.row("loglik")) and math.isnan(fit.estimate):
        verdict = VERDICT_SENTENCES["undecided"] if findings.threshold else ""
        return words.joined(verdict, f"The regression has no estimate: {reason(fit.note)}")
    if not findings.options.at:
        return (
            effect_sentences(findings, _EFFECTS_TOLD) or "No covariate is in the model. Use the kind “life”."
        )
    # The first condition, unless another has a worse verdict.
    answers = findings.answers.loc[[described(given) for given in findings.options.at]]
    row = next(answers.sort_values("severity", kind="stable").itertuples())
    return words.joined(
        VERDICT_SENTENCES.get(str(row.verdict), ""), life_sentences(findings, row, f"At {row.Index}")
    )


def life_sentences(findings: Findings, row: Row, where: str) -> str:
    """`row` is one of `findings.answers`."""
    if math.isnan(row.estimate):
        return f"{where} there is no estimate: {reason(row.note)}"
    shown, threshold, unit = findings.shown(row, findings.threshold), findings.threshold, findings.unit
    if row.quantity == "reliability":
        told = f"{where}, {shown.about} of units survive to {words.with_unit(words.given(row.at), unit)}"
        figure, unit, required = "share", "", words.given_percent(threshold or 0)
    else:
        told = f"{where}, {words.given(row.at)}% of units fail by {words.with_unit(shown.about, unit)}"
        figure, required = "age", words.given(threshold or 0)
    if threshold is None:
        return told + (f" ({shown.between} with {findings.confidence} confidence)." if shown.between else ".")
    standing = judgement(
        row.verdict, shown, required, confidence=findings.confidence, subject=f"that {figure}", unit=unit
    )
    return f"{told}. {standing}"


def context(findings: Findings) -> str:
    if (fit := findings.row("loglik")) and math.isnan(fit.estimate):
        return ""
    if findings.options.at:
        return words.joined(effect_sentences(findings, _EFFECTS_TOLD), model_sentence(findings, "This is a"))
    return words.joined(
        f"Bounds in brackets have {findings.confidence} confidence.",
        model_sentence(findings, "This is a"),
        "The option “at” gives B-lives at your own conditions.",
    )


def model_sentence(findings: Findings, opening: str) -> str:
    terms = [
        f"a curve in {term_form(term)}" if term.is_smooth else term_form(term) for term in findings.terms
    ]
    failures, units = (words.counted(findings.total(f"{noun}s"), noun) for noun in ("failure", "unit"))
    return (
        f"{opening} {findings.family_title} regression of {findings.predictor} on "
        f"{words.listed(terms) or 'nothing'}, from {failures} among {units}."
    )


def notices(findings: Findings) -> list[Notice]:
    warnings = findings.rows("warning")
    is_one = len(findings.options.at) < 2
    return [
        Notice(heading, str(row.note) if is_one or not row.group else f"For {row.group}: {row.note}")
        for code, heading in _PROMINENT.items()
        for row in warnings[warnings["method"] == code].head(3).itertuples()
    ]


def caveats(findings: Findings) -> list[str]:
    warnings = findings.rows("warning")
    is_noticed = warnings["method"].isin(list(_PROMINENT)) & (warnings.groupby("method").cumcount() < 3)
    return [
        f"For {row.group}: {row.note}" if row.group else str(row.note)
        for row in warnings[~is_noticed].itertuples()
    ]
