"""From a file in any form, known by its bytes and not by its name, to a table of cells."""

from collections.abc import Sequence

import pandas as pd

from wearout.data.dataset import Source
from wearout.data.decoding import ZIP, as_utf8, unpack
from wearout.data.delimited import read_delimited, read_head
from wearout.data.frames import read_frame, read_parquet
from wearout.data.headers import Shape
from wearout.data.layout import HEAD_ROWS, Grid, tidy
from wearout.data.numerals import MARKS
from wearout.data.options import ReadOptions
from wearout.data.table import Origin, Table
from wearout.data.wording import FRAME

_WORKBOOKS = (ZIP, b"\xd0\xcf\x11\xe0")


def load(data: Sequence[Source] | pd.DataFrame, shape: Shape, options: ReadOptions) -> list[Table]:
    decimal = MARKS.get(options.decimal or "")
    if isinstance(data, pd.DataFrame):
        table = read_frame(data, Origin(FRAME, "in memory", decimal=decimal))
        return [tidy(table, shape, has_blank_lines=False)]
    return [
        _load_file(source, Origin(source.name, "text", decimal=decimal), shape, options) for source in data
    ]


def _load_file(source: Source, origin: Origin, shape: Shape, options: ReadOptions) -> Table:
    content = unpack(source)
    if _is_parquet(content):
        return tidy(read_parquet(content, origin), shape, has_blank_lines=False)
    if content.startswith(_WORKBOOKS):
        from wearout.data.workbook import read_workbook

        return tidy(read_workbook(content, origin, shape, options), shape, has_blank_lines=True)
    return tidy(read_delimited(content, origin, shape, options), shape, has_blank_lines=True)


def first_rows(source: Source, shape: Shape) -> list[Grid]:
    """The top of each table in a file, as text."""
    content, origin = unpack(source), Origin(source.name, "")
    if _is_parquet(content):
        table = read_parquet(content, origin)
        return [[table.headers, *map(table.texts, range(min(len(table.rows), HEAD_ROWS)))]]
    if content.startswith(_WORKBOOKS):
        from wearout.data.workbook import filled_sheets

        return [sheet.head for sheet in filled_sheets(content, source.name)]
    return [read_head(as_utf8(content, origin, None), origin, shape, {}).rows]


def _is_parquet(content: bytes) -> bool:
    return content.startswith(b"PAR1\x15") or (content.startswith(b"PAR1") and content.endswith(b"PAR1"))
