"""Lifetimes whose order matters, as it does for records.

The records are those of `lifetime_records`, with "label" (the file's own group column, or "") and
"position": the place among the rows of its `by` group, the files taken in turn. The pipeline ignores the
order of rows, so the position is content.
"""

from collections.abc import Sequence

import pandas as pd

from wearout.data import lifetime_records
from wearout.data.assembly import assemble, with_warnings
from wearout.data.cells.labels import labels
from wearout.data.columns.roles import Fields
from wearout.data.columns.shapes import LIFETIMES
from wearout.data.dataset import PLACE, Dataset, Source
from wearout.data.options import ReadOptions


def recognises(source: Source) -> bool:
    """Never: no header says that the question is one of closeness."""
    return False


def read(data: Sequence[Source] | pd.DataFrame, options: ReadOptions) -> Dataset:
    dataset = assemble(data, options, LIFETIMES, _parse)
    records = dataset.records
    position = records.groupby("group", observed=True).cumcount() + 1
    records.insert(len(records.columns) - len(PLACE), "position", position)
    # Each label may number its units from 1.
    units = records.assign(group=records.groupby(["group", "label"], observed=True).ngroup())
    return with_warnings(dataset, lifetime_records.repeated_ids(units))


def _parse(fields: Fields) -> pd.DataFrame:
    # Taken first, so that the search for a status does not consider it.
    label = labels([fields["group"]] if "group" in fields else [], len(fields.table.rows))
    records = lifetime_records.parse(fields)
    return records.assign(label=label[records.index])
