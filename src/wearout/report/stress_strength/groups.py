"""Many groups side by side, the riskiest first."""

from wearout.analyses.stress_strength.sides import SIDES
from wearout.report import fleet, forest, words
from wearout.report.findings import reason
from wearout.report.fleet import FleetTable
from wearout.report.parts import Figure
from wearout.report.stress_strength.findings import PLURALS, Findings
from wearout.report.stress_strength.sentences import samples
from wearout.report.verdicts import deciding_bound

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
    if findings.threshold:
        shown = deciding_bound(shown, worst.verdict)
    bounds = f" ({shown.span} with {findings.confidence} confidence)" if shown.between else ""
    return words.joined(
        tally,
        f"Most at risk is {findings.named([worst.Index])}, where strength exceeds stress in "
        f"{shown.about} of cases{bounds}.",
    )


def context(findings: Findings) -> str:
    lacking = findings.groups["estimate"].isna().sum()
    return words.joined(
        f"The requirement is a share of at least {words.given_percent(findings.threshold)}."
        if findings.threshold
        else "",
        f"Each group has its own {findings.family_title} fits, to {samples(findings)} in all.",
        f"There is no estimate for {words.counted(lacking, 'group')}; the caveats say why."
        if lacking
        else "",
    )


def caveats(findings: Findings) -> list[str]:
    groups = findings.groups
    lines = findings.without_estimates(groups, reason)
    lines += fleet.warning_caveats(findings.rows("warning"), _MEANINGS, findings.options.by)
    return lines + fleet.chance_caveats(
        groups["estimate"].count(), findings.options.confidence, one_sided=bool(findings.threshold)
    )


def interval_figure(findings: Findings) -> Figure | None:
    return forest.side_by_side(
        findings.groups,
        x_title="Strength exceeds stress",
        bounds=findings.bounds_name,
        threshold=findings.threshold,
        share=True,
    )


def table(findings: Findings) -> FleetTable:
    groups = findings.groups
    shown = [findings.shown(row) for row in groups.itertuples()]
    columns = [
        fleet.label_column(groups.index, findings.options.by),
        *([fleet.verdict_column(groups["verdict"])] if findings.threshold else []),
        *(fleet.count_column(words.capitalised(PLURALS[side]), groups[side], minor=True) for side in SIDES),
        *fleet.bounded_columns(groups, shown, "Strength exceeds stress", findings.bounds_name),
    ]
    return FleetTable(
        columns, f"{fleet.ranking_note(judged=bool(findings.threshold))} Bounds are rounded outward."
    )
