"""The page of `kind: rate`."""

from wearout.pipeline.outcome import Outcome
from wearout.report.parts import Notice, Section, caveats
from wearout.report.rate import group_sentences, groups, plots, sentences, tables
from wearout.report.rate.findings import Findings
from wearout.report.rendering import render
from wearout.report.words import joined

# The warnings that a reader must see before using the answer, and their headings.
_PROMINENT = {"stopping_inferred": "Check the stopping rule.", "unequal_rates": "Pool with care."}


def section(outcome: Outcome) -> Section:
    findings = Findings.of(outcome)
    return _fleet_section(findings) if findings.options.by else _pooled_section(findings)


def _pooled_section(findings: Findings) -> Section:
    warnings = findings.rows("warning", group="")
    has_groups = len(findings.groups) > 1
    body = render(
        "rate/pooled.html",
        forest=groups.forest_plot(findings) if has_groups else None,
        groups=groups.table(findings) if has_groups else None,
        equal_rates=sentences.equal_rates(findings),
        confidence=plots.confidence_plot(findings),
        power=plots.power_plot(findings),
        caveats=caveats(warnings[~warnings["method"].isin(_PROMINENT)]) + group_sentences.caveats(findings),
        plan=tables.plan(findings),
        estimates=tables.estimates(findings),
        omissions=tables.omissions(findings),
        alternatives=tables.alternatives(findings),
        tests=tables.tests(findings),
        disagreement=sentences.disagreement(findings),
        powers=tables.powers(findings),
    )
    return Section(
        joined(sentences.answer(findings), group_sentences.exceptions(findings) if has_groups else ""),
        body,
        sentences.context(findings),
        _notices(findings, list(_PROMINENT)),
    )


def _fleet_section(findings: Findings) -> Section:
    body = render(
        "rate/fleet.html",
        forest=groups.forest_plot(findings),
        groups=groups.table(findings),
        caveats=group_sentences.caveats(findings),
    )
    return Section(
        group_sentences.answer(findings),
        body,
        group_sentences.context(findings),
        _notices(findings, ["stopping_inferred"]),
    )


def _notices(findings: Findings, codes: list[str]) -> list[Notice]:
    return [
        Notice(_PROMINENT[code], text)
        for code in codes
        for text in caveats(findings.rows("warning", method=code))
    ]
