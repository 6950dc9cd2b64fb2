"""The section for many groups, the riskiest first."""

from dataclasses import replace

import pandas as pd

from wearout.report import fleet, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.life import fleet_sentences, tables
from wearout.report.life.findings import FALLBACK_FAMILY, Findings
from wearout.report.life.paper import probability_plot
from wearout.report.life.ranking import ranked_groups
from wearout.report.parts import Figure, Key, Section
from wearout.report.plotting import INK
from wearout.report.rendering import render

_INTERVALS_PLOTTED = 20
_GROUPS_PLOTTED = 4


def fleet_section(findings: Findings) -> Section:
    groups = ranked_groups(findings)
    has_estimate = groups["estimate"].notna()
    fitted, unfitted = groups[has_estimate], groups[~has_estimate]
    worst = [_group_plot(findings, fitted.iloc[[place]], place) for place in range(len(fitted))[:_GROUPS_PLOTTED]]
    body = render(
        "life/fleet.html",
        intervals=_interval_figure(findings, fitted) if len(fitted) else None,
        table=_fitted_table(findings, fitted) if len(fitted) else None,
        unfitted=[
            (words.sentence(str(reason)), words.counted(len(alike), "group"), _unfitted_table(findings, alike))
            for reason, alike in unfitted.groupby("reason", sort=False)
        ],
        worst=[replace(figure, keys=()) for figure in worst],
        keys=list(dict.fromkeys(key for figure in worst for key in figure.keys)),
        plots_all=len(worst) == len(fitted),
        caveats=fleet_sentences.caveats(findings, groups),
    )
    return Section(
        fleet_sentences.answer(findings, groups),
        body,
        fleet_sentences.context(findings, groups),
        fleet_sentences.notices(findings, groups),
    )


def _fitted_table(findings: Findings, groups: pd.DataFrame) -> FleetTable:
    shown = [findings.shown(row) for row in groups.itertuples()]
    ranks = range(1, len(groups) + 1)
    columns = [
        Column("Rank", [str(rank) for rank in ranks], ranks, minor=True),
        *_group_columns(findings, groups),
        Column(findings.lead_header, [text.estimate for text in shown], groups["estimate"].tolist()),
        Column(f"{findings.confidence} bounds", [text.span for text in shown], groups["lower"].tolist()),
    ]
    if groups["shape"].notna().any():
        shapes = groups["shape"].tolist()
        columns.append(Column("Shape", [words.number(shape, 2) for shape in shapes], shapes, minor=True))
    if groups["cautions"].any():
        columns.append(Column("Caveats", groups["cautions"].tolist(), minor=True))
    order = "verdict, then by estimate" if findings.threshold else "estimate"
    note = f"Ranked by {order}. {tables.method_name(findings.options.intervals[0])} two-sided bounds"
    note += "; verdicts rest on one-sided bounds, which lie closer to the estimate." if findings.threshold else "."
    return FleetTable(columns, note)


def _unfitted_table(findings: Findings, groups: pd.DataFrame) -> FleetTable:
    fallback = findings.answer_under(FALLBACK_FAMILY).set_index("group").reindex(groups.index)
    bounds = [findings.shown(row).span for row in fallback.itertuples()]
    header = f"{findings.lead_header} if the rate is constant"
    return FleetTable([*_group_columns(findings, groups), Column(header, bounds, fallback["lower"].tolist())])


def _group_columns(findings: Findings, groups: pd.DataFrame) -> list[Column]:
    return [
        Column(words.capitalised(" / ".join(findings.options.by)), groups.index.tolist()),
        *([fleet.verdict_column(groups["verdict"])] if findings.threshold else []),
        fleet.count_column("Units", groups["units"], minor=True),
        fleet.count_column("Failures", groups["failures"]),
    ]


def _interval_figure(findings: Findings, groups: pd.DataFrame) -> Figure:
    plotted = groups.head(_INTERVALS_PLOTTED)
    svg = fleet.interval_plot(
        "intervals",
        plotted,
        x_title=findings.lead_header,
        share=findings.leads_with_share,
        threshold=findings.threshold,
    )
    keys = [
        Key(words.capitalised(verdict), "dot", colour)
        for verdict, colour in fleet.VERDICT_COLOURS.items()
        if verdict in plotted["verdict"].to_numpy()
    ]
    title = "The groups side by side" if len(plotted) == len(groups) else f"The {len(plotted)} riskiest groups"
    caption = f"Estimates with {findings.confidence} bounds. An arrow marks a bound that lies off the plot."
    return Figure(title, svg, [*keys, Key("Requirement", "dashed", INK)] if keys else [], caption)


def _group_plot(findings: Findings, group: pd.DataFrame, place: int) -> Figure:
    (row,) = group.itertuples()
    shown = findings.shown(row)
    caption = (
        f"{words.capitalised(findings.lead_name)} {findings.with_lead_unit(shown.about)} ({shown.span}), "
        f"from {words.counted(row.failures, 'failure')} among {words.counted(row.units, 'unit')}."
    )
    return probability_plot(findings, findings.curves(row.Index), f"group {place}", title=row.Index, caption=caption)
