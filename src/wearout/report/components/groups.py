"""Many groups side by side, the shortest-lived first."""

from wearout.analyses.components.outliers import CHANGED, UNCHANGED
from wearout.report import fleet, forest, words
from wearout.report.components import sentences
from wearout.report.components.findings import Findings, estimator_name
from wearout.report.fleet import Column, FleetTable
from wearout.report.life.findings import family_title, reason
from wearout.report.parts import Figure

# For the warnings whose own sentences differ from group to group.
_MEANINGS = {
    "poor_fit": "A test rejects the family and the structure together.",
    "steep_density": 'The density is too steep near age zero to trust a robust estimate. Lower "tuning".',
    "kernel_spills": "The kernel spills below age zero, so mde_kernel overstates early life.",
    "lumped_weight": "One age carries so much of the weight that mde_component overstates early life.",
}


def answer(findings: Findings) -> str:
    groups = findings.groups
    tally, worst = fleet.verdict_sentence(groups["verdict"]), groups.dropna(subset="estimate")[:1]
    if worst.empty:
        return words.joined(tally, "Component life cannot be estimated for any group.")
    shown = findings.shown(next(worst.itertuples()))
    bounds = f" ({findings.bounds_name}: {shown.span})" if shown.between else ""
    changed, compared = (
        groups.index[groups["conclusion"] == CHANGED],
        (groups["conclusion"] == UNCHANGED).any(),
    )
    return words.joined(
        tally,
        f"Most at risk is {findings.named(worst.index)}, "
        f"where {sentences.life(findings, shown.about)}{bounds}.",
        f"A robust estimate and maximum likelihood disagree for {findings.named(changed)}."
        if len(changed)
        else f"{sentences.all_clear(findings)} in the groups that could be checked." * bool(compared),
    )


def context(findings: Findings) -> str:
    return words.joined(
        f"Each group has its own {family_title(findings.family)} fit by "
        f"{estimator_name(findings.options.fitted[0])}. In all there are {sentences.sample(findings)}.",
        sentences.ASSUMPTION,
    )


def caveats(findings: Findings) -> list[str]:
    groups = findings.groups
    lines = findings.without_estimates(groups, reason)
    if findings.rival and (unchecked := groups["estimate"].notna() & groups["rival"].isna()).any():
        lines.append(
            f"Outliers were not checked for {findings.named(groups.index[unchecked])}, where "
            f"{estimator_name(findings.rival)} has no estimate. results.csv says why."
        )
    lines += fleet.warning_caveats(findings.rows("warning"), _MEANINGS, findings.options.by)
    fitted = groups["estimate"].count()
    return lines + fleet.chance_caveats(
        fitted, findings.options.confidence, one_sided=bool(findings.threshold)
    )


def interval_figure(findings: Findings) -> Figure | None:
    return forest.side_by_side(
        findings.groups,
        x_title=findings.lead_header,
        bounds=findings.bounds_name,
        threshold=findings.threshold,
        share=findings.leads_with_share,
    )


def table(findings: Findings) -> FleetTable:
    groups = findings.groups
    shown = [findings.shown(row) for row in groups.itertuples()]
    columns = [
        fleet.label_column(groups.index, findings.options.by),
        *([fleet.verdict_column(groups["verdict"])] if findings.threshold else []),
        fleet.count_column("Systems", groups["units"], minor=True),
        fleet.count_column("Failures", groups["failures"], minor=True),
        *fleet.bounded_columns(groups, shown, findings.lead_header, findings.bounds_name),
    ]
    if findings.rival:
        as_text = words.percent if findings.leads_with_share else words.number
        header = "Robust" if findings.rival.tuning else "Maximum likelihood"
        columns += [
            Column(
                header, [as_text(value, 2) for value in groups["rival"]], groups["rival"].tolist(), minor=True
            ),
            fleet.count_column("Outliers", groups["outliers"], minor=True),
            Column("Conclusion", groups["conclusion"].tolist(), minor=True),
        ]
    return FleetTable(
        columns, f"{fleet.ranking_note(judged=bool(findings.threshold))} Bounds are rounded outward."
    )
