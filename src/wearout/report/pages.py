"""The page of one analysis: its kind's section, inside the parts that every kind shares."""

from dataclasses import dataclass
from importlib import import_module

from markupsafe import Markup

from wearout.pipeline.outcome import Outcome
from wearout.report.parts import Section
from wearout.report.rendering import render
from wearout.results import overall_verdict


@dataclass(frozen=True)
class Page:
    html: str
    # One line of plain text, for the terminal, the index and summary.json.
    answer: str


def analysis_page(outcome: Outcome, changes_html: Markup | None = None) -> Page:
    section: Section = import_module(f"wearout.report.{outcome.kind.name}").section(outcome)
    html = render(
        "analysis.html",
        title=outcome.options.title or outcome.name,
        section=section,
        verdict=overall_verdict(outcome.results),
        changes=changes_html,
        reading=outcome.dataset.reading if outcome.dataset else None,
        data_version=outcome.data_version,
    )
    return Page(str(html), " ".join(section.answer.split()))
