"""The lifetimes shape: a row for each unit, or for each count of like units.

Besides the columns of every Dataset, the records have "time" and "status" (categories STATUSES) and, only
where some row departs from the default, "count" (1), "time_end" (NaN), "entry" (0) and "id" ("").
The reader of `life` adds "mode" ("").

All numbers are finite and counts are whole, from 1. Failed and left rows have time > 0. Interval rows, and
only they, have time_end > time. entry <= time, and entry < time on left rows.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from wearout.data.arrangements.dated_lives import lives_from_dates
from wearout.data.arrangements.two_columns import two_counts, two_lists
from wearout.data.assembly import assemble, place_of, with_warnings
from wearout.data.cells.modes import split_by_mode
from wearout.data.cells.numerals import amounts, counts, numbers
from wearout.data.cells.open_ages import (
    between_limits,
    has_open_limits,
    merged,
    since_inspection,
    without_marks,
)
from wearout.data.cells.status_search import (
    find_status,
    warn_if_named_for_survivors,
    warn_of_other_suspensions,
)
from wearout.data.cells.statuses import FAILED, INTERVAL, STATUSES, SUSPENDED, read_statuses
from wearout.data.columns.roles import Fields
from wearout.data.columns.shapes import LIFETIMES
from wearout.data.dataset import Dataset, Source
from wearout.data.lifetime_checks import check_entry, refuse_failures_at_zero, settle_intervals
from wearout.data.options import ReadOptions
from wearout.data.recognition import has_shape
from wearout.data.shortcuts import are_distinct
from wearout.data.wording import counted, named_rows, quoted

_STATUS = pd.CategoricalDtype(STATUSES)
_FAILURE_AT_ZERO = (
    "a failure at time zero. No estimate exists with such rows, since a life distribution gives them no "
    "chance. If the units were dead on arrival, delete the rows and report their share apart. If they "
    "failed before a first check, give the time of that check with the status left."
)


def recognises(source: Source) -> bool:
    return has_shape(source, LIFETIMES)


def read(data: Sequence[Source] | pd.DataFrame, options: ReadOptions) -> Dataset:
    return with_doubts(assemble(data, options, LIFETIMES, parse), options)


def with_doubts(dataset: Dataset, options: ReadOptions) -> Dataset:
    repeats = [] if dataset.ids_differ else repeated_ids(dataset.records)
    return with_warnings(dataset, [*repeats, *split_by_mode(options)])


def parse(fields: Fields, *, at_zero: str = _FAILURE_AT_ZERO, given: int | None = None) -> pd.DataFrame:
    """`given` is the status of every row, where the caller knows it."""
    if "shipped" in fields:
        from wearout.data.arrangements.nevada import shipments_and_returns

        fields.implied |= {"status", "count", "time_end"}
        return shipments_and_returns(fields)
    if "suspension_time" in fields:
        fields.implied.add("status")
        return two_lists(fields, lambda side, status: parse(side, at_zero=at_zero, given=status))
    is_bounded = given is None and has_open_limits(fields)
    # The optional columns come before the status, whose search looks among the columns that are left.
    optional, removed = _optional_columns(fields)
    time, status = _lives(fields, optional, given, is_bounded=is_bounded)

    # A row that stands for no units is not held to the rules.
    present = optional["count"] > 0 if "count" in optional else np.ones(len(time), bool)
    if "last_inspected" not in fields:
        settle_intervals(fields, time, status, optional.get("time_end"), present)
    refuse_failures_at_zero(fields, time, status, present, at_zero)
    if "entry" in optional:
        check_entry(fields, time, status, optional["entry"], present)

    categories = pd.Categorical.from_codes(status, dtype=_STATUS, validate=False)
    records = pd.DataFrame({"time": time, "status": categories, **optional}, copy=False)
    if removed is not None and removed.any():
        records = _with_withdrawals(records, removed)
        fields.origin.notes.append("Removed units were added as suspensions, at the time of their row.")
    if not present.all():
        is_empty = ~present if removed is None else ~present & (removed == 0)
        fields.origin.note_left_out(fields.table.rows[is_empty], "a count of 0")
        records = records[records["count"] > 0]
    return records


def _lives(
    fields: Fields, optional: dict[str, Any], given: int | None, *, is_bounded: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Each row's time and status. A layout that gives intervals adds their ends to `optional`."""
    stated = None if given is None else np.full(len(fields.table.rows), given, np.int8)
    if "time" not in fields:
        return lives_from_dates(fields, lambda: _stated_statuses(fields) if stated is None else stated)
    fields.settle_unit("time", "time_end", "entry", "last_inspected")
    if is_bounded:
        fields.implied.add("status")
        time, status, optional["time_end"] = between_limits(fields)
        return time, status
    column, marked = without_marks(fields["time"])
    time = amounts(column)
    if marked is not None:
        fields.implied.add("status")
        stated = _stated_statuses(fields) if "status" in fields else stated
        status = marked if stated is None else merged(fields["time"], marked, stated)
    else:
        status = _statuses(fields, optional.get("time_end")) if stated is None else stated
    if "last_inspected" in fields:
        optional["time_end"] = since_inspection(fields, time, status)
    return time, status


def _optional_columns(fields: Fields) -> tuple[dict[str, Any], np.ndarray | None]:
    """The records' optional columns, and the units withdrawn on each row."""
    columns: dict[str, Any] = {}
    removed = np.nan_to_num(counts(fields["removed"], required=False)) if "removed" in fields else None
    if "failures" in fields or "suspensions" in fields:
        columns["count"], suspended = two_counts(fields)
        removed = suspended if removed is None else suspended + removed
        fields.implied |= {"status", "count"}
    if "count" in fields:
        columns["count"] = _counts(fields)
    if "time_end" in fields:
        columns["time_end"] = numbers(fields["time_end"])
    if "entry" in fields:
        columns["entry"] = np.nan_to_num(amounts(fields["entry"], required=False))
    if "id" in fields:
        columns["id"] = pd.array(fields["id"].as_text(), dtype="str")
    return columns, removed


def _counts(fields: Fields) -> np.ndarray:
    column, count = fields["count"], fields.counts()
    if (blank := np.isnan(count)).any():
        count[blank] = 1
        fields.origin.warnings.append(
            f"{quoted(column.header)} has no value in {named_rows(column.rows[blank])}, "
            "taken as one unit each."
        )
    return count


def _stated_statuses(fields: Fields) -> np.ndarray | None:
    if fields.lacks("status"):
        find_status(fields, "status")
    if "status" not in fields:
        return None
    status = read_statuses(fields["status"], "status", fields.options.statuses)
    warn_of_other_suspensions(fields)
    return status


def _statuses(fields: Fields, time_end: np.ndarray | None) -> np.ndarray:
    if (status := _stated_statuses(fields)) is not None:
        return status
    if time_end is None or np.isnan(time_end).all():
        if "failures" not in fields:
            fields.origin.notes.append("There is no status column, so every row was read as a failure.")
            warn_if_named_for_survivors(fields)
        return np.full(len(fields.table.rows), FAILED, np.int8)
    fields["time_end"].refuse(
        np.isnan(time_end),
        "without a value, the row could be a failure or a suspension. Add a status column.",
    )
    fields.origin.notes.append("There is no status column, so rows were read as intervals.")
    return np.where(time_end == np.inf, SUSPENDED, INTERVAL).astype(np.int8)


def _with_withdrawals(records: pd.DataFrame, removed: np.ndarray) -> pd.DataFrame:
    withdrawn = records[removed > 0].assign(count=removed[removed > 0])
    withdrawn.loc[:, "status"] = "suspended"
    if "time_end" in records:
        # Units leave at the inspection that closes an interval.
        withdrawn = withdrawn.assign(time=withdrawn["time_end"].fillna(withdrawn["time"]), time_end=np.nan)
    if "id" in records:
        withdrawn["id"] = ""
    return pd.concat([records, withdrawn]).fillna({"count": 1.0}).sort_index(kind="stable")


def repeated_ids(records: pd.DataFrame) -> list[str]:
    if "id" not in records or are_distinct(pa.array(records["id"])):
        return []
    named = records[records["id"] != ""].drop_duplicates(["file", "row"])
    repeated = named[named.duplicated(["group", "id"], keep=False)]
    if repeated.empty:
        return []
    example = repeated[repeated["id"] == repeated["id"].iloc[0]]
    return [
        f"Rows share {counted(repeated['id'].nunique(), 'id')}, such as {quoted(example['id'].iloc[0])} "
        f"({place_of(example[:1])}; {place_of(example[1:2])}). Each row was counted as a unit of its own. "
        "If they are the same unit, keep only its latest row."
    ]
