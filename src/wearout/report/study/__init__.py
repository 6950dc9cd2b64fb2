"""The page of `kind: study`."""

from wearout.pipeline.outcome import Outcome
from wearout.report.parts import Section
from wearout.report.rendering import render
from wearout.report.study import design, plots, sentences, sizing, tables
from wearout.report.study.findings import Findings
from wearout.report.words import joined


def section(outcome: Outcome) -> Section:
    findings = Findings.of(outcome)
    first, *others = tables.topics(findings)
    body = render(
        "study/page.html",
        plots=plots.figures(findings),
        first=first,
        others=others,
        design=design.table(findings),
        caveats=design.caveats(findings),
    )
    answer = joined(sentences.answer(findings), sizing.answer(findings))
    return Section(
        answer, body, joined(design.summary(findings), sentences.error(findings)), sentences.notices(findings)
    )
