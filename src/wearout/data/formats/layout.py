"""Finding the table among the titles, units, blank lines and totals that surround it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from wearout.data.columns.headers import Mapped, Shape
from wearout.data.columns.lifetime_headers import is_period
from wearout.data.formats.summaries import FIGURE, without_summaries
from wearout.data.formats.table import Column, Origin, Table
from wearout.data.limits import MAX_COLUMNS, check_size
from wearout.data.units import known_unit
from wearout.errors import InputError

# The header must stand within this many rows of the top.
HEAD_ROWS = 100

# Any delimiter sets a figure off, since the rows may have been split at the wrong one.
_HAS_FIGURE = re.compile(rf"(^|[,;|\t]){FIGURE.pattern}($|[,;|\t])")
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
        if len(table.rows) and all(re.fullmatch(r"[-=_]{3,}", text) for text in table.texts(0)):
            table = table.leave_out(table.rows == table.rows[0], "a rule under the headers")
    return without_summaries(table, is_typed=has_blank_lines)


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
