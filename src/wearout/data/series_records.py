"""The series shape: one value for each period.

Besides the columns of every Dataset, the records have "value" (finite), "period" (a count of units),
"calendar" (categorical: which unit, the same throughout) and "style" (categorical: how the label is written).
No group has a period twice. It may have gaps.
"""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from wearout.data.assembly import assemble, place_of, refuse_records
from wearout.data.cells.numerals import numbers
from wearout.data.cells.period_spellings import NUMBER
from wearout.data.cells.periods import periods
from wearout.data.cells.timeline import Timeline
from wearout.data.columns.headers import find_header, unit_of
from wearout.data.columns.roles import Fields
from wearout.data.columns.shapes import SERIES
from wearout.data.dataset import Dataset, Source
from wearout.data.formats.table import Column, matching
from wearout.data.options import ReadOptions
from wearout.data.recognition import has_shape
from wearout.data.wording import all_quoted, named_rows, quoted
from wearout.errors import InputError


def recognises(source: Source) -> bool:
    return has_shape(source, SERIES)


def read(data: Sequence[Source] | pd.DataFrame, options: ReadOptions) -> Dataset:
    if isinstance(data, pd.DataFrame):
        data = _with_periods_as_text(data)
    dataset = assemble(data, options, SERIES, _parse)
    records = dataset.records
    first = records.iloc[0]
    refuse_records(
        records,
        records["calendar"] != first["calendar"],
        f"the periods are not {first['calendar']}s, as those of {first['file']} are. Write them all one way.",
    )
    _refuse_repeats(records)
    return dataset


def _with_periods_as_text(frame: pd.DataFrame) -> pd.DataFrame:
    """Arrow would turn the periods of pandas into bare counts."""
    if isinstance(frame.index, pd.PeriodIndex):
        frame = frame.set_axis(frame.index.astype(str))
    return frame.astype(
        {name: "str" for name, kind in frame.dtypes.items() if isinstance(kind, pd.PeriodDtype)}
    )


def _parse(fields: Fields) -> pd.DataFrame:
    period, year = _period_columns(fields)
    if "value" not in fields:
        fields.positions["value"] = _lone_numbers(fields)
    column = fields["value"]
    values = numbers(column)
    column.refuse(np.isinf(values), "{cell} is not a finite number. Correct it.")
    unit = unit_of(column.header)
    fields.unit = unit if unit and re.search(r"[^\W\d]|%", unit) else None

    given = ~np.isnan(values)
    if not given.all():
        fields.origin.note_left_out(column.rows[~given], "no value")
        fields.origin.warnings.append(
            f"There is no value in {named_rows(column.rows[~given])}. If that means none, write 0."
        )
    if not given.any():
        return pd.DataFrame({"value": values[given]})
    rows = column.rows[given]
    content = periods(period.keep(given, rows), year and year.keep(given, rows), fields.options.date_order)
    _warn_of_wrapping(fields, content, rows)
    content = content.astype({"calendar": "str", "style": "str"}).assign(value=values[given])
    return content.astype({"calendar": "category", "style": "category"}).set_axis(np.flatnonzero(given))


def _period_columns(fields: Fields) -> tuple[Column, Column | None]:
    """The periods, and their years if these have a column of their own."""
    headers, options = fields.table.headers, fields.options
    of_by = {at for name in options.by for at in find_header(name, headers)}
    claims = SERIES.claims(headers, options.columns)
    # The shape settles for either of the two, and so has dropped the other.
    for role in ("period", "year"):
        claimants = [at for at in claims.get(role, (0, []))[1] if at not in of_by]
        if len(claimants) == 1:
            fields.positions[role] = claimants[0]
        elif claimants:
            raise InputError(
                f"{fields.origin.name}: columns {all_quoted(headers[at] for at in claimants)} could each be "
                f"{role}. Choose one, as in `columns: {{{role}: {quoted(headers[claimants[0]])}}}`."
            )
    if "period" not in fields:
        return fields["year"], None
    has_year = "year" in fields and fields.positions["year"] not in of_by
    return fields["period"], fields["year"] if has_year else None


def _lone_numbers(fields: Fields) -> int:
    """The position of the one other column that mostly holds numbers."""
    options = fields.options
    labels = [fields.named(name, "by") for name in options.by]
    found = {
        at: column.header
        for at, column in fields.unused().items()
        if column not in labels and _mostly_numbers(column)
    }
    if len(found) == 1:
        return next(iter(found))
    if found:
        raise InputError(
            f"{fields.origin.name}: columns {all_quoted(found.values())} could each be the value. "
            f"Choose one, as in `columns: {{value: {quoted(next(iter(found.values())))}}}`."
        )
    raise InputError(
        f"{fields.origin.name}: a series needs a column of periods and a column of numbers, and has only "
        f'{all_quoted(fields.table.headers)}. Head the two "period" and "value".'
    )


def _mostly_numbers(column: Column) -> bool:
    if column.is_numeric:
        return True
    has_figure = matching(column.distinct[1], r"^\PL*\pN\PL*([eE][+-]?\d+)?$")[~column.missing_words()]
    return bool(2 * has_figure.sum() > len(has_figure))


def _warn_of_wrapping(fields: Fields, content: pd.DataFrame, rows: np.ndarray) -> None:
    """Months 7 to 12 and then 1 to 6 have no gap once sorted, and would be in the wrong order."""
    counts = content["period"].to_numpy()
    falls = np.flatnonzero(np.diff(counts) < 0)
    wraps = len(falls) == 1 and len(counts) > 2 and counts[-1] < counts[0] and counts.min() == 1
    if wraps and content["calendar"].iloc[0] == NUMBER and not fields.options.by:
        fields.origin.warnings.append(
            f"The periods start again from 1 in {named_rows(rows[falls + 1])}, and were put in numerical "
            "order. If a new year starts there, add the year to each period."
        )


def _refuse_repeats(records: pd.DataFrame) -> None:
    repeated = records[records.duplicated(["group", "period"], keep=False)]
    if repeated.empty:
        return
    first = repeated.iloc[0]
    alike = repeated[(repeated["group"] == first["group"]) & (repeated["period"] == first["period"])]
    places = " and ".join(place_of(part) for _, part in list(alike.groupby("file", observed=True))[:2])
    (label,) = Timeline.of(first["calendar"], np.array([first["period"]]), first["style"]).labels(1)
    raise InputError(
        f"{places}: the period {label} has more than one value. Keep one or add them up. "
        "If they belong to different series, name the column that tells these apart in `by`."
    )
