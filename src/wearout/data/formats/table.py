"""A table of cells that remember where they stand, whatever form the file had."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, time, timedelta
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearout.data.shortcuts import encode_integers, encode_letters, text_bytes
from wearout.data.wording import quoted, row_error, spanned_rows

# Padding that cannot be seen: NUL, end-of-file and byte-order marks, zero-width and no-break spaces.
_INVISIBLE = str.maketrans({"\0": "", "\x1a": "", "\ufeff": "", "\u200b": "", "\xa0": " ", "\u202f": " "})
# What programs and people write for "no value". In a label it is just a label.
_MISSING = ["", "-", "–", "—", "*", ".", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "<na>"]


@dataclass
class Origin:
    """A file being read, and what the report will say about it."""

    name: str
    form: str
    delimiter: str | None = None
    # The decimal mark, where the options or the first rows settle it.
    decimal: str | None = None
    # The mark that only the delimiter suggested.
    assumed_decimal: str | None = None
    # The cure, if the text seems to be in a code page that nobody named.
    garbled: str = ""
    faulty_rows: tuple[int, ...] = ()
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def note_left_out(self, rows: np.ndarray, reason: str) -> None:
        if len(rows):
            self.notes.append(f"Left out {spanned_rows(rows)}: {reason}.")


def clean(text: str) -> str:
    return unicodedata.normalize("NFC", text.translate(_INVISIBLE)).strip()


def cell_text(value: Any) -> str:
    """A typed value as it would stand in a CSV file."""
    if value is None or (isinstance(value, float) and np.isnan(value)):
        return ""
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, datetime) and value.tzinfo is None and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, timedelta) and value >= timedelta():
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    # Arrow takes only valid UTF-8.
    raw = value if isinstance(value, bytes) else str(value).encode(errors="replace")
    return raw.decode(errors="replace")


def matching(words: pa.Array, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(words, pattern).to_numpy(zero_copy_only=False)


def spread(values: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """`values[codes]`, without the 64-bit copy of the codes that NumPy would make first."""
    return pa.array(values).take(codes).to_numpy(zero_copy_only=False, writable=True)


def row_numbers(first: int, length: int) -> np.ndarray:
    return np.arange(first, first + length, dtype=np.int32)


@dataclass(eq=False)
class Column:
    origin: Origin
    header: str
    cells: pa.ChunkedArray
    rows: np.ndarray
    # Where text and numbers share a column: the numbers, which need no parsing, and NaN elsewhere.
    stored: np.ndarray | None = None
    _distinct: tuple[np.ndarray, pa.Array] | None = field(default=None, init=False)

    @classmethod
    def of_values(cls, origin: Origin, header: str, values: Sequence[Any], rows: np.ndarray) -> Self:
        """A column of Python values of any mix of types."""
        cells = pa.chunked_array([[cell_text(value) for value in values]], pa.large_string())
        stored = np.array([value if isinstance(value, float) else np.nan for value in values], float)
        return cls(origin, header, cells, rows, stored)

    @property
    def is_numeric(self) -> bool:
        return pa.types.is_floating(self.cells.type) or pa.types.is_integer(self.cells.type)

    @property
    def distinct(self) -> tuple[np.ndarray, pa.Array]:
        """Each cell's code, and the cleaned words that the codes stand for. Parsers work on the words."""
        # cached_property would make all columns share one lock, before Python 3.12.
        if self._distinct is None:
            self._distinct = self._encode()
        return self._distinct

    def _encode(self) -> tuple[np.ndarray, pa.Array]:
        if not len(self.cells):
            return np.empty(0, np.int32), pa.array([], pa.large_string())
        encode = encode_integers if pa.types.is_integer(self.cells.type) else encode_letters
        if quick := encode(self.cells):
            return quick[0], _as_words(quick[1])
        encoded = self.cells.dictionary_encode().combine_chunks()
        indices, words = encoded.indices, _as_words(encoded.dictionary)
        if indices.null_count:
            indices = indices.cast(pa.int32()).fill_null(len(words))
            words = pa.concat_arrays([words, pa.array([""], words.type)])
        codes = indices.to_numpy()
        # A dictionary may list words that no cell has, and cleaning may have made two words one.
        used = np.ones(len(words), bool)
        if pa.types.is_dictionary(self.cells.type):
            used[:] = False
            used[codes] = True
        merged = words.filter(used).dictionary_encode()
        if len(merged.dictionary) == len(words):
            return codes, words
        recoded = np.zeros(len(words), np.int32)
        recoded[used] = merged.indices.to_numpy()
        return spread(recoded, codes), merged.dictionary

    @property
    def words(self) -> list[str]:
        return self.distinct[1].to_pylist()

    def as_text(self) -> pa.Array:
        """Every cell's cleaned text, for a column in which few repeat."""
        if pa.types.is_dictionary(self.cells.type):
            return self.distinct[1].take(self.distinct[0])
        return _as_words(self.cells.combine_chunks())

    def some_words(self, most: int) -> list[str]:
        """The first distinct words, without spelling out a million measurements."""
        if self.is_numeric:
            return _as_words(self.cells.unique()[:most]).to_pylist()
        return self.distinct[1][:most].to_pylist()

    def missing_words(self) -> np.ndarray:
        lowered = pc.ascii_lower(self.distinct[1])
        return pc.is_in(lowered, pa.array(_MISSING, lowered.type)).to_numpy(zero_copy_only=False)

    def blank(self) -> np.ndarray:
        if self.is_numeric:
            return (
                self.cells.is_null().to_numpy() if self.cells.null_count else np.zeros(len(self.rows), bool)
            )
        return self.equal_to("")

    def equal_to(self, *wanted: str) -> np.ndarray:
        codes, words = self.distinct
        found = pc.is_in(words, pa.array(wanted, words.type)).to_numpy(zero_copy_only=False)
        return spread(found, codes) if found.any() else np.zeros(len(codes), bool)

    def text(self, position: int) -> str:
        return clean(cell_text(self.cells[position].as_py()))

    def keep(self, mask: np.ndarray, rows: np.ndarray) -> Self:
        stored = None if self.stored is None else self.stored[mask]
        return replace(self, cells=self.cells.filter(mask), rows=rows, stored=stored)

    def refuse(self, wrong: np.ndarray, problem: str) -> None:
        """Raise if any cell is wrong. `{cell}` in the problem stands for the first of them."""
        if wrong.any():
            text = self.text(int(wrong.argmax()))
            problem = problem.replace("{cell}", quoted(text) if text else "an empty cell")
            if self.origin.garbled and not text.isascii():
                problem += " If the text looks garbled, name the file's code page in `encoding`."
            raise row_error(self.origin.name, self.rows[wrong], problem, self.header)


def _as_words(values: pa.Array) -> pa.Array:
    if pa.types.is_integer(values.type):
        return values.cast(pa.large_string()).fill_null("")
    if values.type not in (pa.string(), pa.large_string()):
        return pa.array([clean(cell_text(value)) for value in values.to_pylist()], pa.large_string())
    words = values.cast(pa.large_string()).fill_null("")
    letters = text_bytes(words)
    if len(letters) and letters.min() > ord(" ") and letters.max() < 127:
        return words
    unusual = pc.invert(pc.and_(pc.string_is_ascii(words), pc.ascii_is_printable(words)))
    cleaned = pa.array([clean(word) for word in words.filter(unusual).to_pylist()], words.type)
    return pc.ascii_trim_whitespace(pc.replace_with_mask(words, unusual, cleaned))


@dataclass(frozen=True)
class Table:
    origin: Origin
    columns: tuple[Column, ...]
    # As a spreadsheet numbers them.
    rows: np.ndarray

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    def texts(self, position: int) -> list[str]:
        return [column.text(position) for column in self.columns]

    def keep(self, mask: np.ndarray) -> Self:
        if mask.all():
            return self
        rows = self.rows[mask]
        return replace(self, columns=tuple(column.keep(mask, rows) for column in self.columns), rows=rows)

    def leave_out(self, mask: np.ndarray, reason: str) -> Self:
        self.origin.note_left_out(self.rows[mask], reason)
        return self.keep(~mask)
