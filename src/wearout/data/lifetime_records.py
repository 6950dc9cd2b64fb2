"""The lifetimes shape: one row for each unit, or for each count of like units."""

from collections.abc import Sequence
from io import BytesIO

import numpy as np
import pandas as pd

from wearout.data.dataset import Dataset, Reading, Source
from wearout.data.options import ReadOptions
from wearout.errors import InputError

STATUSES = ("failed", "suspended", "left", "interval")


def recognises(source: Source) -> bool:
    headers = set(pd.read_csv(BytesIO(source.content), nrows=0).columns)
    return "time" in headers and not headers & {"system", "event"}


def read(data: Sequence[Source] | pd.DataFrame, options: ReadOptions) -> Dataset:
    if isinstance(data, pd.DataFrame):
        tables = {"DataFrame": data}
    else:
        tables = {s.name: pd.read_csv(BytesIO(s.content), float_precision="round_trip") for s in data}
    records = pd.concat([_records(*named, options) for named in tables.items()], ignore_index=True)
    files = tuple(f"{name}: {len(table)} rows" for name, table in tables.items())
    return Dataset(records.astype({"group": "category", "file": "category"}), Reading(files))


def _records(name: str, table: pd.DataFrame, options: ReadOptions) -> pd.DataFrame:
    table = table.rename(columns={header: role for role, header in options.columns.items()})
    records = pd.DataFrame({"group": "", "time": table["time"].astype(float)})
    if options.by:
        records["group"] = table[list(options.by)].astype(str).agg(" / ".join, axis=1)
    status = table.get("status", pd.Series("failed", table.index)).replace({1: "failed", 0: "suspended"})
    records["status"] = pd.Categorical(status, STATUSES)
    for column in {"count", "time_end", "entry"} & set(table):
        records[column] = table[column].astype(float)
    if ((records["time"] == 0) & (records["status"] == "failed")).any():
        raise InputError(f"{name}: no estimate exists with a failure at time zero.")
    return records.assign(file=name, row=np.arange(len(table)) + 2)
