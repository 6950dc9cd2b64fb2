"""The groups side by side: the forest plot and the table."""

import math

import pandas as pd

from wearout.report import fleet, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.parts import Figure
from wearout.report.rate.findings import Findings, summed

_MOST_PLOTTED = 20


def forest_plot(findings: Findings) -> Figure | None:
    bounded = findings.groups.dropna(subset="lower")
    if bounded.empty:
        return None
    shows_all = len(bounded) <= _MOST_PLOTTED
    # Labels are often periods, whose order shows a trend. The table has the ranking.
    plotted = bounded.sort_index() if shows_all and not findings.options.by else bounded.head(_MOST_PLOTTED)
    title = "The groups side by side" if shows_all else f"The {len(plotted)} riskiest groups"
    if not findings.options.by:
        plotted = pd.concat([plotted, findings.answers.loc[[""]].set_axis(["All pooled"])])
    svg = fleet.interval_plot("forest", plotted, x_title=findings.mtbf_header, threshold=findings.required)
    caption = words.joined(
        f"Estimates with their {_bounds_name(findings)}. A line that ends in an arrow runs off the plot.",
        "A line without a dot had no failures." if plotted["estimate"].isna().any() else "",
    )
    return Figure(title, svg, fleet.verdict_keys(plotted["verdict"]), caption)


def table(findings: Findings) -> FleetTable:
    groups = findings.groups
    shown = [findings.shown(row) for row in groups.itertuples()]
    exposures = groups["exposure"].tolist()
    columns = [
        Column(words.capitalised(" / ".join(findings.options.by) or "group"), groups.index.tolist()),
        *([fleet.verdict_column(groups["verdict"])] if findings.required else []),
        fleet.count_column("Failures", groups["failures"], minor=findings.required is not None),
        Column("Exposure", [*map(summed, exposures)], exposures, minor=True),
        Column(findings.mtbf_header, [text.estimate for text in shown], groups["estimate"].tolist()),
        Column(
            words.capitalised(_bounds_name(findings)), [text.span for text in shown], groups["lower"].tolist()
        ),
        *_optional_columns(findings),
    ]
    note = (
        f"Ranked by {'verdict, then by ' if findings.required else ''}estimate. Bounds are rounded outward."
    )
    if findings.required:
        note += f" Each of the two holds with {findings.confidence} confidence on its own."
    if findings.options.rate:
        note += " The p-value tests the specified rate."
    if len(findings.rows("exposure_to_settle")):
        note += " “To settle” is the further exposure that would give a verdict at the group’s rate so far."
    return FleetTable(columns, note)


def _bounds_name(findings: Findings) -> str:
    return f"{'one-sided ' if findings.required else ''}{findings.confidence} bounds"


def _optional_columns(findings: Findings) -> list[Column]:
    annual, test, settle = (
        findings.of_groups(quantity).reindex(findings.groups.index)
        for quantity in ("annualised_rate", "rate_test", "exposure_to_settle")
    )
    columns = []
    if annual["estimate"].notna().any():
        cells = [findings.shown(row).estimate if row.estimate >= 0 else "" for row in annual.itertuples()]
        columns.append(Column("Annualised", cells, annual["estimate"].tolist(), minor=True))
    if findings.options.rate:
        p_values = test["p_value"].tolist()
        cells = [words.p_value(p_value, findings.size) for p_value in p_values]
        columns.append(Column("p", cells, p_values, minor=True))
    if settle["estimate"].notna().any():
        further = settle["estimate"].tolist()
        cells = ["" if math.isnan(amount) else words.number(amount, 2) for amount in further]
        columns.append(Column("To settle", cells, further, minor=True))
    return columns
