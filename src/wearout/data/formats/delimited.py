"""CSV and its relatives. Arrow reads regular files, and the csv module the rest."""

import csv
import re
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO, TextIOWrapper
from itertools import islice, starmap

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from wearout.data.cells.numerals import evident_mark, mark_note
from wearout.data.columns.headers import Mapped, Shape, find_header
from wearout.data.formats.decoding import as_utf8
from wearout.data.formats.layout import HEAD_ROWS, header_row, headers_at
from wearout.data.formats.table import Column, Origin, Table, clean, matching, row_numbers
from wearout.data.limits import MAX_CELLS, MAX_ROWS, check_size
from wearout.data.options import ReadOptions
from wearout.data.wording import named_rows, quoted, row_error
from wearout.errors import InputError

# In order of preference, where a file fits several.
_DELIMITERS = {",": "comma", "\t": "tab", ";": "semicolon", "|": "bar"}
_HEAD_BYTES = 2**18
_PIECE_BYTES = 2**25
# Larger blocks of rows keep the garbage collector busy.
_BLOCK_ROWS = 500
_REPEATED_TEXT = pa.dictionary(pa.int32(), pa.string())


@dataclass(frozen=True)
class Head:
    """The first rows of a file, split at one delimiter."""

    delimiter: str
    rows: list[list[str]]
    header: int
    # The byte at which the rows under the header begin.
    body_start: int

    @property
    def headers(self) -> list[str]:
        return self.rows[self.header] if 0 <= self.header < len(self.rows) else []

    def sample(self, position: int) -> list[str]:
        return [row[position] for row in self.rows[self.header + 1 :] if any(row[position : position + 1])]


def read_head(content: bytes, origin: Origin, shape: Shape, mapped: Mapped) -> Head:
    lines = content[:_HEAD_BYTES].splitlines(keepends=True)
    if len(content) > _HEAD_BYTES:
        lines = lines[:-1]
        if not lines:
            raise InputError(f"{origin.name}, row 1: is longer than {_HEAD_BYTES:,} bytes. Give it headers.")
    if re.match(rb"\s*(<[!?a-zA-Z]+[ >]|[\[{]\s*[\[{\"]|%PDF)|.{0,200}[\x01-\x08]", content[:400], re.S):
        raise InputError(f"{origin.name}: is not a table. Save it as CSV, Excel or Parquet.")
    declared = re.match(rb'"?sep=([,;|\t])"?\s', content[:8], re.I)
    # Comma and tab are tried even if absent, so that a single column with commas in it has a reading.
    top = b"".join(lines) + b",\t"
    delimiters = (
        [declared[1].decode()] if declared else [mark for mark in _DELIMITERS if mark.encode() in top]
    )

    def merit(head: Head) -> tuple[bool, int, bool, int]:
        claims, width = shape.claims(head.headers, mapped), len(head.headers)
        fits = not any(any(row[width or 1 :]) for row in head.rows[head.header + 1 :])
        return shape.is_met_by(claims), len(claims), width > 1 or fits, width or 1

    return max((_split(lines, delimiter, shape, mapped) for delimiter in delimiters), key=merit)


def _split(lines: Sequence[bytes], delimiter: str, shape: Shape, mapped: Mapped) -> Head:
    reader = csv.reader(map(bytes.decode, lines), delimiter=delimiter, skipinitialspace=True)
    rows, lines_read = [], [0]
    # A fault further down is reported, with its row, when the body is read.
    with suppress(csv.Error):
        for row in islice(reader, HEAD_ROWS):
            rows.append([clean(text) for text in row])
            lines_read.append(reader.line_num)
    header = header_row(rows, shape, mapped)
    return Head(delimiter, rows, header, sum(map(len, lines[: lines_read[min(header + 1, len(rows))]])))


def read_delimited(content: bytes, origin: Origin, shape: Shape, options: ReadOptions) -> Table:
    content = as_utf8(content, origin, options.encoding)
    head = read_head(content, origin, shape, options.columns)
    headers = headers_at(head.rows, head.header, origin)
    # Only a file this long can hold too many rows or cells, and counting its lines takes time.
    if len(content) > min(MAX_ROWS, MAX_CELLS // max(len(headers), 1)):
        check_size(origin.name, _line_count(content) - head.header - 1, len(headers))
    has_quotes = content.find(b'"', head.body_start) >= 0
    # A single column shows no delimiter, unless its commas had to be quoted.
    if len(headers) > 1 or has_quotes:
        origin.delimiter = head.delimiter
    if len(headers) > 1:
        origin.form = f"{_DELIMITERS[head.delimiter]}-separated {origin.form}"
    numeric = _numeric_positions(headers, shape, options)
    sample = pa.array([text for position in numeric for text in head.sample(position)], pa.string())
    origin.decimal = origin.decimal or evident_mark(sample)
    if origin.decimal == ",":
        origin.notes.append(mark_note(","))

    # Arrow takes a quotation mark after a space for part of the cell.
    is_padded = has_quotes and f'{head.delimiter} "'.encode() in content
    cells = None if is_padded else _read_regular(content, head, len(headers), numeric, origin, has_quotes)
    if cells is None:
        cells = _read_irregular(content, head, len(headers), origin)
    rows = row_numbers(head.header + 2, len(cells[0]))
    columns = tuple(Column(origin, *named, rows) for named in zip(headers, cells, strict=True))
    if has_quotes:
        _check_line_breaks(columns, content, head)
    return Table(origin, columns, rows)


def _line_count(content: bytes) -> int:
    blocks = np.array_split(np.frombuffer(content, np.uint8), len(content) // 2**20 + 1)
    return int(
        np.sum([[np.count_nonzero(block == end) for end in b"\n\r"] for block in blocks], axis=0).max()
    )


def _numeric_positions(headers: Sequence[str], shape: Shape, options: ReadOptions) -> set[int]:
    """The columns that are wanted as numbers, and not as labels too."""
    claims = {name: positions for name, (_, positions) in shape.claims(headers, options.columns).items()}
    numeric = {at for role in shape.roles if role.numeric for at in claims.get(role.name, [])}
    labels = (*options.by, *options.where)
    return numeric - {at for name in labels for at in claims.get(name, []) + find_header(name, headers)}


def _read_regular(
    content: bytes, head: Head, width: int, numeric: set[int], origin: Origin, has_quotes: bool
) -> list[pa.ChunkedArray] | None:
    """The columns, if every row has the same number of cells. A blank line gives a row of empty cells."""
    # Until the decimal mark is known, 1.234 must not pass for a plain number.
    number = pa.float64() if origin.decimal or origin.delimiter == "," else pa.int64()
    as_text = {str(at): _text_type(head.sample(at)) for at in range(width)}
    # A line break inside quotation marks is no place to cut.
    pieces = list(_pieces(content, head.body_start, len(content) if has_quotes else _PIECE_BYTES))
    reading = pyarrow.csv.ReadOptions(
        column_names=list(as_text), use_threads=not has_quotes or len(content) < 4 * _PIECE_BYTES
    )
    parsing = pyarrow.csv.ParseOptions(
        delimiter=head.delimiter, newlines_in_values=has_quotes, ignore_empty_lines=False
    )
    for types in (as_text | {str(at): number for at in numeric}, as_text):
        converting = pyarrow.csv.ConvertOptions(
            column_types=types, null_values=[""], decimal_point=origin.decimal or ".", check_utf8=False
        )
        with suppress(pa.ArrowInvalid):
            tables = [
                pyarrow.csv.read_csv(pa.BufferReader(piece), reading, parsing, converting) for piece in pieces
            ]
            return pa.concat_tables(tables).columns
    return None


def _pieces(content: bytes, start: int, size: int) -> Iterator[pa.Buffer]:
    """Whole lines, a piece at a time. With threads, Arrow would hold the whole file's tokens at once."""
    while end := content.find(b"\n", start + size, len(content) - 1) + 1:
        yield pa.py_buffer(content)[start:end]
        start = end
    yield pa.py_buffer(content)[start:]


def _text_type(sample: Sequence[str]) -> pa.DataType:
    words = set(sample)
    is_flag = len(words) <= 2 and all(len(word) == 1 for word in words)
    return _REPEATED_TEXT if 2 * len(words) <= len(sample) and not is_flag else pa.string()


def _body(content: bytes, head: Head, name: str, *, strict: bool = False) -> Iterator[tuple[int, list[str]]]:
    stream = BytesIO(content)
    stream.seek(head.body_start)
    lines = TextIOWrapper(stream, encoding="utf-8", newline="")
    number = head.header + 1
    try:
        for row in csv.reader(lines, delimiter=head.delimiter, skipinitialspace=True, strict=strict):
            number += 1
            yield number, row
    except csv.Error:
        raise InputError(
            f"{name}, row {number + 1}: a cell opens a quotation mark and does not end with one, or is "
            f"longer than {csv.field_size_limit():,} characters. Close or remove the mark."
        ) from None


def _read_irregular(content: bytes, head: Head, width: int, origin: Origin) -> list[pa.ChunkedArray]:
    extras: dict[int, str] = {}
    told = set(origin.faulty_rows)

    def fitted(number: int, row: list[str]) -> list[str]:
        if len(row) > width and (extra := next(filter(clean, row[width:]), None)) and number not in told:
            extras[number] = extra
        return row if len(row) == width else (row + [""] * width)[:width]

    rows = starmap(fitted, _body(content, head, origin.name))
    chunks: list[list[pa.Array]] = [[] for _ in range(width)]
    while block := list(islice(rows, _BLOCK_ROWS)):
        for column, texts in zip(chunks, zip(*block, strict=True), strict=True):
            column.append(pa.array(texts, pa.large_string()))
    if extras:
        raise row_error(
            origin.name,
            np.array([*extras]),
            f"{quoted(extras[min(extras)])} stands beyond the last header. Give its column a header, or put "
            f"quotation marks around a cell that holds a {_DELIMITERS[head.delimiter]}.",
        )
    return [
        pa.chunked_array([pa.chunked_array(column, pa.large_string()).combine_chunks()]) for column in chunks
    ]


def _check_line_breaks(columns: Sequence[Column], content: bytes, head: Head) -> None:
    """A stray quotation mark swallows the rows after it, and both parsers let it."""
    broken = [column for column in columns if not column.is_numeric and _has_line_break(column.cells)]
    if not broken:
        return
    deque(_body(content, head, broken[0].origin.name, strict=True), maxlen=0)
    like_a_row = rf"[\r\n](?:[^\r\n]*[{head.delimiter}]){{{min(len(columns) - 1, 20)}}}"
    for column in broken:
        texts = column.cells.cast(pa.large_string()).combine_chunks()
        if (swallows := matching(texts, like_a_row) & matching(texts, r"[\r\n].*\d")).any():
            column.origin.warnings.append(
                f"In {named_rows(column.rows[swallows])}, a quoted cell under {quoted(column.header)} holds "
                "lines that look like records. If they are, remove the quotation marks."
            )


def _has_line_break(cells: pa.ChunkedArray) -> bool:
    texts = (chunk.dictionary if cells.type == _REPEATED_TEXT else chunk for chunk in cells.chunks)
    return any(pc.any(pc.match_substring_regex(chunk, r"[\r\n]")).as_py() for chunk in texts)
