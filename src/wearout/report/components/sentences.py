"""What a components analysis says, in words."""

import math

from wearout.analyses.components.outliers import CHANGED, UNKNOWN
from wearout.analyses.components.selection import by_group
from wearout.report import words
from wearout.report.components.findings import Findings, estimator_name
from wearout.report.findings import Row
from wearout.report.life.findings import family_title, first, reason
from wearout.report.life.sentences import standing
from wearout.report.parts import VERDICT_SENTENCES, Notice

# Warnings that stand beside the answer, and not among the caveats.
PROMINENT = {
    "poor_fit": "The fit is poor.",
    "steep_density": "The tuning value is too high.",
    "kernel_spills": "The kernel estimate is biased.",
    "lumped_weight": "The component-level estimate is biased.",
}
# Below this, an outlier can move both estimates alike.
_WEAK_TUNING = 0.2
ASSUMPTION = "Components are taken to be alike, to fail independently and never to be replaced."


def answer(findings: Findings) -> str:
    (group,) = findings.groups.itertuples()
    verdict = VERDICT_SENTENCES.get(group.verdict, "")
    if math.isnan(group.estimate):
        return words.joined(verdict, f"Component life cannot be estimated: {reason(group.note)}")
    estimate = words.capitalised(life(findings, findings.shown(first(findings.answers)).about))
    return words.joined(verdict, f"{estimate}.", _bounds(findings, group), _conclusion(findings, group))


def life(findings: Findings, about: str) -> str:
    """Such as "10% of components fail by about 880 hours"."""
    at = findings.options.lead[1]
    if findings.leads_with_share:
        return f"{about} of components survive to {findings.given_age(at)}"
    age = findings.age(about) if findings.unit else f"an age of {about}"
    return f"{words.given(at)}% of components fail by {age}"


def context(findings: Findings) -> str:
    if findings.groups["estimate"].isna().all():
        return f"The data hold {sample(findings)}."
    (mean,) = by_group(findings.headline, "mean_life").itertuples()
    shown = findings.shown(mean)
    bounds = f" ({shown.span})" if shown.between else ""
    return words.joined(
        ""
        if math.isnan(mean.estimate)
        else f"A component’s mean life is {findings.age(shown.about)}{bounds}.",
        f"The answer rests on a {family_title(findings.family)} fit by "
        f"{estimator_name(findings.options.fitted[0])} to {sample(findings)}.",
        ASSUMPTION,
    )


def sample(findings: Findings) -> str:
    return (
        f"{words.counted(findings.total('failures'), 'failure')} among "
        f"{words.counted(findings.total('units'), 'system')} of "
        f"{words.counted(len(findings.signature), 'component')}"
    )


def notices(findings: Findings) -> list[Notice]:
    (group,) = findings.groups.itertuples()
    found = [
        Notice(PROMINENT[row.method], row.note)
        for row in findings.rows("warning").itertuples()
        if row.method in PROMINENT
    ]
    if group.conclusion == CHANGED and group.outliers:
        advice = (
            "Look at the systems listed below. If their records are mistakes, or they are not of this "
            "design, correct them or list mde_system first under “estimators”. If they are real, and above "
            "all if they failed early, the robust estimate hides them."
        )
        found.append(Notice("Check the outliers.", advice))
    return found


def outliers(findings: Findings) -> str:
    """What the robust estimate makes of the sample."""
    (group,), robust = findings.groups.itertuples(), findings.options.robust
    if robust is None or math.isnan(group.outliers):
        return ""
    return words.joined(
        f"The robust estimate, by {estimator_name(robust)}, counts "
        f"{words.counted(group.down_weighted, 'failure')} at under half the usual weight.",
        f"{words.capitalised(words.counted(group.outliers, 'system'))} "
        f"{'lies' if group.outliers == 1 else 'lie'} further from the rest than chance explains.",
        _second_verdict(findings, group),
        "This check finds long lives more surely than early failures, which can hide one another.",
    )


def all_clear(findings: Findings) -> str:
    robust = findings.options.robust
    if robust and robust.tuning < _WEAK_TUNING:
        return f"At tuning {words.given(robust.tuning)}, which hardly discounts outliers, the answer stands"
    return "Outliers do not change the conclusion"


def omissions(findings: Findings) -> list[str]:
    """The estimators, other than the answer's, that have no estimate."""
    if findings.groups["estimate"].isna().all():
        return []
    answers = {one: first(findings.answers_by(one)) for one in findings.options.fitted[1:]}
    return [
        f"No estimate by {estimator_name(estimator)}: {reason(row.note)}"
        for estimator, row in answers.items()
        if row and math.isnan(row.estimate)
    ]


def _bounds(findings: Findings, group: Row) -> str:
    shown, it = findings.shown(group), "that share" if findings.leads_with_share else "that age"
    if findings.threshold:
        return standing(findings, group.verdict, shown)
    if not shown.between:
        return f"No bounds could be found for {it}."
    return f"With {findings.confidence} confidence {it} is {findings.with_lead_unit(shown.between)}."


def _conclusion(findings: Findings, group: Row) -> str:
    if not group.conclusion or findings.rival is None:
        return ""
    rival = findings.with_lead_unit(findings.shown(first(findings.answers_by(findings.rival))).about)
    gives = f"{'a robust estimate' if findings.rival.tuning else 'maximum likelihood'} gives {rival}"
    if group.conclusion == UNKNOWN:
        outcome = "outliers could not be checked" if findings.rival.tuning else gives
        return f"The robust estimator is biased for these data; {outcome}."
    if group.conclusion != CHANGED and findings.row("warning", method="poor_fit"):
        # Both estimators may then be wrong alike, as when a weak batch fails early.
        return f"But the fit is poor, although {gives}."
    if group.conclusion != CHANGED:
        return f"{all_clear(findings)}: {gives}."
    (mean,) = by_group(findings.best(findings.rival), "mean_life").itertuples()
    if not math.isnan(mean.estimate):
        gives += f", and a mean life of {findings.age(findings.shown(mean).about)}"
    if group.outliers:
        return f"Outliers change the conclusion: {gives}."
    return f"No system stands out, but the conclusion depends on the estimator: {gives}."


def _second_verdict(findings: Findings, group: Row) -> str:
    second = findings.rival and findings.row("second_verdict", estimator=findings.rival.name)
    if not findings.rival or not second or second.note == group.verdict:
        return ""
    verdict = VERDICT_SENTENCES[second.note].removeprefix("Requirement ")
    return f"By {estimator_name(findings.rival)} the requirement is {verdict}"
