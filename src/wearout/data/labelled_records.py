"""Lifetimes in labelled groups, for the kinds that set one group against another.

The records are those of `lifetime_records`, with the categorical "label": the file's own group column. As
everywhere, "group" is the label of `by`, so each group of `by` has labels of its own to compare.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from wearout.data import lifetime_records
from wearout.data.assembly import Parser, assemble, with_warnings
from wearout.data.cells.labels import labels, loosely
from wearout.data.columns.headers import plain_words
from wearout.data.columns.roles import Fields
from wearout.data.columns.shapes import LIFETIMES, TOTALS
from wearout.data.dataset import Dataset, Source
from wearout.data.options import ReadOptions
from wearout.data.wording import all_quoted, quoted
from wearout.errors import InputError

NOT_TOTALS = (
    "A comparison needs the life of each unit, and a row with a count stands for that many equal lives. "
    "For failures in a total time, use `kind: rate`."
)
_TOTAL = r"\b(total|sum|cumulative|cum|accumulated|exposure|(unit|device|drive) (hours|days|years))\b"
_GROUP = (
    "label|(group|supplier|vendor|manufacturer|batch|lot|design|material|treatment)( (id|name|no|number))?"
)
_SHAPE = replace(
    LIFETIMES,
    roles=tuple(
        replace(role, synonyms=_GROUP, decisive=True) if role.name == "group" else role
        for role in LIFETIMES.roles
    ),
)


def recognises(source: Source) -> bool:
    """Never: a group column alone does not say that the question is a comparison."""
    return False


def read(data: Sequence[Source] | pd.DataFrame, options: ReadOptions) -> Dataset:
    return read_by(_lives, data, options)


def read_by(parse: Parser, data: Sequence[Source] | pd.DataFrame, options: ReadOptions) -> Dataset:
    """`parse` reads everything but the label."""
    dataset = assemble(data, options, _SHAPE, lambda fields: _labelled(fields, parse))
    records = dataset.records
    records["label"] = records["label"].cat.remove_unused_categories()
    # Each group may number its specimens from 1.
    units = records.assign(group=records.groupby(["group", "label"], observed=True).ngroup())
    return with_warnings(dataset, lifetime_records.repeated_ids(units))


def label_meant(wanted: str, present: Sequence[str]) -> str | None:
    """The label that an option names: as typed, or else the only one that is loosely the same."""
    if wanted in present:
        return wanted
    alike = [label for label in present if loosely(label) == loosely(wanted)]
    return alike[0] if len(alike) == 1 else None


def _labelled(fields: Fields, parse: Parser) -> pd.DataFrame:
    if "group" not in fields:
        raise InputError(
            f"{fields.origin.name}: no column is recognised as the group among "
            f"{all_quoted(fields.table.headers)}. Say which one tells the groups apart with "
            "`columns: {group: ...}`."
        )
    # Taken first, so that the search for a status does not consider it.
    column = fields["group"]
    column.refuse(column.equal_to(""), "the row has no group. Fill it in, or delete the row.")
    records = parse(fields)
    return records.assign(label=labels([column], len(fields.table.rows))[records.index])


def _lives(fields: Fields) -> pd.DataFrame:
    _refuse_numbers_of_failures(fields)
    records = lifetime_records.parse(fields)
    if (
        "time" in fields
        and "count" in records
        and (records["count"][records["status"] == "failed"] > 1).any()
    ):
        header = fields["time"].header
        if re.search(_TOTAL, plain_words(header)):
            raise InputError(
                f"{fields.origin.name}: column {quoted(header)} seems to hold totals over several units. "
                f'{NOT_TOTALS} If it is the age of each unit, rename it "time".'
            )
    return records


def _refuse_numbers_of_failures(fields: Fields) -> None:
    """Beside a time, they may be failures at that age or failures in that total."""
    if (
        "time" not in fields
        or not fields.lacks("count")
        or not fields.lacks("status")
        or fields.options.statuses
    ):
        return
    _, places = TOTALS.claims(fields.table.headers, {}).get("failures", (0, []))
    for column in (column for at, column in fields.unused().items() if at in places):
        if (pd.to_numeric(pd.Series(column.as_text()), errors="coerce") > 1).any():
            header = quoted(column.header)
            raise InputError(
                f"{fields.origin.name}: {header} and {quoted(fields['time'].header)} look like totals. "
                f"{NOT_TOTALS} Only if each row counts the units that failed at that very age, add "
                f"`columns: {{count: {header}}}`."
            )
