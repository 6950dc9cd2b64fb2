"""From a file in any form, known by its bytes and not by its name, to a table of cells."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wearout.data.cells.numerals import MARKS
from wearout.data.columns.headers import Shape
from wearout.data.dataset import Source
from wearout.data.formats.decoding import ZIP, as_utf8, unpack
from wearout.data.formats.delimited import read_delimited, read_head
from wearout.data.formats.frames import read_frame, read_parquet
from wearout.data.formats.layout import HEAD_ROWS, Grid, tidy
from wearout.data.formats.table import Origin, Table
from wearout.data.limits import MAX_CELL_LENGTH
from wearout.data.options import ReadOptions
from wearout.data.wording import FRAME

_WORKBOOKS = (ZIP, b"\xd0\xcf\x11\xe0")


def load(data: Sequence[Source] | pd.DataFrame, shape: Shape, options: ReadOptions) -> list[Table]:
    decimal = MARKS.get(options.decimal or "")
    if isinstance(data, pd.DataFrame):
        table = read_frame(data, Origin(FRAME, "in memory", decimal=decimal))
        return [tidy(table, shape, has_blank_lines=False)]
    tables = []
    for source in data:
        origin = Origin(source.name, "text", decimal=decimal, faulty_rows=source.faulty_rows)
        table = _load_file(source, origin, shape, options)
        if source.faulty_rows:
            table = table.leave_out(np.isin(table.rows, source.faulty_rows), "see the problems")
        _refuse_long_cells(table)
        tables.append(table)
    return tables


def _refuse_long_cells(table: Table) -> None:
    for column in table.columns:
        is_coded = pa.types.is_dictionary(column.cells.type)
        texts = [chunk.dictionary if is_coded else chunk for chunk in column.cells.chunks]
        if any(text.nbytes > MAX_CELL_LENGTH and _longest(text) > MAX_CELL_LENGTH for text in texts):
            codes, words = column.distinct
            column.refuse(
                (pc.utf8_length(words).to_numpy() > MAX_CELL_LENGTH)[codes],
                f"the cell is longer than {MAX_CELL_LENGTH:,} characters. Shorten it.",
            )


def _longest(cells: pa.Array) -> int:
    is_text = pa.types.is_string(cells.type) or pa.types.is_large_string(cells.type)
    return (pc.max(pc.binary_length(cells)).as_py() or 0) if is_text else 0


def _load_file(source: Source, origin: Origin, shape: Shape, options: ReadOptions) -> Table:
    content = unpack(source)
    if _is_parquet(content):
        return tidy(read_parquet(content, origin), shape, has_blank_lines=False)
    if content.startswith(_WORKBOOKS):
        from wearout.data.formats.workbook import read_workbook

        return tidy(read_workbook(content, origin, shape, options), shape, has_blank_lines=True)
    return tidy(read_delimited(content, origin, shape, options), shape, has_blank_lines=True)


def first_rows(source: Source, shape: Shape) -> list[Grid]:
    """The top of each table in a file, as text."""
    content, origin = unpack(source), Origin(source.name, "")
    if _is_parquet(content):
        table = read_parquet(content, origin)
        return [[table.headers, *map(table.texts, range(min(len(table.rows), HEAD_ROWS)))]]
    if content.startswith(_WORKBOOKS):
        from wearout.data.formats.workbook import filled_sheets

        return [sheet.head for sheet in filled_sheets(content, source.name)]
    return [read_head(as_utf8(content, origin, None), origin, shape, {}).rows]


def _is_parquet(content: bytes) -> bool:
    return content.startswith(b"PAR1\x15") or (content.startswith(b"PAR1") and content.endswith(b"PAR1"))
