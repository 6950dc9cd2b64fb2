"""Repairs that are given as dates. A system's age is the days since it entered service."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wearout.data.arrangements.dated_lives import without_open_words
from wearout.data.cells.dates import dates, days_between
from wearout.data.cells.labels import labels, loosely
from wearout.data.columns.roles import Fields
from wearout.data.wording import named_rows
from wearout.errors import InputError

# The system's age on the date `as_of`. It rides with each record until the files have been joined.
PRESENT_AGE = "present_age"
_STARTS = {"start", "started", "install", "installed", "installation", "commissioned", "start of test"}


def ages_from_dates(fields: Fields, system: pd.Categorical) -> tuple[Fields, pd.DataFrame]:
    """The rows that are failures or ends, with "time" (NaN without a date) and PRESENT_AGE.

    The start is in a column of its own, on at least one of a system's rows, or is a row with the event start.
    """
    ends, as_of = without_open_words(fields["end"]), fields.options.as_of
    is_start = np.zeros(len(system), bool)
    if "event" in fields:
        events = fields["event"]
        is_start = events.equal_to(*(word for word in events.words if loosely(word) in _STARTS))
    if "start" in fields:
        starts = fields["start"]
        given, end = dates([starts, ends], fields.options.date_order)
    elif is_start.any():
        starts, (end,) = ends, dates([ends], fields.options.date_order)
        given = np.where(is_start, end, np.datetime64("NaT"))
    else:
        raise InputError(
            f"{fields.origin.name}: has dates, but neither ages nor the dates on which the systems entered "
            "service. Name a column of either, with `columns: {time: ...}` or `columns: {start: ...}`, or "
            "give each system a row with the event start."
        )
    group = labels([fields.named(name, "by") for name in fields.options.by], len(system))
    start = pd.Series(given).groupby([group.codes, system.codes]).transform("min").to_numpy()
    starts.refuse(np.isnat(start), "this system has no date on which it entered service. Give it one.")
    starts.refuse(
        given > start,
        "{cell} is a second start for the same system. Give it one, or tell the systems apart with "
        "`columns: {system: ...}`.",
    )
    ends.refuse(
        ~is_start & (end <= start),
        "{cell} is not after the system's start. Correct it, give the time of day, or check `date_order`.",
    )
    present = np.full(len(system), np.nan)
    if as_of is None:
        ends.refuse(np.isnat(end), "a row without a date needs the date of the data: `as_of: YYYY-MM-DD`.")
    else:
        day = np.datetime64(as_of)
        for column, moments in ((starts, start), (ends, end)):
            column.refuse(moments >= day + 1, f"{{cell}} is after `as_of`, {as_of}. Correct one of them.")
        present = np.maximum(days_between(start, np.full_like(start, day)), 0)
        fields.origin.notes.append(f"Systems without an end were watched until {as_of}.")
    if is_start.any():
        fields.origin.notes.append(f"Read as the start of a system's age: {named_rows(ends.rows[is_start])}.")
    ages = pd.DataFrame({"time": days_between(start, end), PRESENT_AGE: present})
    # A system that has only its start has run without a failure.
    is_alone = pd.Series(is_start).groupby([group.codes, system.codes]).transform("all").to_numpy()
    if as_of is None:
        ends.refuse(is_alone, "this system has only a start. Give it an end, or add `as_of: YYYY-MM-DD`.")
    ages.loc[is_start, "time"] = np.nan
    fields.unit = "days"
    kept = ~is_start | is_alone
    return replace(fields, table=fields.table.keep(~is_start)), ages[kept].assign(is_start=is_start[kept])


def with_present_ends(records: pd.DataFrame) -> pd.DataFrame:
    """One end on the date `as_of` for each system that has no other."""
    history = records.groupby(["group", "system"], observed=True).ngroup()
    is_open = (records["event"] == "end") & records["time"].isna()
    has_end = ((records["event"] == "end") & ~is_open).groupby(history).transform("any")
    # A failure in the course of that day is later than its midnight.
    age = np.fmax(records[PRESENT_AGE], records["time"].groupby(history).transform("max"))
    wanted = records[PRESENT_AGE].notna() & ~has_end
    ends = records.assign(time=age)[wanted][~history[wanted].duplicated(keep="last")].copy()
    ends.loc[:, "event"] = "end"
    if "count" in ends:
        ends["count"] = 0.0
    return pd.concat([records[~is_open], ends], ignore_index=True).drop(columns=PRESENT_AGE)
