"""The section for many groups, the riskiest first."""

from dataclasses import replace

import pandas as pd

from wearout.distributions import model_named
from wearout.report import fleet, forest, words
from wearout.report.findings import Row
from wearout.report.fleet import Column, FleetTable
from wearout.report.life import fleet_sentences, tables
from wearout.report.life.findings import Findings, reason
from wearout.report.life.half_normal import sigma_test_sentence, unsuited_notices
from wearout.report.life.paper import probability_plot
from wearout.report.life.ranking import ranked_groups
from wearout.report.life.robust import robust_part
from wearout.report.life.withdrawn import withdrawn_part
from wearout.report.parts import Figure, Section
from wearout.report.rendering import render

_GROUPS_PLOTTED = 4
# Keeps the page small however many figures are asked for.
_GROUPS_DETAILED = 500


def fleet_section(findings: Findings) -> Section:
    groups = ranked_groups(findings)
    has_estimate = groups["estimate"].notna()
    fitted, unfitted = groups[has_estimate], groups[~has_estimate]
    riskiest = fitted.head(_GROUPS_PLOTTED).itertuples()
    worst = [_group_plot(findings, group, place) for place, group in enumerate(riskiest)]
    body = render(
        "life/fleet.html",
        intervals=forest.side_by_side(
            fitted,
            x_title=findings.lead_header,
            bounds=findings.bounds_name,
            threshold=findings.threshold,
            share=findings.leads_with_share,
        ),
        table=_fitted_table(findings, fitted) if len(fitted) else None,
        details=_details_table(findings, fitted) if len(fitted) else None,
        unfitted=[
            (
                reason(note),
                words.counted(len(alike), "group"),
                _unfitted_table(findings, alike),
            )
            for note, alike in unfitted.groupby("reason", sort=False)
        ],
        withdrawn=withdrawn_part(findings),
        robust=robust_part(findings),
        worst=[replace(figure, keys=()) for figure in worst],
        keys=list(dict.fromkeys(key for figure in worst for key in figure.keys)),
        is_judged=findings.threshold is not None and findings.family != findings.fallback_family,
        fallback_caveat=findings.fallback_caveat,
        plots_all=len(worst) == len(fitted),
        caveats=fleet_sentences.caveats(findings, groups),
    )
    return Section(
        fleet_sentences.answer(findings, groups),
        body,
        words.joined(fleet_sentences.context(findings, groups), sigma_test_sentence(findings)),
        [*fleet_sentences.notices(findings, groups), *unsuited_notices(findings)],
    )


def _fitted_table(findings: Findings, groups: pd.DataFrame) -> FleetTable:
    shown = [findings.shown(row) for row in groups.itertuples()]
    ranks = range(1, len(groups) + 1)
    columns = [
        Column("Rank", [str(rank) for rank in ranks], ranks, minor=True),
        *_group_columns(findings, groups),
        *fleet.bounded_columns(groups, shown, findings.lead_header, findings.bounds_name),
    ]
    if groups["shape"].notna().any():
        shapes = groups["shape"].tolist()
        columns.append(Column("Shape", [words.number(shape, 2) for shape in shapes], shapes, minor=True))
    if groups["cautions"].any():
        columns.append(Column("Caveats", groups["cautions"].tolist(), minor=True))
    method = tables.method_name(findings.options.intervals[0])
    note = f"{fleet.ranking_note(judged=bool(findings.threshold))} {method} bounds, rounded outward."
    if findings.threshold:
        note += f" Each of the two holds with {findings.confidence} confidence on its own."
    return FleetTable(columns, note)


def _unfitted_table(findings: Findings, groups: pd.DataFrame) -> FleetTable:
    fallback = findings.fallback_answers().set_index("group").reindex(groups.index)
    bounds = [findings.shown(row).span for row in fallback.itertuples()]
    header = f"{findings.lead_header} if {findings.fallback_condition}"
    return FleetTable([*_group_columns(findings, groups), Column(header, bounds, fallback["lower"].tolist())])


def _details_table(findings: Findings, groups: pd.DataFrame) -> FleetTable:
    """Every B-life, reliability and parameter, with two-sided bounds."""
    detailed = groups.head(_GROUPS_DETAILED)
    parameters = (findings.fitted(name, findings.family) for name in model_named(findings.family).parameters)
    columns = [fleet.label_column(detailed.index, findings.options.by)]
    for _, rows in pd.concat([findings.headline, *parameters]).groupby(
        ["quantity", "at"], sort=False, dropna=False
    ):
        listed = list(rows.set_index("group").loc[detailed.index].itertuples())
        cells = [f"{shown.estimate} ({shown.span})" for shown in map(findings.shown, listed)]
        header = findings.header_of(listed[0].quantity, listed[0].at)
        columns.append(Column(header, cells, [row.estimate for row in listed]))
    note = f"Two-sided {findings.confidence} bounds are in brackets."
    if len(detailed) < len(groups):
        note += f" These are the {len(detailed)} riskiest groups; results.csv has them all."
    return FleetTable(columns, note)


def _group_columns(findings: Findings, groups: pd.DataFrame) -> list[Column]:
    return [
        fleet.label_column(groups.index, findings.options.by),
        *([fleet.verdict_column(groups["verdict"])] if findings.threshold else []),
        fleet.count_column("Units", groups["units"], minor=True),
        fleet.count_column("Failures", groups["failures"], minor=findings.threshold is not None),
    ]


def _group_plot(findings: Findings, group: Row, place: int) -> Figure:
    caption = f"{words.capitalised(findings.lead_name)}: {fleet_sentences.described(findings, group)}."
    title = fleet.group_name(group.Index, findings.options.by)
    return probability_plot(
        findings, findings.curves(group.Index), f"group {place}", title=title, caption=caption
    )
