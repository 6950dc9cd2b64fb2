"""The reader of `life`: lifetimes, with the survivors that `population` adds to a list of failures."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from wearout.data import lifetime_records
from wearout.data.assembly import assemble_files, open_files, with_warnings
from wearout.data.cells.modes import with_modes
from wearout.data.columns.headers import plain_words
from wearout.data.columns.roles import Fields
from wearout.data.columns.shapes import LIFETIMES
from wearout.data.dataset import PLACE, Dataset, Files
from wearout.data.labelled_records import label_meant
from wearout.data.options import PopulationOptions, Survivors
from wearout.data.wording import counted, quoted
from wearout.errors import InputError, did_you_mean

# Words of an export from the field, where a test's record would have none.
_FROM_THE_FIELD = re.compile(
    r"\b(claims?|warranty|rma|returns?|returned|complaints?|tickets?|work order|customer|dealer|serial|vin"
    r"|(failure|fail|repair) date)\b"
)

recognises = lifetime_records.recognises


def read(data: Files, options: PopulationOptions, install_base: Files = ()) -> Dataset:
    if options.install_base:
        from wearout.data.arrangements.install_base import read_joined

        return lifetime_records.with_doubts(read_joined(data, options, install_base), options)
    files = open_files(data, options, LIFETIMES)
    dataset = lifetime_records.with_doubts(assemble_files(files, _parse), options)
    if options.population:
        return _with_survivors(dataset, options.population)
    return with_warnings(dataset, _doubt_of_survivors(dataset.records, files))


def _parse(fields: Fields) -> pd.DataFrame:
    return with_modes(fields, lifetime_records.parse(fields))


def _doubt_of_survivors(records: pd.DataFrame, files: Sequence[Fields]) -> list[str]:
    signs = [
        fields.origin.name
        for fields in files
        if "end" in fields
        or any(
            _FROM_THE_FIELD.search(plain_words(text))
            for text in (fields.origin.name.rpartition("/")[2], *fields.table.headers)
        )
    ]
    if not signs or (records["status"] == "suspended").any():
        return []
    return [
        f"{signs[0]} looks like a record from the field, but lists only failures. If other units are still "
        "working, every life here is far too short: add them with `population: {count: ..., age: ...}`, or "
        "name a file of all units in `population`. If none is, write `population: 0`."
    ]


def _with_survivors(dataset: Dataset, entries: Sequence[Survivors]) -> Dataset:
    records = dataset.records
    count = records["count"] if "count" in records else pd.Series(1.0, records.index)
    listed = count.groupby(records["group"], observed=True).sum()
    present = listed.index.tolist()
    groups = [label_meant(entry.group or "", present) or entry.group or "" for entry in entries]
    shares = Counter(groups)
    pairs = zip(entries, groups, strict=True)
    numbers = np.array([_number(entry, listed.get(group, 0), shares[group]) for entry, group in pairs])
    added = pd.DataFrame(
        {
            "group": pd.Categorical(groups),
            "time": [entry.age or 0.0 for entry in entries],
            "status": pd.Categorical(["suspended"] * len(entries), dtype=records["status"].dtype),
            **{name: value for name, value in LIFETIMES.defaults.items() if name in records},
            "count": numbers,
            "file": pd.Categorical(["population"] * len(entries)),
            "row": np.arange(len(entries), dtype=np.int32) + 1,
        }
    )[numbers > 0]
    note = (
        f"`population` added {counted(int(numbers.sum()), 'survivor')} to the "
        f"{counted(int(listed.sum()), 'unit')} in the data."
    )
    doubts = _doubts(records, groups, listed.index) if len(added) else []
    reading = replace(dataset.reading, notes=(*dataset.reading.notes, note))
    joined = _stacked(records.assign(count=count), added) if len(added) else records
    return with_warnings(replace(dataset, records=joined, reading=reading), doubts)


def _number(entry: Survivors, listed: float, entries_of_group: int) -> float:
    if entry.total is None:
        return float(entry.count or 0)
    if entries_of_group > 1:
        raise InputError("population: `total` cannot be shared among several ages. Give each a `count`.")
    if entry.total < listed:
        raise InputError(
            f"population: the total of {entry.total:,} is below the {listed:,.0f} units in the data. "
            "Give all the units, failed or not."
        )
    return entry.total - listed


def _doubts(records: pd.DataFrame, groups: Sequence[str], present: pd.Index) -> list[str]:
    doubts = []
    if len(bare := present.difference(groups)):
        doubts.append(
            f"`population` gives no survivors for {counted(len(bare), 'group')}, such as {quoted(bare[0])}. "
            "If it has some, its life is far too short."
        )
    if unknown := [group for group in groups if group not in present]:
        doubts.append(
            f"`population` has the group {quoted(unknown[0])}, which the data lacks, so it has no failures. "
            f"{did_you_mean(unknown[0], present[:200])}"
        )
    if (records["status"] == "suspended").any():
        doubts.append("The data has suspensions too. Those of `population` were counted besides them.")
    return doubts


def _stacked(records: pd.DataFrame, added: pd.DataFrame) -> pd.DataFrame:
    order = ["group", "time", "status", *(name for name in LIFETIMES.defaults if name in records), *PLACE]
    joined = pd.concat([records, added], ignore_index=True)[order]
    for name in ("group", "file"):
        labels = union_categoricals([records[name], added[name]], sort_categories=True)
        joined[name] = labels.remove_unused_categories()
    return joined
