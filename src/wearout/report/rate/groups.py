"""The groups side by side: the forest plot and the table."""

import math

import pandas as pd

from wearout.report import fleet, forest, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.parts import Figure
from wearout.report.rate.findings import Findings, summed


def forest_plot(findings: Findings) -> Figure | None:
    bounded = findings.groups.dropna(subset="lower")
    if bounded.empty:
        return None
    shows_all = len(bounded) <= forest.MOST_PLOTTED
    # Labels are often periods, whose order shows a trend. The table has the ranking.
    plotted = (
        bounded.sort_index() if shows_all and not findings.options.by else bounded.head(forest.MOST_PLOTTED)
    )
    title = "The groups side by side" if shows_all else f"The {len(plotted)} riskiest groups"
    if not findings.options.by:
        plotted = pd.concat([plotted, findings.answers.loc[[""]].set_axis(["All pooled"])])
    svg = forest.interval_plot("forest", plotted, x_title=findings.mtbf_header, threshold=findings.threshold)
    caption = words.joined(
        f"Estimates with their {findings.bounds_name}. A line that ends in an arrow runs off the plot.",
        "A line without a dot had no failures." if plotted["estimate"].isna().any() else "",
    )
    return Figure(title, svg, forest.verdict_keys(plotted["verdict"]), caption)


def table(findings: Findings) -> FleetTable:
    groups = findings.groups
    shown = [findings.shown(row) for row in groups.itertuples()]
    exposures = groups["exposure"].tolist()
    columns = [
        fleet.label_column(groups.index, findings.options.by),
        *([fleet.verdict_column(groups["verdict"])] if findings.threshold else []),
        fleet.count_column("Failures", groups["failures"], minor=findings.threshold is not None),
        Column("Exposure", [*map(summed, exposures)], exposures, minor=True),
        *fleet.bounded_columns(groups, shown, findings.mtbf_header, findings.bounds_name),
        *_optional_columns(findings),
    ]
    note = f"{fleet.ranking_note(judged=bool(findings.threshold))} Bounds are rounded outward."
    if findings.threshold:
        note += f" Each of the two holds with {findings.confidence} confidence on its own."
    if findings.options.rate:
        note += " The p-value tests the specified rate."
    if len(findings.rows("exposure_to_settle")):
        note += " “To settle” is the further exposure that would give a verdict at the group’s rate so far."
    return FleetTable(columns, note)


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
        columns.append(Column("p-value", cells, p_values, minor=True))
    if settle["estimate"].notna().any():
        further = settle["estimate"].tolist()
        cells = ["" if math.isnan(amount) else words.number(amount, 2) for amount in further]
        columns.append(Column("To settle", cells, further, minor=True))
    return columns
