"""What a life analysis of many groups says, in words. `groups` comes from `ranked_groups`."""

import math

import pandas as pd

from wearout.report import fleet, words
from wearout.report.life.findings import Findings, Row, family_title, first
from wearout.report.life.ranking import caution
from wearout.report.life.sentences import requirement_in_words
from wearout.report.parts import Notice

_GROUPS_NAMED = 3
_MEANINGS = {
    "few_failures": "The estimate rests on few failures, so go by its bounds.",
    "no_survivors": "Every unit failed. If others are still running, life is longer than is shown.",
    "extrapolation": "The answer lies far past the data, and rests on the distribution’s form.",
    "bend": "The probability plot bends, which suggests two failure modes.",
    "better_family": "Another distribution fits much better; results.csv has its answer.",
    "poor_fit": "A test rejects the distribution.",
    "negative_life": "The distribution gives some units a negative life.",
}


def answer(findings: Findings, groups: pd.DataFrame) -> str:
    fitted = groups.dropna(subset="estimate")
    tally = fleet.verdict_sentence(groups["verdict"])
    if (worst := first(fitted)) is None:
        return words.joined(tally, f"The {findings.lead_name} cannot be estimated for any group.")
    if tally:
        opening = f"{tally} Most at risk is {worst.Index}, whose {findings.lead_name} is"
        return f"{opening} {_described(findings, worst)}."
    among = "The only group with an estimate is" if len(fitted) == 1 else ""
    if among:
        return f"{among} {worst.Index}, whose {findings.lead_name} is {_described(findings, worst)}."
    which = "groups" if len(fitted) == len(groups) else "groups with an estimate"
    return words.joined(
        f"Of {len(fitted):,} {which}, {worst.Index} has the {_worst_word(findings)} {findings.lead_name}: "
        f"{_described(findings, worst)}.",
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
    flagged = groups.index[groups.index.isin(findings.rows("warning", method="better_family")["group"])]
    if flagged.empty:
        return []
    text = (
        f"The {family_title(findings.family)} is clearly not the best fit for {_named(flagged)}. "
        "The other distributions’ answers are in results.csv."
    )
    return [Notice("Another distribution fits better.", text)]


def caveats(findings: Findings, groups: pd.DataFrame) -> list[str]:
    """One for each kind of warning, however many groups have it."""
    lines = []
    for code, warnings in findings.rows("warning").groupby("method", sort=False):
        flagged = groups.index[groups.index.isin(warnings["group"])]
        meaning = _MEANINGS.get(str(code), "See results.csv.")
        lines.append(f"{words.capitalised(caution(str(code)))} ({_named(flagged)}). {meaning}")
    fitted, misses = groups["estimate"].count(), 1 - findings.options.confidence
    if fitted * misses >= 1:
        lines.append(
            f"Each group’s bounds hold with {findings.confidence} confidence on their own. Among {fitted:,} "
            f"groups about {fitted * misses:,.0f} will miss, and the top of the ranking owes something to chance."
        )
    return lines


def _surest(findings: Findings, fitted: pd.DataFrame) -> str:
    """The worst estimate often comes from a tiny group. The lowest upper bound does not."""
    surest = first(fitted.sort_values("upper", kind="stable"))
    if surest is None or surest.Index == fitted.index[0] or not math.isfinite(surest.upper):
        return ""
    return f"The firmest evidence is against {surest.Index}: {_described(findings, surest)}."


def _described(findings: Findings, group: Row) -> str:
    shown = findings.shown(group)
    bounds = f"{findings.confidence} bounds {shown.span}" if shown.between else shown.span
    return f"{findings.with_lead_unit(shown.about)} ({bounds}; {words.counted(group.failures, 'failure')})"


def _worst_word(findings: Findings) -> str:
    return "lowest" if findings.leads_with_share else "shortest"


def _named(labels: pd.Index) -> str:
    if len(labels) <= _GROUPS_NAMED:
        return words.listed(list(labels))
    return words.counted(len(labels), "group")
