"""The repairs shape: the failures of repairable systems, and the end of each system's observation.

Besides the columns of every Dataset, the records have "system" (categorical, "" if the file has none),
"time" (NaN for an early failure whose time was lost), "event" (categories EVENTS) and, for grouped data
only, "count": the failures in the interval that ends at "time", and 0 on end rows.

Within a group, a system has at most one end and no failure after it, lost times come before its known
ones, and the times of grouped rows differ. Failures have time > 0. Records are not sorted by time.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from wearout.data.arrangements.dated_repairs import PRESENT_AGE, ages_from_dates, with_present_ends
from wearout.data.assembly import assemble, place_of, refuse_records
from wearout.data.cells.labels import labels
from wearout.data.cells.numerals import amounts
from wearout.data.cells.open_ages import merged, without_marks
from wearout.data.cells.status_search import find_status
from wearout.data.cells.statuses import FAILED, SUSPENDED, WORDS, read_statuses
from wearout.data.columns.headers import base_words
from wearout.data.columns.roles import Fields
from wearout.data.columns.shapes import REPAIRS
from wearout.data.dataset import Dataset, Source
from wearout.data.options import ReadOptions
from wearout.data.recognition import has_shape
from wearout.data.repair_doubts import refuse_gaps, refuse_late_entry, warn_of_unread_systems
from wearout.data.wording import named_rows

# In the order of the statuses failed and suspended.
EVENTS = ("failure", "end")

_WORDS = (
    {word: status for word, status in WORDS.items() if status in (FAILED, SUSPENDED)}
    | dict.fromkeys(["repair", "repaired", "replacement", "replaced", "fault"], FAILED)
    | dict.fromkeys(["end", "e", "ended", "end of test", "test end", "end of observation"], SUSPENDED)
)


def recognises(source: Source) -> bool:
    return has_shape(source, REPAIRS)


def read(data: Sequence[Source] | pd.DataFrame, options: ReadOptions) -> Dataset:
    dataset = assemble(data, options, REPAIRS, _parse)
    records = with_present_ends(dataset.records) if PRESENT_AGE in dataset.records else dataset.records
    _check_histories(records)
    return replace(dataset, records=records, defaults={})


def _parse(fields: Fields) -> pd.DataFrame:
    if "time" not in fields:
        return _parse_dated(fields)
    refuse_gaps(fields["time"])
    times, marked = without_marks(fields["time"])
    time = amounts(times, required="count" in fields)
    fields.settle_unit("time")
    system = _systems(fields)
    count = fields.counts() if "count" in fields else None
    refuse_late_entry(fields, system, time)
    is_end = _ends(fields, marked)
    warn_of_unread_systems(fields)

    lost = np.isnan(time)
    times.refuse(lost & is_end, "the end of observation needs a time. Fill it in, or delete the row.")
    times.refuse(
        (time == 0) & ~is_end,
        "a failure at time zero, for which no estimate exists. Give its time, "
        "or empty the cell if that is lost."
        if count is None
        else "an interval cannot end at time zero. Give each interval's end, not its start.",
    )
    if lost.any():
        fields.origin.notes.append(
            f"Read as early failures whose times were lost: {named_rows(times.rows[lost])}."
        )
    event = pd.Categorical.from_codes(is_end.astype(np.int8), EVENTS)
    records = pd.DataFrame({"system": system, "time": time, "event": event}, copy=False)
    if count is not None:
        records["count"] = _checked_counts(fields, count, is_end)
    return records


def _parse_dated(fields: Fields) -> pd.DataFrame:
    system = _systems(fields)
    events, ages = ages_from_dates(fields, system)
    is_event = ~ages.pop("is_start").to_numpy()
    count = events.counts() if "count" in events else None
    refuse_late_entry(fields, system, ages["time"].reindex(range(len(system))).to_numpy())
    is_end = ages["time"].isna().to_numpy(copy=True)
    stated = _ends(events, None)
    if "event" in events:
        events["end"].refuse(is_end[is_event] & ~stated, "a failure needs a date. Fill it in.")
    is_end[is_event] |= stated
    warn_of_unread_systems(fields)
    if fields.options.as_of is None and not is_end.any():
        fields.origin.warnings.append(
            "Each system was taken to be watched until its last failure. If it ran on after that, give the "
            "date of the data: `as_of: YYYY-MM-DD`."
        )
    event = pd.Categorical.from_codes(is_end.astype(np.int8), EVENTS)
    records = ages.assign(system=system[ages.index], event=event)[["system", "time", "event", PRESENT_AGE]]
    if count is not None:
        records["count"] = 0.0
        records.loc[is_event, "count"] = _checked_counts(events, count, is_end[is_event])
    return records


def _checked_counts(fields: Fields, count: np.ndarray, is_end: np.ndarray) -> np.ndarray:
    column = fields["count"]
    column.refuse(np.isnan(count) & ~is_end, "{cell} gives no count. Write 0 if nothing failed.")
    column.refuse(
        is_end & (count > 0), "an end row counts {cell} failures. Give them a failure row of their own."
    )
    return np.nan_to_num(count)


def _systems(fields: Fields) -> pd.Categorical:
    length = len(fields.table.rows)
    if "system" not in fields or fields["system"].blank().all():
        return labels([], length)
    column = fields["system"]
    column.refuse(column.blank(), "the row names no system, though others do. Fill it in on every row.")
    systems = labels([column], length)
    is_guess = base_words(column.header) == "id" and "system" not in fields.options.columns
    if is_guess and len(systems.categories) == length > 1:
        fields.refuse_row_numbers("system")
    return systems


def _ends(fields: Fields, marked: np.ndarray | None) -> np.ndarray:
    if marked is not None:
        fields["time"].refuse(marked > SUSPENDED, "{cell} is no time. Give the time, or empty the cell.")
        fields.implied.add("event")
    elif fields.lacks("event"):
        find_status(fields, "event", _WORDS)
    if "event" not in fields:
        return np.zeros(len(fields.table.rows), bool) if marked is None else marked == SUSPENDED
    status = read_statuses(fields["event"], "event", fields.options.statuses, _WORDS)
    fields["event"].refuse(
        status > SUSPENDED,
        "{cell} is neither a failure nor an end. List it as failed or suspended in `statuses`.",
    )
    return (status if marked is None else merged(fields["time"], marked, status)) == SUSPENDED


def _check_histories(records: pd.DataFrame) -> None:
    """A system's rows may lie in several files, so these checks come last."""
    history = records.groupby(["group", "system"], observed=True).ngroup()
    time, is_end = records["time"], records["event"] == "end"
    refuse_records(
        records,
        is_end & (is_end.groupby(history).cumsum() > 1),
        "a second end for the same system. Keep only the latest, "
        "or tell the systems apart in a system column.",
    )
    is_late = time > time.where(is_end).groupby(history).transform("max")
    if is_late.any():
        end = records[is_end & (history == history[is_late].iloc[0])]
        refuse_records(
            records,
            is_late & (history == history[is_late].iloc[0]),
            f"a failure after the system's end at {end['time'].iloc[0]:.12g} ({place_of(end)}). "
            "Correct the time, or move the end.",
        )
    refuse_records(
        records,
        time.isna() & (time.notna() & ~is_end).groupby(history).cummax(),
        "a missing time after a known one. Only a system's earliest failures may lack their times, and they "
        "must come first. Fill it in, or delete the row.",
    )
    if "count" in records:
        refuse_records(
            records,
            ~is_end & pd.DataFrame({"history": history, "time": time, "end": is_end}).duplicated(),
            "a second count for the interval that ends at this time. Add the counts up in one row.",
        )
