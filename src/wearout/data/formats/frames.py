"""Tables that come with types: DataFrames and Parquet files."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from wearout.data.formats.table import Column, Origin, Table, cell_text, clean, row_numbers
from wearout.data.limits import MAX_FILE_BYTES, check_size
from wearout.data.wording import FIRST_ROW
from wearout.errors import InputError

_PLAIN_TYPES = (
    pa.types.is_integer,
    pa.types.is_float64,
    pa.types.is_float32,
    pa.types.is_boolean,
    pa.types.is_string,
    pa.types.is_large_string,
    pa.types.is_timestamp,
    pa.types.is_date,
)


def read_frame(frame: pd.DataFrame, origin: Origin) -> Table:
    rows = row_numbers(FIRST_ROW, len(frame))
    named = list(frame.items()) + [
        (name, frame.index.get_level_values(level).to_series())
        for level, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ]
    columns = (_column(origin, clean(cell_text(name)), values, rows) for name, values in named)
    return Table(origin, tuple(columns), rows)


def read_parquet(content: bytes, origin: Origin) -> Table:
    import pyarrow.parquet

    origin.form = "Parquet"
    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(content))
        groups = [file.metadata.row_group(at) for at in range(file.metadata.num_row_groups)]
        check_size(origin.name, sum(group.num_rows for group in groups), file.metadata.num_columns)
        if sum(group.total_byte_size for group in groups) > MAX_FILE_BYTES:
            raise InputError(f"{origin.name}: unpacks to more than 2 GB. Export only what is needed.")
        # As a dictionary, a long text that repeats is held once.
        texts = [field.name for field in file.schema_arrow if field.type in (pa.string(), pa.large_string())]
        table = pyarrow.parquet.ParquetFile(pa.BufferReader(content), read_dictionary=texts).read()
        table.validate(full=True)
        names = table.column_names
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError) as error:
        raise InputError(f"{origin.name}: is not valid Parquet ({error}). Export it again.") from None
    rows = row_numbers(FIRST_ROW, len(table))
    columns = (
        _typed(Column(origin, clean(name), _without_ordinals(field, cells), rows))
        for name, field, cells in zip(names, table.schema, table.columns, strict=True)
        if not name.startswith("__index_level_")
    )
    return Table(origin, tuple(columns), rows)


def _without_ordinals(field: pa.Field, cells: pa.ChunkedArray) -> pa.ChunkedArray:
    """pandas saves a period as a count from 1970, under a type that Arrow may not know yet."""
    about = field.metadata or {}
    try:
        if getattr(field.type, "extension_name", "") == "pandas.period":
            return _period_labels(cells.to_pandas())
        if about.get(b"ARROW:extension:name") == b"pandas.period":
            frequency = json.loads(about[b"ARROW:extension:metadata"])["freq"]
            ordinals = cells.fill_null(pd.NaT.value).to_numpy()
            return _period_labels(pd.Series(pd.PeriodIndex.from_ordinals(ordinals, freq=frequency)))
    except (pa.ArrowException, KeyError, TypeError, ValueError, OverflowError):
        pass
    return cells


def _period_labels(periods: pd.Series) -> pa.ChunkedArray:
    return pa.chunked_array([pa.array(periods.astype("str"), pa.large_string(), from_pandas=True)])


def _column(origin: Origin, header: str, values: pd.Series, rows: np.ndarray) -> Column:
    if isinstance(values.dtype, pd.PeriodDtype):
        return Column(origin, header, _period_labels(values), rows)
    try:
        # Arrow's own search for NaN is slow, and without one it can share the memory.
        complete = values.dtype == np.float64 and not np.isnan(values.to_numpy()).any()
        cells = pa.array(values.to_numpy()) if complete else pa.array(values, from_pandas=True)
    except (pa.ArrowException, TypeError, ValueError, OverflowError):
        return Column.of_values(
            origin, header, values.astype(object).where(values.notna(), None).tolist(), rows
        )
    if isinstance(cells, pa.Array):
        cells = pa.chunked_array([cells])
    return _typed(Column(origin, header, cells, rows))


def _typed(column: Column) -> Column:
    """The column in a type that the parsers know."""
    kind = column.cells.type
    if pa.types.is_dictionary(kind):
        if kind.value_type in (pa.string(), pa.large_string()):
            return column
        chunks = [chunk.dictionary_decode() for chunk in column.cells.chunks]
        return _typed(replace(column, cells=pa.chunked_array(chunks, kind.value_type)))
    if any(is_plain(kind) for is_plain in _PLAIN_TYPES):
        return column
    return Column.of_values(column.origin, column.header, column.cells.to_pylist(), column.rows)
