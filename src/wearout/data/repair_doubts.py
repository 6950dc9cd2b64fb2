"""Columns of a repairs file that would make the answer wrong if they were passed over."""

import re

import numpy as np
import pandas as pd

from wearout.data.cells.labels import labels
from wearout.data.cells.numerals import numbers
from wearout.data.columns.headers import base_words
from wearout.data.columns.roles import Fields
from wearout.data.formats.table import Column, matching
from wearout.data.wording import quoted
from wearout.errors import InputError

# These describe a failure or its repair, so their values repeat within one system.
_DETAILS = (
    r"\b(mode|cause|reason|description|comment|note|remark|action|severity|category|component|part|phase"
    r"|date|year|month|cost|downtime|technician|event|status)s?\b"
)


def refuse_gaps(times: Column) -> None:
    if re.search(r"\b(between|tbf|inter ?arrival|since (last|previous))\b", base_words(times.header)):
        raise InputError(
            f"{times.origin.name}: column {quoted(times.header)} holds the times between failures, but each "
            'failure needs its system\'s age. Give their running sum, under a header such as "Hours".'
        )


def refuse_late_entry(fields: Fields, system: pd.Categorical, time: np.ndarray) -> None:
    """Ages at which nobody watched would pass for ages without a failure, and so for wear."""
    for position in _entry_positions(fields):
        column, is_named = fields.table.columns[position], position == fields.positions.get("entry")
        try:
            entry = np.nan_to_num(numbers(column))
        except InputError:
            if not is_named:
                continue
            is_late = ~(column.blank() | column.equal_to("0"))
        else:
            is_late = entry != 0
            if is_late.any():
                is_late &= ~_follows_on(_groups(fields), system, entry, time)
        column.refuse(
            is_late,
            "{cell} reads as the age at which observation began, but growth needs each system's failures "
            "from age 0. Leave out the systems that entered late, or use kind: rate with the failures and "
            "the time observed. If the column means something else, add `columns: {entry: null}`.",
        )
        fields.used[position] = "entry"


def warn_of_unread_systems(fields: Fields) -> None:
    """Several systems read as one give an MTBF that is too short by their number."""
    if "system" in fields.options.columns or ("system" in fields and not fields["system"].blank().all()):
        return
    for column in fields.unused().values():
        # `describe` warns of a header that hints at the role.
        is_told = fields.lacks("system") and _hints_at("system", fields, column)
        if not is_told and _looks_like_labels(column, fields):
            header = quoted(column.header)
            fields.origin.warnings.append(
                f"Column {header} was not used, so rows with different labels in it were taken for one "
                f"system. If it names the systems, add `columns: {{system: {header}}}`. "
                "If not, `columns: {system: null}`."
            )


def _entry_positions(fields: Fields) -> list[int]:
    named = [fields.positions["entry"]] if "entry" in fields else []
    if "entry" in fields.options.columns:
        return named
    return named + [
        position
        for position, column in enumerate(fields.table.columns)
        if position not in fields.positions.values() and _hints_at("entry", fields, column)
    ]


def _hints_at(name: str, fields: Fields, column: Column) -> bool:
    hints = next(role.hints for role in fields.shape.roles if role.name == name)
    return bool(re.search(hints, base_words(column.header)))


def _groups(fields: Fields) -> np.ndarray:
    return labels([fields.named(name, "by") for name in fields.options.by], len(fields.table.rows)).codes


def _follows_on(group: np.ndarray, system: pd.Categorical, entry: np.ndarray, time: np.ndarray) -> np.ndarray:
    """The rows that start where an earlier row of their system stopped, which leaves no age unwatched."""
    starts, stops = (pd.MultiIndex.from_arrays([group, system.codes, ages]) for ages in (entry, time))
    # An end or a tied failure may start at its own time, but only once the system is being watched.
    return starts.isin(stops[entry < time]) & (entry <= time)


def _looks_like_labels(column: Column, fields: Fields) -> bool:
    """Whether it holds names or whole numbers that repeat, and that differ within a group."""
    if re.search(_DETAILS, base_words(column.header)):
        return False
    if column.is_numeric:
        values = numbers(column)
        if (values > np.floor(values)).any():
            return False
    elif matching(column.distinct[1], r"^-?\d*[.,]\d+$").any():
        return False
    filled = pd.DataFrame({"group": _groups(fields), "label": column.distinct[0]})[~column.blank()]
    return filled["group"].nunique() < len(filled.drop_duplicates()) < len(filled)
