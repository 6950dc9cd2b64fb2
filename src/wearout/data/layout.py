"""Finding the table among the titles, units, blank lines and totals that surround it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from wearout.data.headers import Mapped, Shape
from wearout.data.lifetime_headers import is_period
from wearout.data.limits import MAX_COLUMNS, check_size
from wearout.data.numerals import numbers
from wearout.data.table import Column, Origin, Table
from wearout.data.units import known_unit
from wearout.data.wording import named_rows, quoted
from wearout.errors import InputError

# The header must stand within this many rows of the top.
HEAD_ROWS = 100
TOTAL = re.compile(r"((grand|overall|sub) ?)?(totals?|sum|summe|gesamt|mean|average|avg)\b.{0,20}", re.I)

_FIGURE = re.compile(r"(?:[<>≤≥]=? ?)?[+-]?[.,]?\d[\d.,:/ '+-]{0,40}([eE][+-]?\d+)?")
# Any delimiter sets a figure off, since the rows may have been split at the wrong one.
_HAS_FIGURE = re.compile(rf"(^|[,;|\t]){_FIGURE.pattern}($|[,;|\t])")
_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")

Grid = Sequence[Sequence[str]]


def header_row(head: Grid, shape: Shape, mapped: Mapped) -> int:
    """The position of the header among a file's first rows, or -1 above a bare list of numbers."""
    has_figures = [bool(_HAS_FIGURE.search("|".join(row))) for row in head]
    best, most_roles = None, 0
    for position, row in enumerate(head):
        # Only a table of returns has figures, its months, among its headers.
        may_be_returns = best is None and "shipped" in shape.layout_roles and sum(map(is_period, row)) > 1
        if has_figures[position] and not may_be_returns:
            continue
        claims = shape.claims(row[:MAX_COLUMNS], mapped)
        if not shape.is_met_by(claims) or (has_figures[position] and "shipped" not in claims):
            continue
        # Of two rows as good as each other, with no data between them, the upper is a title.
        follows_title = not any(has_figures[best:position]) and not _is_units(row)
        if len(claims) > most_roles or (len(claims) == most_roles and follows_title):
            best, most_roles = position, len(claims)
    if best is not None:
        return best
    filled = [sum(map(bool, row)) for row in head]
    if max(filled, default=0) != 1 or not any(has_figures):
        return filled.index(max(filled)) if filled else 0
    first = has_figures.index(True)
    above = [position for position in range(first) if filled[position]]
    return above[-1] if above else -1


def headers_at(head: Grid, position: int, origin: Origin) -> list[str]:
    """The headers, after noting what stands above them."""
    if not any(map(any, head)):
        raise InputError(f"{origin.name}: is empty. It needs a row of headers and rows of data.")
    check_size(origin.name, 0, len(head[position]) if position >= 0 else max(map(len, head)))
    if position < 0:
        return [""] * max(map(len, head))
    origin.note_left_out(np.arange(position) + 1, "above the headers")
    if sum(any(map(_PLAIN_NUMBER.fullmatch, row)) for row in head[:position]) > 2:
        origin.warnings.append(
            f"The rows above the headers in row {position + 1} hold numbers, and were left out. "
            "If they are data, give them a file of their own."
        )
    return list(head[position])


def tidy(table: Table, shape: Shape, *, has_blank_lines: bool) -> Table:
    """The table with only its records, and a name for each column."""
    columns = [
        column if column.header else replace(column, header=f"column {position}")
        for position, column in enumerate(table.columns, 1)
        if column.header or not column.blank().all()
    ]
    if not columns:
        raise InputError(f"{table.origin.name}: is empty. It needs headers and rows of data.")
    table = replace(table, columns=tuple(columns))
    blank = _in_every_column(table, lambda column: column.blank())
    if len(columns) == 1 and not has_blank_lines:
        blank[:] = False
    elif len(columns) == 1 and shape.keeps_blank_lines:
        blank = np.logical_and.accumulate(blank[::-1])[::-1]
    table = table.leave_out(blank, "blank")
    if not any(column.is_numeric for column in table.columns):
        repeats = _in_every_column(table, lambda column: column.equal_to(column.header))
        table = _with_units(table.leave_out(repeats, "the headers again"))
    return _without_foot(table)


def _in_every_column(table: Table, test: Callable[[Column], np.ndarray]) -> np.ndarray:
    found = np.ones(len(table.rows), bool)
    # Numeric columns are the quickest to test, and one of them usually ends the search.
    for column in sorted(table.columns, key=lambda column: not column.is_numeric):
        found &= test(column)
        if not found.any():
            break
    return found


def _is_units(row: Sequence[str]) -> bool:
    filled = [text for text in row if text]
    are_units = all(
        text == "-" or known_unit(text) or re.fullmatch(r"[(\[]\D*[)\]]", text) for text in filled
    )
    # A lone "-" is a missing value.
    return bool(filled) and are_units and list(row) != ["-"]


def _with_units(table: Table) -> Table:
    """Move a row of units up into the headers."""
    if not len(table.rows) or not _is_units(units := table.texts(0)):
        return table
    columns = [
        replace(column, header=f"{column.header} ({unit.strip('()[]')})") if unit.strip("()[]-") else column
        for column, unit in zip(table.columns, units, strict=True)
    ]
    return replace(table, columns=tuple(columns)).leave_out(table.rows == table.rows[0], "units")


def _without_foot(table: Table) -> Table:
    for _ in range(HEAD_ROWS):
        if len(table.rows) < 2:
            break
        texts = table.texts(-1)
        if _is_footnote(texts):
            reason = "a footnote"
        elif _is_summary(table, texts):
            reason = "a summary of the rows above"
        else:
            break
        table = table.leave_out(table.rows == table.rows[-1], reason)
    return table


def _is_footnote(texts: Sequence[str]) -> bool:
    first, *rest = texts
    is_sentence = bool(rest) and len(re.findall(r"[^\W\d_]{2,}", first)) > 1 and len(first.split()) > 2
    return not any(rest) and (is_sentence or first.startswith(("# ", "```")))


def _is_summary(table: Table, texts: Sequence[str]) -> bool:
    """Whether the last row is a total, and not just a record with a label such as "Total"."""
    labelled = [at for at, text in enumerate(texts) if TOTAL.fullmatch(text)]
    if not labelled:
        return False
    column, label = table.columns[labelled[0]], texts[labelled[0]]
    if column.equal_to(label).sum() > 1:
        return False
    if any(map(_ends_in_sum, table.columns)):
        return True
    has_gaps = any(above and not text for above, text in zip(table.texts(0), texts, strict=True))
    if len(label.split()) < 3 and (has_gaps or _FIGURE.fullmatch(column.text(0))):
        return True
    table.origin.warnings.append(
        f"{named_rows(table.rows[-1:]).capitalize()} says {quoted(label)} but is not the sum of the rows "
        "above, so it was kept. Delete it if it is no record."
    )
    return False


def _ends_in_sum(column: Column) -> bool:
    try:
        values = numbers(column)
    except InputError:
        return False
    above = values[:-1][np.isfinite(values[:-1])]
    # Totals are often shown rounded.
    return bool(0 < values[-1] < np.inf and abs(sum(above.tolist()) - float(values[-1])) <= 1e-3 * values[-1])
