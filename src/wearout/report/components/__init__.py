"""The page of `kind: components`."""

from wearout.pipeline.outcome import Outcome
from wearout.report.components import groups, plots, sentences, tables
from wearout.report.components.findings import Findings
from wearout.report.parts import Section, caveats
from wearout.report.rendering import render


def section(outcome: Outcome) -> Section:
    findings = Findings.of(outcome)
    return _fleet_section(findings) if findings.options.by else _single_section(findings)


def _single_section(findings: Findings) -> Section:
    warnings = findings.rows("warning")
    has_estimate = findings.groups["estimate"].notna().all()
    body = render(
        "components/single.html",
        outliers=sentences.outliers(findings),
        tuning_plots=plots.tuning_plots(findings),
        discounted=tables.discounted(findings),
        caveats=caveats(warnings[~warnings["method"].isin(sentences.PROMINENT)])
        + sentences.omissions(findings),
        estimates=tables.estimates(findings),
        alternatives=tables.alternatives(findings),
        reliability=plots.reliability_plot(findings) if has_estimate else None,
        tests=tables.tests(findings),
        signature=tables.signature(findings),
    )
    return Section(sentences.answer(findings), body, sentences.context(findings), sentences.notices(findings))


def _fleet_section(findings: Findings) -> Section:
    body = render(
        "components/fleet.html",
        intervals=groups.interval_figure(findings),
        groups=groups.table(findings),
        discounted=tables.discounted(findings),
        caveats=groups.caveats(findings),
        signature=tables.signature(findings),
    )
    return Section(groups.answer(findings), body, groups.context(findings))
