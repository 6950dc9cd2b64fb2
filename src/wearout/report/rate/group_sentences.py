"""What a rate analysis says of its groups, in words."""

import pandas as pd

from wearout.report import fleet, words
from wearout.report.findings import Row
from wearout.report.rate.findings import Findings
from wearout.report.rate.sentences import assumptions
from wearout.report.verdicts import deciding_bound
from wearout.results import MET, NOT_MET

_MEANINGS = {
    "unequal_rates": "Their own records differ in rate by more than chance explains, so their bounds hold "
    "only for this mix of exposure.",
    "tests_disagree": "The chi-square test would reject the specified rate, but the exact test does not.",
    "shape_estimated": "The bounds on the MTBF allow for that. The gamma rate’s bounds and test do not.",
}


def answer(findings: Findings) -> str:
    """For a fleet."""
    groups = findings.groups
    tally, failed = fleet.verdict_sentence(groups["verdict"]), groups.dropna(subset="estimate")
    if failed.empty:
        lack = "No group has an estimate" if groups["failures"].any() else "No group has had a failure"
        return words.joined(tally, f"{lack}.", _rejections(findings))
    worst = next(failed.itertuples())
    name, figures = fleet.group_name(worst.Index, findings.options.by), _described(findings, worst)
    if tally:
        opening = "The lowest estimate is for" if worst.verdict == MET else "Most at risk is"
        ranking = f"{tally} {opening} {name}, whose MTBF is {figures}."
    else:
        ranking = words.joined(
            f"Of {words.counted(len(groups), 'group')}, {name} has the shortest MTBF: {figures}.",
            _surest(findings, failed) if failed["upper"].min() < worst.upper else "",
        )
    return words.joined(ranking, _rejections(findings))


def context(findings: Findings) -> str:
    groups, required = findings.groups, findings.threshold
    totals = findings.totals(groups["failures"].sum(), groups["exposure"].sum())
    return words.joined(
        f"The requirement is an MTBF of at least {findings.exposure(words.given(required))}."
        if required
        else "",
        f"The data hold {totals}, and each group is judged on its own.",
        assumptions(findings),
    )


def exceptions(findings: Findings) -> str:
    """What the pooled answer hides. Part of the answer, because the answer travels without its page."""
    groups = findings.groups
    failing = groups.index[groups["verdict"] == NOT_MET]
    if len(failing):
        verb = "does" if len(failing) == 1 else "do"
        return f"Judged one by one, {findings.named(failing)} {verb} not meet the requirement."
    if findings.pooled("warning", method="unequal_rates"):
        return f"The groups differ. {_surest(findings, groups)}"
    return ""


def caveats(findings: Findings) -> list[str]:
    """One for each kind of warning or refusal, however many groups have it."""
    groups, lines = findings.groups, []
    for code, meaning in _MEANINGS.items():
        flagged = groups.index[groups.index.isin(findings.rows("warning", method=code)["group"])]
        if len(flagged):
            lines.append(f"{code.replace('_', ' ').capitalize()} ({findings.named(flagged)}). {meaning}")
    for note, alike in groups[groups["lower"].isna()].groupby("note", sort=False):
        lines.append(f"For {findings.named(alike.index)}, {note[0].lower()}{note[1:]}")
    return lines + fleet.chance_caveats(
        groups["lower"].count(), findings.options.confidence, one_sided=bool(findings.threshold)
    )


def _rejections(findings: Findings) -> str:
    if findings.options.rate is None:
        return ""
    p_values = findings.of_groups("rate_test")["p_value"]
    rejected = p_values.index[p_values <= findings.size]
    null = f"{words.given(findings.options.rate)} {findings.per_unit}"
    if rejected.empty:
        return f"No group’s {findings.rate_name} is shown to differ from the specified {null}."
    is_above = findings.of_groups("rate")["estimate"][rejected].to_numpy() > findings.options.rate
    sides = [
        f"{side} for {findings.named(labels)}"
        for side, labels in (("higher", rejected[is_above]), ("lower", rejected[~is_above]))
        if len(labels)
    ]
    return f"Against the specified {null}, the {findings.rate_name} is {', and '.join(sides)}."


def _surest(findings: Findings, groups: pd.DataFrame) -> str:
    """The worst estimate often comes from a tiny group. The lowest upper bound does not."""
    surest = next(groups.sort_values("upper", kind="stable").itertuples())
    name = fleet.group_name(surest.Index, findings.options.by)
    return f"The evidence of a short MTBF is strongest for {name}: {_described(findings, surest)}."


def _described(findings: Findings, group: Row) -> str:
    """A group's estimate, with the bounds that its verdict rests on."""
    shown = findings.shown(group)
    if findings.threshold:
        shown = deciding_bound(shown, group.verdict)
    bounds = f"{shown.span} with {findings.confidence} confidence, " if shown.between else ""
    return f"{findings.exposure(shown.about)} ({bounds}from {words.counted(group.failures, 'failure')})"
