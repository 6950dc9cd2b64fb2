"""The page of `kind: regression`."""

from wearout.pipeline.outcome import Outcome
from wearout.report.parts import Section
from wearout.report.regression import checks, groups, influence, plots, sentences, tables
from wearout.report.regression.findings import Findings
from wearout.report.rendering import render


def section(outcome: Outcome) -> Section:
    findings = Findings.of(outcome)
    return _fleet_section(findings) if findings.options.by else _single_section(findings)


def _single_section(findings: Findings) -> Section:
    body = render(
        "regression/single.html",
        stress_plots=plots.stress_plots(findings),
        caveats=sentences.caveats(findings),
        at_use=tables.at_use(findings),
        acceleration=tables.acceleration(findings),
        coefficients=tables.coefficients(findings, findings.options.family),
        splines=tables.splines(findings),
        other_intervals=tables.other_intervals(findings),
        effect_plots=plots.effect_plots(findings),
        has_splines=bool(findings.options.smooth),
        envelopes=plots.envelope_plots(findings),
        tests=checks.tests(findings),
        shapes=checks.shapes(findings),
        families=checks.families(findings),
        gaussian=tables.coefficients(findings, "normal"),
        residual_plots=influence.residual_plots(findings),
        leaders=influence.leaders(findings),
        without=influence.without(findings),
        by_scheme=influence.by_scheme(findings),
        influence_plots=influence.index_plots(findings),
    )
    return Section(sentences.answer(findings), body, sentences.context(findings), sentences.notices(findings))


def _fleet_section(findings: Findings) -> Section:
    body = render(
        "regression/fleet.html",
        intervals=groups.interval_figure(findings),
        groups=groups.table(findings),
        caveats=groups.caveats(findings),
        leaders=influence.leaders(findings),
    )
    return Section(groups.answer(findings), body, groups.context(findings))
