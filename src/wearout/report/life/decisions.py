"""The answers that `horizon` and `costs` ask for, put at the head of a life page."""

from dataclasses import replace

from markupsafe import Markup

from wearout.report import words
from wearout.report.life.findings import Findings
from wearout.report.life.next_failures import forecast_section
from wearout.report.life.replacement import replacement_section
from wearout.report.parts import Section


def with_decisions(section: Section, findings: Findings) -> Section:
    asked = [(findings.options.horizon, forecast_section), (findings.options.costs, replacement_section)]
    parts = [build(findings) for option, build in asked if option]
    # A fleet's own part opens with a plot, which would seem to belong to the last question.
    heading = [Markup("<h2>How long do they last?</h2>")] if parts and findings.options.by else []
    return replace(
        section,
        answer=words.joined(section.answer, *(part.answer for part in parts)),
        body=Markup().join([*(part.body for part in parts), *heading, section.body]),
        notices=[*section.notices, *(notice for part in parts for notice in part.notices)],
    )
