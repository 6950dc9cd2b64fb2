"""Many groups side by side, the riskiest first."""

import math
from dataclasses import replace

from wearout.analyses.stress_strength.sides import SIDES
from wearout.report import fleet, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.parts import Figure
from wearout.report.stress_strength.findings import PLURALS, Findings, reason
from wearout.report.stress_strength.sentences import samples
from wearout.results import NOT_MET

_MOST_PLOTTED = 20
# For the warnings whose own sentences differ from group to group.
_MEANINGS = {
    "poor_stress_fit": "A test rejects the distribution for the stress.",
    "poor_strength_fit": "A test rejects the distribution for the strength.",
    "other_labels": "Rows labelled as neither stress nor strength were left out.",
}


def answer(findings: Findings) -> str:
    tally = fleet.verdict_sentence(findings.groups["verdict"])
    worst = next(findings.groups.dropna(subset="estimate").itertuples(), None)
    if worst is None:
        return words.joined(
            tally, "The chance that strength exceeds stress cannot be estimated for any group."
        )
    shown = findings.shown(worst)
    if findings.required:
        shown = replace(shown, lower="") if worst.verdict == NOT_MET else replace(shown, upper="")
    bounds = f" ({shown.span} with {findings.confidence} confidence)" if shown.between else ""
    return words.joined(
        tally,
        f"Most at risk is {findings.named([worst.Index])}, where strength exceeds stress in "
        f"{shown.about} of cases{bounds}.",
    )


def context(findings: Findings) -> str:
    lacking = findings.groups["estimate"].isna().sum()
    return words.joined(
        f"The requirement is a share of at least {words.given_percent(findings.required)}."
        if findings.required
        else "",
        f"Each group has its own {findings.family_title} fits, to {samples(findings)} in all.",
        f"There is no estimate for {words.counted(lacking, 'group')}; the caveats say why."
        if lacking
        else "",
    )


def caveats(findings: Findings) -> list[str]:
    groups = findings.groups
    lines = [
        f"No estimate for {findings.named(alike.index)}: {reason(note)}"
        for note, alike in groups[groups["estimate"].isna()].groupby("note", sort=False)
    ]
    lines += [
        f"For {findings.named(alike['group'])}: {_MEANINGS.get(str(code), alike['note'].iloc[0])}"
        for code, alike in findings.outcome.rows("warning").groupby("method", sort=False)
    ]
    return lines + fleet.chance_caveats(groups["estimate"].count(), findings.options.confidence)


def interval_figure(findings: Findings) -> Figure | None:
    fitted = findings.groups.dropna(subset="estimate")
    if fitted.empty:
        return None
    plotted = fitted.head(_MOST_PLOTTED)
    svg = fleet.interval_plot(
        "intervals", plotted, x_title="Strength exceeds stress", share=True, threshold=findings.required
    )
    title = (
        "The groups side by side" if len(plotted) == len(fitted) else f"The {len(plotted)} riskiest groups"
    )
    return Figure(
        title, svg, fleet.verdict_keys(plotted["verdict"]), f"Estimates with their {_bounds_name(findings)}."
    )


def table(findings: Findings) -> FleetTable:
    groups = findings.groups
    shown = [findings.shown(row) for row in groups.itertuples()]
    spans = [
        "" if math.isnan(estimate) else text.span
        for estimate, text in zip(groups["estimate"], shown, strict=True)
    ]
    columns = [
        Column(words.capitalised(" / ".join(findings.options.by)), groups.index.tolist()),
        *([fleet.verdict_column(groups["verdict"])] if findings.required else []),
        *(fleet.count_column(words.capitalised(PLURALS[side]), groups[side], minor=True) for side in SIDES),
        Column("Strength exceeds stress", [text.estimate for text in shown], groups["estimate"].tolist()),
        Column(words.capitalised(_bounds_name(findings)), spans, groups["lower"].tolist()),
    ]
    order = "verdict, then by estimate" if findings.required else "estimate"
    return FleetTable(columns, f"Ranked by {order}. Bounds are rounded outward.")


def _bounds_name(findings: Findings) -> str:
    return f"{'one-sided ' if findings.required else ''}{findings.confidence} bounds"
