"""The parts of a page with many groups: a table that sorts and searches, and sentences that tally."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd
from markupsafe import Markup, escape

from wearout.report import words
from wearout.report.rendering import render
from wearout.results import MET, NOT_MET, UNDECIDED

# Worst first.
VERDICT_ORDER = {NOT_MET: 0, UNDECIDED: 1, MET: 2}
# A browser takes seconds to lay out 10,000 rows, so the rest wait for a search or a click.
ROWS_SHOWN = 50
_GROUPS_NAMED = 3


@dataclass(frozen=True)
class Column:
    header: str
    cells: Sequence[str]
    # The numbers that it sorts by. Without them it is text.
    order: Sequence[float] | None = None
    # Left out on a phone.
    minor: bool = False


@dataclass(frozen=True)
class FleetTable:
    """One row for each group. The page's search box, "search.html", filters every such table."""

    columns: Sequence[Column]
    note: str = ""

    def __html__(self) -> Markup:
        # Joined here because a template loop over 100,000 cells is slow.
        rows = [Markup("".join(cells)) for cells in zip(*map(_cells, self.columns), strict=True)]
        return render("fleet_table.html", table=self, rows=rows, shown=ROWS_SHOWN)


def label_column(labels: pd.Index, by: Sequence[str]) -> Column:
    return Column(words.capitalised(" / ".join(by) or "group"), labels.tolist())


def bounded_columns(
    rows: pd.DataFrame, shown: Sequence[words.Bounded], header: str, bounds_header: str
) -> list[Column]:
    """Estimates and their bounds, which `shown` has as text."""
    spans = [text.span if text.between or text.estimate != words.MISSING else "" for text in shown]
    return [
        Column(header, [text.estimate for text in shown], rows["estimate"].tolist()),
        Column(words.capitalised(bounds_header), spans, rows["lower"].tolist()),
    ]


def bounds_name(confidence: str, *, judged: bool) -> str:
    return f"{'one-sided ' if judged else ''}{confidence} bounds"


def ranking_note(*, judged: bool) -> str:
    return f"Ranked by {'verdict, then by ' if judged else ''}estimate."


def count_column(header: str, counts: pd.Series, *, minor: bool = False) -> Column:
    return Column(header, [words.fixed(count, 0) for count in counts], counts.tolist(), minor)


def verdict_column(verdicts: pd.Series) -> Column:
    badges = {verdict: render("badge.html", verdict=verdict) for verdict in verdicts.unique()}
    return Column("Verdict", [badges[verdict] for verdict in verdicts], verdicts.map(VERDICT_ORDER).tolist())


def verdict_sentence(verdicts: pd.Series) -> str:
    """Such as "Requirement not met by 2 of 40 groups, not shown for 8 and met by 30."."""
    phrases = {NOT_MET: "not met by", UNDECIDED: "not shown for", MET: "met by"}
    counts = verdicts.value_counts()
    tally = [f"{phrase} {counts[verdict]:,}" for verdict, phrase in phrases.items() if verdict in counts]
    if not tally:
        return ""
    tally[0] += f" of {words.counted(len(verdicts), 'group')}"
    return f"Requirement {words.listed(tally)}."


def group_name(label: str, by: Sequence[str]) -> str:
    """A label such as 220 or B needs its column's name to make sense in a sentence."""
    speaks = len(label) > 2 and any(letter.isalpha() for letter in label)
    return label if speaks else f"{' / '.join(by) or 'group'} {label}"


def named(labels: pd.Index, by: Sequence[str]) -> str:
    """A few groups by name, or else their number."""
    if len(labels) <= _GROUPS_NAMED:
        return words.listed([group_name(label, by) for label in labels])
    return words.counted(len(labels), "group")


def warning_caveats(warnings: pd.DataFrame, meanings: Mapping[str, str], by: Sequence[str]) -> list[str]:
    """One for each kind of warning. `meanings` stands in for notes that differ from group to group."""
    return [
        f"For {named(pd.Index(alike['group']), by)}: {meanings.get(str(code), alike['note'].iloc[0])}"
        for code, alike in warnings.groupby("method", sort=False)
    ]


def chance_caveats(groups: int, confidence: float, *, one_sided: bool = False) -> list[str]:
    """Empty where the groups are too few for any bound to be expected to miss."""
    misses = groups * (1 - confidence)
    caveat = (
        f"Each group’s bounds hold with {words.given_percent(confidence)} confidence on their own. Among "
        f"{groups:,} groups about {misses:,.0f} will miss{' on each side' if one_sided else ''}, "
        "and the top of the ranking owes something to chance."
    )
    return [caveat] if misses >= 1 else []


def _cells(column: Column) -> list[str]:
    """HTML lets a cell go without its closing tag, which would be a tenth of a large page."""
    classes = " ".join(["text"] * (column.order is None) + ["minor"] * column.minor)
    opening = f'<td class="{classes}"' if classes else "<td"
    if column.order is None:
        return [f"{opening}>{escape(cell)}" for cell in column.cells]
    # A cell that is already its own number need not carry it twice.
    return [
        f"{opening}>{cell}" if cell == order else f'{opening} data-order="{order}">{escape(cell)}'
        for cell, order in zip(column.cells, (f"{value:.9g}" for value in column.order), strict=True)
    ]
