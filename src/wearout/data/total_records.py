"""The totals shape: a number of failures in an amount of exposure.

Besides the columns of every Dataset, the records have "failures" (whole, from 0), "hours" (the exposure in
any unit, above 0 where there are failures) and "label" (categorical: the file's own group column, or "").
"unit" is the exposure's unit in its header, or "". It is content, since annualised rates rest on it.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from wearout.data.assembly import assemble
from wearout.data.cells.labels import labels, one_label
from wearout.data.cells.numerals import amounts, counts
from wearout.data.columns.headers import base_words
from wearout.data.columns.roles import Fields
from wearout.data.columns.shapes import TOTALS
from wearout.data.dataset import PLACE, Dataset, Source
from wearout.data.formats.table import matching
from wearout.data.options import ReadOptions
from wearout.data.recognition import has_shape
from wearout.data.wording import named_rows, quoted

_SUMMED = ("failures", "hours")


def recognises(source: Source) -> bool:
    return has_shape(source, TOTALS)


def read(data: Sequence[Source] | pd.DataFrame, options: ReadOptions) -> Dataset:
    dataset = assemble(data, options, TOTALS, _parse)
    records = dataset.records.drop(columns="id", errors="ignore")
    records.insert(
        len(records.columns) - len(PLACE), "unit", one_label(dataset.reading.unit or "", len(records))
    )
    return replace(dataset, records=records)


def _parse(fields: Fields) -> pd.DataFrame:
    failures, hours = counts(fields["failures"]), amounts(fields["hours"])
    fields["hours"].refuse(
        (hours == 0) & (failures > 0),
        "there are failures in no exposure. Give the exposure, or delete the row.",
    )
    fields.settle_unit("hours")
    label = labels([fields["group"]] if "group" in fields else [], len(hours))
    _warn_of_totals(fields, failures, hours)
    _warn_of_quantities(fields)
    _warn_of_running_sums(fields, failures, hours)
    ids = {"id": pd.array(fields["id"].as_text(), dtype="str")} if "id" in fields else {}
    return pd.DataFrame({"failures": failures, "hours": hours, "label": label, **ids}, copy=False)


def _warn_of_running_sums(fields: Fields, failures: np.ndarray, hours: np.ndarray) -> None:
    says_so = any(re.search(r"\b(cum\w*|to date)\b", base_words(fields[role].header)) for role in _SUMMED)
    if says_so and len(hours) > 1 and (np.diff(hours) > 0).all() and (np.diff(failures) >= 0).all():
        fields.origin.warnings.append(
            "The rows look like running sums, but were added up as separate records. If each includes the "
            "rows above it, keep only the last."
        )


def _warn_of_quantities(fields: Fields) -> None:
    hours = fields["hours"].header
    if re.search(r"\b(total|unit|device|fleet|exposure|cum\w*|accumulated)\b", base_words(hours)):
        return
    for column in fields.unused().values():
        if base_words(column.header) in ("qty", "quantity"):
            fields.origin.warnings.append(
                f"Column {quoted(column.header)} was not used, and {quoted(hours)} was taken for the time "
                'of all the units together. If it is, put "Total" in its header. If not, multiply the two.'
            )


def _warn_of_totals(fields: Fields, failures: np.ndarray, hours: np.ndarray) -> None:
    """In this shape a subtotal, or a total without a label, reads like any record."""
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
