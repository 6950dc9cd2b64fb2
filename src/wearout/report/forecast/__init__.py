"""The page of `kind: forecast`."""

from wearout.pipeline.outcome import Outcome
from wearout.report.forecast import groups, plots, sentences, tables
from wearout.report.forecast.findings import Findings
from wearout.report.parts import Section
from wearout.report.rendering import render

_GROUPS_PLOTTED = 4


def section(outcome: Outcome) -> Section:
    findings = Findings.of(outcome)
    return _fleet_section(findings) if findings.options.by else _single_section(findings)


def _single_section(findings: Findings) -> Section:
    if findings.leads.empty:
        return Section(
            f"There is no forecast: {findings.refusals.iloc[0]}", render("caveats.html", caveats=[])
        )
    body = render(
        "forecast/single.html",
        history=plots.history_plot(findings, "", "history", "History and forecast"),
        forecasts=tables.forecasts(findings),
        caveats=sentences.caveats(findings),
        ranking=tables.ranking(findings),
        orders=plots.order_plot(findings),
        details={
            "Every model’s forecast": tables.paths(findings, ["forecast"]),
            "Back-test error at each step ahead": tables.backtest(findings),
            "Fitted values": tables.paths(findings, ["fitted", "prediction"]),
            "Error in each period": tables.pointwise_errors(findings),
            "Parameters": tables.parameters(findings),
        },
    )
    return Section(sentences.answer(findings), body, sentences.context(findings), sentences.notices(findings))


def _fleet_section(findings: Findings) -> Section:
    outlook = groups.outlook(findings)
    body = render(
        "forecast/fleet.html",
        groups=groups.table(findings, outlook) if len(outlook) else None,
        plots=[
            plots.history_plot(findings, label, f"group {place}", findings.named([label]))
            for place, label in enumerate(outlook.index[:_GROUPS_PLOTTED])
        ],
        caveats=groups.caveats(findings),
    )
    return Section(groups.answer(findings, outlook), body, groups.context(findings))
