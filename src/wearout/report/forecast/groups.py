"""Many series side by side, the steepest rise first."""

import numpy as np
import pandas as pd

from wearout.analyses.forecast.headline import period
from wearout.estimation.forecasting.baselines import BASELINES
from wearout.report import fleet, words
from wearout.report.fleet import Column, FleetTable
from wearout.report.forecast.findings import Findings, error_cell, shown, title
from wearout.report.forecast.sentences import expected, standing_caveats

_MOST_REFUSALS = 10


def outlook(findings: Findings) -> pd.DataFrame:
    """Each group's next forecast, with its last value and the change from it as a share."""
    series = findings.histories.series
    table = findings.forecasts.drop_duplicates("group").set_index("group")
    last = pd.Series(series.values[series.offsets[1:] - 1], findings.histories.names)
    table["last"] = last.reindex(table.index)
    table["change"] = (table["estimate"] - table["last"]) / table["last"].abs().replace(0, np.nan)
    return table.sort_values("change", ascending=False, kind="stable")


def answer(findings: Findings, outlook: pd.DataFrame) -> str:
    if outlook.empty:
        return "No group can be forecast; the caveats say why."
    rising, top = int((outlook["estimate"] > outlook["last"]).sum()), next(outlook.itertuples())
    tally = f"A rise is forecast for {rising:,} of {words.counted(len(outlook), 'group')}."
    opening = "The steepest rise is for" if top.change > 0 else "For"
    return (
        f"{tally} {opening} {findings.named([top.Index])}: after {findings.amount(words.number(top.last))}, "
        f"{expected(findings, top)} in {period(top.note)}."
    )


def context(findings: Findings) -> str:
    leads = findings.leads
    baselines, lacking = int(leads["model"].isin(list(BASELINES)).sum()), len(findings.refusals)
    return words.joined(
        f"Each group has its own back-test and model. A plain baseline leads in {baselines:,} of "
        f"{words.counted(len(leads), 'group')}."
        if len(leads)
        else "",
        f"There is no forecast for {words.counted(lacking, 'group')}; the caveats say why."
        if lacking
        else "",
    )


def caveats(findings: Findings) -> list[str]:
    refusals = list(findings.refusals.groupby(findings.refusals, sort=False))
    lines = [
        f"No forecast for {findings.named(alike.index)}: {why}" for why, alike in refusals[:_MOST_REFUSALS]
    ]
    if rest := sum(len(alike) for _, alike in refusals[_MOST_REFUSALS:]):
        lines.append(f"results.csv says why for {words.counted(rest, 'more group')}.")
    lines += [
        f"For {findings.named(alike['group'])}: {note}"
        for note, alike in findings.rows("warning").groupby("note", sort=False)
    ]
    chance = fleet.chance_caveats(len(findings.leads), findings.options.confidence)
    return [*lines, *standing_caveats(findings), *chance]


def table(findings: Findings, outlook: pd.DataFrame) -> FleetTable:
    leads, texts = findings.leads.loc[outlook.index], list(map(shown, outlook.itertuples()))
    final = findings.forecasts.drop_duplicates("group", keep="last").set_index("group").loc[outlook.index]
    horizon = findings.options.horizon
    changes = [
        f"{share:+z,.0%}".replace("-", "−") if np.isfinite(share) else "" for share in outlook["change"]
    ]
    errors = [error_cell(*pair) for pair in zip(leads["estimate"], leads["method"], strict=True)]
    furthest = [shown(row).estimate for row in final.itertuples()]
    columns = [
        Column(words.capitalised(" / ".join(findings.options.by)), outlook.index.tolist()),
        Column("Last value", list(map(words.number, outlook["last"])), outlook["last"].tolist(), minor=True),
        Column("Next period", list(map(period, outlook["note"])), outlook["at"].tolist()),
        Column("Forecast", [text.estimate for text in texts], outlook["estimate"].tolist()),
        Column(f"{findings.confidence} bounds", [text.span for text in texts], outlook["upper"].tolist()),
        Column("Change", changes, outlook["change"].tolist(), minor=True),
        *(
            [Column(f"{horizon} ahead", furthest, final["estimate"].tolist(), minor=True)]
            if horizon > 1
            else []
        ),
        Column("Model", list(map(title, leads["model"])), minor=True),
        Column("Back-test error", errors, leads["estimate"].tolist(), minor=True),
    ]
    return FleetTable(
        columns, "Ranked by the change from the last value. results.csv has every period and model."
    )
