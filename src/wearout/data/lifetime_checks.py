"""The rules that a row's ages must keep among themselves."""

import numpy as np

from wearout.data.cells.statuses import FAILED, INTERVAL, LEFT, SUSPENDED
from wearout.data.columns.roles import Fields
from wearout.data.wording import named_rows


def settle_intervals(
    fields: Fields, time: np.ndarray, status: np.ndarray, time_end: np.ndarray | None, present: np.ndarray
) -> None:
    """Check the ends, make a failure of an interval without width, and clear the ends of other rows."""
    is_interval = (status == INTERVAL) & present
    if time_end is None:
        if is_interval.any():
            fields["status"].refuse(
                is_interval,
                "an interval needs its end. Add a time_end column, or `columns: {time_end: ...}`.",
            )
        return
    column = fields["time_end"]
    column.refuse(
        is_interval & ~np.isfinite(time_end),
        "an interval needs a finite end. Fill it in, or mark the row suspended if the unit has not failed.",
    )
    column.refuse(
        is_interval & (time_end < time), "{cell} is before the interval's start. Swap or correct them."
    )
    says_nothing = np.isnan(time_end) | (time_end == time) | ((status == SUSPENDED) & (time_end == np.inf))
    column.refuse(
        present & ~is_interval & ~says_nothing,
        "{cell} is an end, but the row is no interval. Empty the cell, or make the status interval.",
    )
    if (exact := is_interval & (time_end == time)).any():
        status[exact] = FAILED
        fields.origin.notes.append(
            f"Equal ends were read as a failure at that time: {named_rows(column.rows[exact])}."
        )
    time_end[status != INTERVAL] = np.nan


def refuse_failures_at_zero(
    fields: Fields, time: np.ndarray, status: np.ndarray, present: np.ndarray, problem: str
) -> None:
    if (at_zero := time == 0).any():
        fields["time" if "time" in fields else "end"].refuse(
            at_zero & present & ((status == FAILED) | (status == LEFT)),
            problem,
        )


def check_entry(
    fields: Fields, time: np.ndarray, status: np.ndarray, entry: np.ndarray, present: np.ndarray
) -> None:
    column = fields["entry"]
    column.refuse(
        present & (entry > time),
        "{cell} is after the row's time. Both are ages since new, "
        "and entry is the age when observation began.",
    )
    at_entry = present & (entry == time)
    column.refuse(
        at_entry & (status == LEFT),
        "{cell} leaves no time to fail in: a left row fails between its entry and its time. "
        "Correct one of them.",
    )
    if (at_once := at_entry & (status == FAILED)).any():
        fields.origin.notes.append(
            "A failure at its entry age was read as coming just after entry: "
            f"{named_rows(column.rows[at_once])}."
        )
