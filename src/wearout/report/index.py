"""The list of analyses, and the page of one that failed. Made on every run, so it needs only Jinja."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from wearout.report.rendering import render


@dataclass(frozen=True)
class Entry:
    name: str
    title: str | None
    status: Literal["ok", "failed"]
    # The answer, or why there is none.
    message: str
    verdict: str | None
    # What moved since the last run, in a sentence.
    changed: str = ""


def index_page(title: str | None, entries: Sequence[Entry]) -> str:
    return str(render("index.html", title=title or "Reliability report", entries=entries))


def failure_page(entry: Entry) -> str:
    return str(render("failure.html", title=entry.title or entry.name, entry=entry))
