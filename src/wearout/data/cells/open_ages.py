"""Ages that carry their own status: 1200+, Minitab's start and end with *, Weibull++'s last inspection."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearout.data.cells.dates import are_serials
from wearout.data.cells.numerals import amounts, numbers
from wearout.data.cells.statuses import FAILED, INTERVAL, LEFT, SUSPENDED
from wearout.data.columns.headers import base_words
from wearout.data.columns.roles import Fields
from wearout.data.formats.table import Column, matching
from wearout.data.wording import quoted
from wearout.errors import InputError

_MARKS = {SUSPENDED: r"^(?:>=?|≥) ?([\d.,].*)$|^(.*\d) ?\+$", LEFT: r"^(?:<=?|≤) ?([\d.,].*)$()"}
_YEARS = (1950, 2100)


def without_marks(column: Column) -> tuple[Column, np.ndarray | None]:
    """The column with 1200 for 1200+, >1200 and <1200, and the statuses that any such marks give."""
    if column.is_numeric:
        return column, None
    codes, words = column.distinct
    if not matching(words, r"^[<>≤≥]|\+$").any():
        return column, None
    status = np.full(len(words), FAILED, np.int8)
    for meaning, pattern in _MARKS.items():
        status[matching(words, pattern)] = meaning
        words = pc.replace_substring_regex(words, pattern, r"\1\2")
    column.origin.notes.append(
        f"Under {quoted(column.header)}, an age with + or > was read as not failed by then"
        f"{', and one with < as failed before then' if (status == LEFT).any() else ''}."
    )
    return replace(column, cells=pa.chunked_array([words.take(codes)])), status[codes]


def merged(column: Column, marked: np.ndarray, stated: np.ndarray) -> np.ndarray:
    """The statuses of a file that has both marks and a status column."""
    column.refuse(
        (marked != FAILED) & (marked != stated) & ~((marked == LEFT) & (stated == FAILED)),
        "the mark in {cell} contradicts the row's status. Correct one of them.",
    )
    return np.where(marked == FAILED, stated, marked)


def has_open_limits(fields: Fields) -> bool:
    """Whether two columns hold the ages between which units failed. If so, they become time and time_end."""
    if "status" in fields:
        return False
    if "time" in fields:
        return "time_end" in fields and any(_has_star(fields[role]) for role in ("time", "time_end"))
    if "end" not in fields:
        return False
    start, end = (fields.table.columns[fields.positions[role]] for role in ("start", "end"))
    if not _are_ages(start, end):
        return False
    counted_by = fields.table.headers[fields.positions["count"]] if "count" in fields else ""
    is_plain = _has_star(start) or _has_star(end) or re.match("lower|left", base_words(start.header))
    if not is_plain and not counted_by and "failures" not in fields:
        return False
    if not is_plain and counted_by and not base_words(counted_by).startswith("freq"):
        fields.origin.warnings.append(
            f"{quoted(start.header)} and {quoted(end.header)} were read as the ages between which units "
            "failed. If they are meter readings, give their difference as the time."
        )
    fields.positions["time"] = fields.positions.pop("start")
    fields.positions["time_end"] = fields.positions.pop("end")
    return True


def _has_star(column: Column) -> bool:
    return not column.is_numeric and bool(column.equal_to("*").any())


def _are_ages(start: Column, end: Column) -> bool:
    if any("date" in base_words(column.header).split() for column in (start, end)):
        return False
    # A few cells are enough to tell dates from numbers. A stray word among ages is refused later, by its row.
    if any(re.search(r"\d[-/:]\d|\d\.\d+\.\d{4}|^(19|20)\d{6}$", word) for word in start.some_words(5)):
        return False
    try:
        values = np.concatenate([numbers(start), numbers(end)])
    except InputError:
        if _has_star(start):
            raise
        return False
    given = values[~np.isnan(values)]
    are_years = ((given >= _YEARS[0]) & (given <= _YEARS[1])).all()
    return _has_star(start) or _has_star(end) or not (are_years or are_serials(given).all())


def between_limits(fields: Fields) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Time, status and time_end. No start is a failure before the end, and no end is a suspension."""
    start, end = amounts(fields["time"], required=False), numbers(fields["time_end"])
    no_start, no_end = np.isnan(start), np.isnan(end) | (end == np.inf)
    fields["time"].refuse(no_start & no_end, "the row has neither a start nor an end. Give one of them.")
    fields["time_end"].refuse(end < 0, "{cell} is negative. Correct it, or delete the row.")
    status = np.select([no_start, no_end], [LEFT, SUSPENDED], INTERVAL).astype(np.int8)
    fields.origin.notes.append(
        "Units failed between their start and their end. Those without an end were read as suspended at "
        "the start, and those without a start as failed before the end."
    )
    return np.where(no_start, end, start), status, np.where(status == INTERVAL, end, np.nan)


def since_inspection(fields: Fields, time: np.ndarray, status: np.ndarray) -> np.ndarray:
    """Make intervals of the failures that were last seen working before their time. Returns time_end."""
    column = fields["last_inspected"]
    seen = amounts(column, required=False)
    column.refuse(seen > time, "{cell} is after the row's end time. Correct one of them.")
    is_interval = (status == FAILED) & (seen < time)
    time_end = np.where(is_interval, time, np.nan)
    time[is_interval], status[is_interval] = seen[is_interval], INTERVAL
    fields.origin.notes.append(f"Failures came between {quoted(column.header)} and their end time.")
    return time_end
