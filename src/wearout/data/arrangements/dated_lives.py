"""Lifetimes that are given as dates."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearout.data.cells.dates import dates, days_between
from wearout.data.cells.statuses import FAILED, SUSPENDED
from wearout.data.columns.roles import Fields
from wearout.data.formats.table import Column, matching
from wearout.data.wording import named_rows, quoted

_STILL_RUNNING = r"(?i)^((still )?(running|in service|working|operating)|active|not failed|0+([-./]0+){0,2})$"


def without_open_words(ends: Column) -> Column:
    """The column with an empty cell for "running" and for 0000-00-00."""
    if pa.types.is_temporal(ends.cells.type):
        return ends
    codes, words = ends.distinct
    if not (is_open := matching(words, _STILL_RUNNING)).any():
        return ends
    ends.origin.notes.append(
        f"Under {quoted(ends.header)}, {quoted(words.filter(is_open)[0].as_py())} was read as no date."
    )
    return replace(ends, cells=pa.chunked_array([pc.if_else(is_open, "", words).take(codes)]), stored=None)


def lives_from_dates(
    fields: Fields, stated: Callable[[], np.ndarray | None]
) -> tuple[np.ndarray, np.ndarray]:
    """Ages in days, and statuses, from the dates on which units entered and left service.

    `stated` gives the file's own statuses. It looks among the unused columns, so it is called late.
    """
    starts, as_of, order = fields["start"], fields.options.as_of, fields.options.date_order
    is_removed = np.zeros(len(starts.rows), bool)
    if "end" in fields and "suspension_date" in fields:
        ends, removals = (without_open_words(fields[role]) for role in ("end", "suspension_date"))
        start, end, removal = dates([starts, ends, removals], order)
        is_removed = np.isnat(end) & ~np.isnat(removal)
        removals.refuse(is_removed & (removal < start), "{cell} is before the start. Correct it.")
        end = np.where(is_removed, removal, end)
        fields.origin.notes.append(f"A date under {quoted(removals.header)} alone is not a failure.")
    elif "end" in fields:
        ends = without_open_words(fields["end"])
        start, end = dates([starts, ends], order)
    else:
        ends, (start,) = starts, dates([starts], order)
        end = np.full_like(start, np.datetime64("NaT"))
    starts.refuse(np.isnat(start), "{cell} gives no date. Fill it in, or delete the row.")
    ends.refuse(end < start, "{cell} is before the start. Correct it, or check `date_order`.")
    running = np.isnat(end)
    status = stated()
    if status is None:
        status = np.where(running | is_removed, SUSPENDED, FAILED).astype(np.int8)
        fields.origin.notes.append(f"A date under {quoted(ends.header)} was read as a failure.")
    ends.refuse(running & (status != SUSPENDED), "a unit that failed needs a date. Fill it in.")
    if as_of is None:
        ends.refuse(
            running,
            "a unit that is still running has no age yet. Give the date of the data: `as_of: YYYY-MM-DD`.",
        )
    elif running.any():
        day = np.datetime64(as_of)
        starts.refuse(
            running & (start >= day + 1), f"{{cell}} is after `as_of`, {as_of}. Correct one of them."
        )
        if (later := end >= day + 1).any():
            fields.origin.warnings.append(
                f"The end in {named_rows(ends.rows[later])} is after `as_of`, {as_of}. If the data is newer "
                "than that, the running units are older than they were taken to be: move `as_of`."
            )
        end = np.where(running, np.maximum(day, start), end)
        fields.origin.notes.append(f"Units without an end were still running on {as_of}.")
    fields.unit = "days"
    return days_between(start, end), status
