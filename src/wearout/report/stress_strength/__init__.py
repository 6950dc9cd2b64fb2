"""The page of `kind: stress_strength`."""

from wearout.pipeline.outcome import Outcome
from wearout.report.parts import Section, caveats
from wearout.report.rendering import render
from wearout.report.stress_strength import groups, sentences, tables
from wearout.report.stress_strength.findings import Findings
from wearout.report.stress_strength.plots import interference_plot

_GROUPS_PLOTTED = 2


def section(outcome: Outcome) -> Section:
    findings = Findings.of(outcome)
    return _fleet_section(findings) if findings.options.by else _single_section(findings)


def _single_section(findings: Findings) -> Section:
    warnings = findings.outcome.rows("warning")
    has_estimate = findings.groups["estimate"].notna().all()
    body = render(
        "stress_strength/single.html",
        plot=interference_plot(findings, "", "interference", "Interference") if has_estimate else None,
        caveats=caveats(warnings[~warnings["method"].isin(sentences.PROMINENT)]),
        estimates=tables.estimates(findings),
        unbiased=tables.unbiased(findings),
        unbiased_notes=sentences.unbiased_notes(findings),
        families=tables.families(findings),
        tests=tables.tests(findings),
    )
    return Section(sentences.answer(findings), body, sentences.context(findings), sentences.notices(findings))


def _fleet_section(findings: Findings) -> Section:
    riskiest = findings.groups.dropna(subset="estimate").index[:_GROUPS_PLOTTED]
    body = render(
        "stress_strength/fleet.html",
        intervals=groups.interval_figure(findings),
        groups=groups.table(findings),
        plots=[
            interference_plot(findings, label, f"group {place}", findings.named([label]))
            for place, label in enumerate(riskiest)
        ],
        caveats=groups.caveats(findings),
    )
    return Section(
        groups.answer(findings), body, groups.context(findings), sentences.coefficient_notices(findings)
    )
