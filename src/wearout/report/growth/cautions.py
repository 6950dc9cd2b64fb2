"""The notices above a growth page, and its caveats."""

import re

import pandas as pd

from wearout.data.assembly import place_of
from wearout.report import fleet, words
from wearout.report.growth.findings import Findings
from wearout.report.parts import Notice, caveats

# The warnings that a reader must see before using the answer, and their headings.
_PROMINENT = {
    "poor_fit": "The model fits poorly.",
    "unlike_shapes": "Pool with care.",
    "unlike_rates": "Pool with care.",
    "no_ends": "Check the ends of the tests.",
}


def notices(findings: Findings) -> list[Notice]:
    warnings = findings.rows("warning", group="")
    found = [
        Notice(_PROMINENT[row.method], row.note) for row in warnings.itertuples() if row.method in _PROMINENT
    ]
    return [*_disorder(findings.records), *found]


def single_caveats(findings: Findings) -> list[str]:
    warnings = findings.rows("warning", group="")
    return caveats(warnings[~warnings["method"].isin(_PROMINENT)])


def group_caveats(findings: Findings) -> list[str]:
    """Each warning once, with the groups that it is about."""
    warnings = findings.rows("warning")
    found = []
    for _, rows in warnings[warnings["group"] != ""].groupby("method", sort=False):
        note = rows["note"].iloc[0]
        # The first group's p-value would be wrong for the others.
        note = re.sub(r" \(p = [^)]*\)", "", note) if len(rows) > 1 else note
        found.append(f"For {findings.named(pd.Index(rows['group']))}: {note[0].lower()}{note[1:]}")
    chance = fleet.chance_caveats(
        len(findings.fitted), findings.options.confidence, one_sided=bool(findings.threshold)
    )
    return [*found, *(text.replace("group", findings.noun) for text in chance)]


def _disorder(records: pd.DataFrame) -> list[Notice]:
    """Times between failures, read as ages, give a wrong answer that looks right. Their order shows it."""
    failures = records[(records["event"] == "failure") & records["time"].notna()]
    history = failures.groupby(["file", "group", "system"], observed=True).ngroup()
    steps = failures["time"].groupby(history).diff()
    is_mixed = (steps < 0) & (steps > 0).groupby(history).transform("any")
    if not is_mixed.any():
        return []
    text = words.joined(
        f"{place_of(failures[is_mixed].head(1))}: this time is earlier than the system’s one before it.",
        "Times are read as ages since the start of the test, in any order.",
        "If they are times between failures, add them up first.",
    )
    return [Notice("Check that the times are ages.", text)]
