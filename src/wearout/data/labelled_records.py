"""Lifetimes in labelled groups, for the kinds that set one group against another.

The records are those of `lifetime_records`, with the categorical "label": the file's own group column. As
everywhere, "group" is the label of `by`, so each group of `by` has labels of its own to compare.
"""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from wearout.data import lifetime_records
from wearout.data.assembly import assemble, with_warnings
from wearout.data.dataset import Dataset, Source
from wearout.data.labels import labels, loosely
from wearout.data.options import ReadOptions
from wearout.data.roles import Fields
from wearout.data.shapes import LIFETIMES
from wearout.data.wording import all_quoted
from wearout.errors import InputError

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
    dataset = assemble(data, options, _SHAPE, _parse)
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


def _parse(fields: Fields) -> pd.DataFrame:
    if "group" not in fields:
        raise InputError(
            f"{fields.origin.name}: no column is recognised as the group among "
            f"{all_quoted(fields.table.headers)}. Say which one tells the groups apart with "
            "`columns: {group: ...}`."
        )
    # Taken first, so that the search for a status does not consider it.
    column = fields["group"]
    column.refuse(column.equal_to(""), "the row has no group. Fill it in, or delete the row.")
    records = lifetime_records.parse(fields)
    return records.assign(label=labels([column], len(fields.table.rows))[records.index])
