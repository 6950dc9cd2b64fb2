"""What a life analysis of many groups says, in words. `groups` comes from `ranked_groups`."""

import pandas as pd

from wearout.report import fleet, words
from wearout.report.findings import Row
from wearout.report.life.findings import Findings, family_title, first
from wearout.report.life.ranking import caution
from wearout.report.life.sentences import requirement_in_words
from wearout.report.parts import Notice
from wearout.report.verdicts import deciding_bound
from wearout.results import MET

_MEANINGS = {
    "few_failures": "The estimate rests on few failures, so go by its bounds.",
    "no_survivors": "Every unit failed. If others are still running, life is longer than is shown.",
    "extrapolation": "A B-life or reliability lies beyond what the data can show; results.csv says which.",
    "bend": "The probability plot bends, which suggests two failure modes.",
    "better_family": "Another distribution fits much better; results.csv has its answer.",
    "shape_doubted": "The failures contradict the assumed shape, on which every bound rests.",
    "no_evidence": "A plainer distribution explains the data about as well.",
    "modes_differ": "A fit for each mode does not bear out the single fit, so go by the modes.",
    "thin_mode": "A mode has too few failures to show a shape, and was given a constant failure rate.",
    "unknown_mode": "Some failures have no mode, and were treated as one of their own.",
    "modes_inspected": "For each mode, units found failed of another count as suspended in mid-interval.",
    "poor_fit": "A test rejects the distribution.",
    "negative_life": "The distribution gives some units a negative life.",
}


def answer(findings: Findings, groups: pd.DataFrame) -> str:
    fitted = groups.dropna(subset="estimate")
    tally = fleet.verdict_sentence(groups["verdict"])
    if (worst := first(fitted)) is None:
        but = ", but the assumed shape gives bounds" if findings.options.shape else ""
        return words.joined(tally, f"The {findings.lead_name} cannot be estimated for any group{but}.")
    name, figures = fleet.group_name(worst.Index, findings.options.by), described(findings, worst)
    if len(fitted) == 1:
        return words.joined(tally, f"Only {name} has an estimate: its {findings.lead_name} is {figures}.")
    if tally:
        opening = "The lowest estimate is for" if worst.verdict == MET else "Most at risk is"
        return f"{tally} {opening} {name}, whose {findings.lead_name} is {figures}."
    which = "groups" if len(fitted) == len(groups) else "groups with an estimate"
    least = "lowest" if findings.leads_with_share else "shortest"
    return words.joined(
        f"Of {len(fitted):,} {which}, {name} has the {least} {findings.lead_name}: {figures}.",
        _surest(findings, fitted),
    )


def context(findings: Findings, groups: pd.DataFrame) -> str:
    sample = (
        f"{words.counted(groups['failures'].sum(), 'failure')} among "
        f"{words.counted(groups['units'].sum(), 'unit')}"
    )
    lacking = groups["estimate"].isna().sum()
    return words.joined(
        f"The requirement is a {requirement_in_words(findings)}." if findings.threshold else "",
        f"The data hold {sample}, and each group has its own {family_title(findings.family)} fit.",
        f"There is no estimate for {words.counted(lacking, 'group')}, listed below with the reason."
        if lacking
        else "",
    )


def notices(findings: Findings, groups: pd.DataFrame) -> list[Notice]:
    found = []
    unranked = findings.fallback_answers().set_index("group")["upper"].reindex(groups.index)
    worse = groups.index[
        groups["estimate"].isna() & (unranked < (findings.threshold or groups["estimate"].min()))
    ]
    if len(worse):
        text = (
            f"There is no estimate for {fleet.named(worse, findings.options.by)}, but the failures there "
            "came early. See “Groups without an estimate”."
        )
        found.append(Notice("The ranking leaves out a risk.", text))
    if len(beaten := _warned(groups, findings.rows("warning", method="better_family"))):
        text = (
            f"The {family_title(findings.family)} is clearly not the best fit for "
            f"{fleet.named(beaten, findings.options.by)}. The other distributions’ answers are in "
            "results.csv."
        )
        found.append(Notice("Another distribution fits better.", text))
    return found


def caveats(findings: Findings, groups: pd.DataFrame) -> list[str]:
    """One for each kind of warning, however many groups have it."""
    lines = []
    for code, warnings in findings.rows("warning").groupby("method", sort=False):
        flagged = fleet.named(_warned(groups, warnings), findings.options.by)
        meaning = _MEANINGS.get(str(code), "See results.csv.")
        lines.append(f"{words.capitalised(caution(str(code)))} ({flagged}). {meaning}")
    return lines + fleet.chance_caveats(
        groups["estimate"].count(), findings.options.confidence, one_sided=bool(findings.threshold)
    )


def described(findings: Findings, group: Row) -> str:
    """A group's estimate, with the bounds that its verdict rests on."""
    shown = findings.shown(group)
    if findings.threshold:
        shown = deciding_bound(shown, group.verdict)
    bounds = f"{shown.span} with {findings.confidence} confidence, " if shown.between else ""
    return f"{findings.with_lead_unit(shown.about)} ({bounds}from {words.counted(group.failures, 'failure')})"


def _surest(findings: Findings, fitted: pd.DataFrame) -> str:
    """The worst estimate often comes from a tiny group. The lowest upper bound does not."""
    surest = first(fitted.sort_values("upper", kind="stable"))
    if surest is None or surest.Index == fitted.index[0] or not findings.shown(surest).upper:
        return ""
    fault = "low reliability" if findings.leads_with_share else "a short life"
    name = fleet.group_name(surest.Index, findings.options.by)
    return f"The evidence of {fault} is strongest for {name}: {described(findings, surest)}."


def _warned(groups: pd.DataFrame, warnings: pd.DataFrame) -> pd.Index:
    return groups.index[groups.index.isin(warnings["group"])]
