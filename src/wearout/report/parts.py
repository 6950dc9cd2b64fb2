"""What a kind builds its section from. A table or figure renders itself: `{{ table }}`."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd
from markupsafe import Markup

from wearout.pipeline.outcome import Outcome
from wearout.report.rendering import render
from wearout.results import MET, NOT_MET, UNDECIDED

VERDICT_SENTENCES = {
    MET: "Requirement met.",
    NOT_MET: "Requirement not met.",
    UNDECIDED: "Requirement not shown.",
}


@dataclass(frozen=True)
class Notice:
    """Something that the reader must see before using the answer."""

    heading: str
    text: str


@dataclass(frozen=True)
class Section:
    """What `section(outcome)` in a kind's package returns."""

    # Plain sentences that stand alone in an email.
    answer: str
    body: Markup
    # Further sentences, under the answer.
    context: str = ""
    notices: Sequence[Notice] = ()


@dataclass(frozen=True)
class Table:
    """Cells are ready text. A column that is empty throughout is left out."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    # These are set left; the others hold numbers.
    text_columns: Sequence[int] = (0,)
    note: str = ""

    def __bool__(self) -> bool:
        return bool(self.rows)

    def __html__(self) -> Markup:
        filled = [column for column in range(len(self.headers)) if any(row[column] for row in self.rows)]
        return render("table.html", table=self, columns=filled)


@dataclass(frozen=True)
class Key:
    """One entry of a figure's legend."""

    label: str
    # "line", "dashed", "dotted", "band", "dot", "diamond" or "triangle".
    mark: str
    colour: str


@dataclass(frozen=True)
class Figure:
    """A plot. Its title, legend and caption are HTML, so that they wrap on a phone."""

    title: str
    svg: Markup
    keys: Sequence[Key] = ()
    caption: str = ""

    def __html__(self) -> Markup:
        return render("figure.html", figure=self)


def time_unit(outcome: Outcome) -> str:
    """The unit from the options, or else from the file. Empty if neither names one."""
    return outcome.options.unit or (outcome.dataset.reading.unit if outcome.dataset else None) or ""


def caveats(results: pd.DataFrame) -> list[str]:
    """The sentences of the "warning" rows."""
    return list(results.loc[results["quantity"] == "warning", "note"].unique())
