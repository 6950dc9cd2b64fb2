"""The totals shape: a number of failures in an amount of exposure.

Besides the columns of every Dataset, the records have "failures" (whole, from 0), "hours" (the exposure in
any unit, above 0 where there are failures) and "label" (categorical: the file's own group column, or "").
"unit" is the exposure's unit in its header, or "". It is content, since annualised rates rest on it.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wearout.data.assembly import assemble
from wearout.data.dataset import PLACE, Dataset, Source
from wearout.data.labels import labels, one_label
from wearout.data.numerals import amounts, counts
from wearout.data.options import ReadOptions
from wearout.data.recognition import has_shape
from wearout.data.roles import Fields
from wearout.data.shapes import TOTALS
from wearout.data.table import matching
from wearout.data.wording import named_rows


def recognises(source: Source) -> bool:
    return has_shape(source, TOTALS)


def read(data: Sequence[Source] | pd.DataFrame, options: ReadOptions) -> Dataset:
    dataset = assemble(data, options, TOTALS, _parse)
    records = dataset.records
    records.insert(
        len(records.columns) - len(PLACE), "unit", one_label(dataset.reading.unit or "", len(records))
    )
    return dataset


def _parse(fields: Fields) -> pd.DataFrame:
    failures, hours = counts(fields["failures"]), amounts(fields["hours"])
    fields["hours"].refuse(
        (hours == 0) & (failures > 0),
        "there are failures in no exposure. Give the exposure, or delete the row.",
    )
    fields.settle_unit("hours")
    label = labels([fields["group"]] if "group" in fields else [], len(hours))
    _warn_of_totals(fields, failures, hours)
    return pd.DataFrame({"failures": failures, "hours": hours, "label": label}, copy=False)


def _warn_of_totals(fields: Fields, failures: np.ndarray, hours: np.ndarray) -> None:
    """In this shape a subtotal, or a total without a label, "
    "reads like any record and counts failures twice."""
    is_total = (len(hours) > 2) & (2 * failures == failures.sum()) & np.isclose(hours, (hours / 2).sum())
    for column in fields.table.columns:
        if not column.is_numeric:
            codes, words = column.distinct
            is_total |= matching(words, r"(?i)\b(sub)?totals?:?$")[codes]
    if is_total.any():
        fields.origin.warnings.append(
            f"What looks like a total of other rows was counted as a record: "
            f"{named_rows(fields.table.rows[is_total])}. Delete it if it is one."
        )
