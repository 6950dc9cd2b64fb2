"""The page of `kind: closeness`."""

from wearout.pipeline.outcome import Outcome
from wearout.report.closeness import groups, plots, sentences, tables
from wearout.report.closeness.findings import Findings
from wearout.report.parts import Notice, Section, caveats
from wearout.report.rendering import render


def section(outcome: Outcome) -> Section:
    findings = Findings.of(outcome)
    return _fleet_section(findings) if findings.options.by else _single_section(findings)


def _single_section(findings: Findings) -> Section:
    body = render(
        "closeness/single.html",
        plots=plots.figures(findings),
        caveats=sentences.caveats(findings),
        duels=tables.duels(findings),
        ranking=tables.ranking(findings),
        estimates=tables.estimates(findings),
        tests=tables.tests(findings),
        records=tables.records(findings),
        runs=tables.runs(findings),
    )
    notices = [Notice("Poor fit.", text) for text in caveats(findings.outcome.results)]
    return Section(sentences.answer(findings), body, sentences.context(findings), notices)


def _fleet_section(findings: Findings) -> Section:
    body = render(
        "closeness/fleet.html",
        groups=groups.table(findings),
        caveats=[*groups.caveats(findings), *sentences.caveats(findings)],
    )
    return Section(groups.answer(findings), body, sentences.context(findings))
