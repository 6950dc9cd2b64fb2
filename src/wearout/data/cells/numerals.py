"""Numbers as people write them: with either decimal mark, and with or without thousands separators."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearout.data.cells.cell_units import hours_in, without_units
from wearout.data.formats.table import Column, Origin, matching, spread
from wearout.data.wording import quoted
from wearout.errors import InputError

_MARK_NAMES = {".": "point", ",": "comma"}
MARKS = {name: mark for mark, name in _MARK_NAMES.items()}
_OTHER_MARK = {".": ",", ",": "."}
_WHOLE = r"\d+|[1-9]\d{0,2}(?:[ '’]\d{3})+"
_GROUPED = {".": r"[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}", ",": r"[1-9]\d{0,2}(?:\.\d{3})+"}
_SPELLING = {
    mark: rf"^[+-]?(?:(?:{_WHOLE}|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?$"
    for mark, grouped in _GROUPED.items()
}
_EITHER_WAY = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"
_TO_ASCII = str.maketrans("０１２３４５６７８９．，－−\u2009", "0123456789.,-- ")
# Past this, a float no longer holds every whole number.
_LARGEST_COUNT = 2.0**53


def numbers(column: Column) -> np.ndarray:
    """The cells as correctly rounded floats, with NaN where there is no value."""
    if column.is_numeric:
        # Always a copy, so that records never share the caller's memory.
        chunks = [chunk.to_numpy(zero_copy_only=False) for chunk in column.cells.chunks]
        values = np.concatenate([np.empty(0), *chunks], dtype=float)
    elif column.stored is None:
        values = _parsed(column, beside_stored=False)
    else:
        values, is_text = column.stored.copy(), np.isnan(column.stored)
        values[is_text] = _parsed(column.keep(is_text, column.rows[is_text]), beside_stored=not is_text.all())
    # This turns -0 into 0, which would otherwise hash as other content.
    values += 0.0
    return values


def amounts(column: Column, *, required: bool = True) -> np.ndarray:
    """Finite numbers from zero up, such as ages."""
    values = numbers(column)
    if len(values) and not (values.min() >= 0 and values.max() < np.inf):
        if required:
            column.refuse(np.isnan(values), "{cell} gives no value. Fill it in, or delete the row.")
        column.refuse(np.isinf(values), "{cell} is not a finite number. Correct it, or delete the row.")
        column.refuse(values < 0, "{cell} is negative. Correct it, or delete the row.")
    return values


def counts(column: Column, *, required: bool = True) -> np.ndarray:
    values = amounts(column, required=required)
    column.refuse(values > np.floor(values), "{cell} is not a whole number. Give a count, not a share.")
    column.refuse(values > _LARGEST_COUNT, "{cell} is too large for a count. Correct it.")
    return values


def evident_mark(words: pa.Array) -> str | None:
    """The decimal mark that the numbers themselves show, as 0.25 and 1.234,5 do but 1,234 does not."""
    point, comma = (int(matching(words, _SPELLING[mark]).sum()) for mark in ".,")
    return None if point == comma else "." if point > comma else ","


def refuse_assumed_marks(origins: Sequence[Origin]) -> None:
    """Custom cannot settle one file's decimal mark where another file shows the other one."""
    shown = {origin.decimal: origin.name for origin in origins}
    for origin in origins:
        if origin.assumed_decimal and (other := _OTHER_MARK[origin.assumed_decimal]) in shown:
            raise InputError(
                f"{origin.name}: its numbers could have decimals or thousands, and {shown[other]} has a "
                f"decimal {_MARK_NAMES[other]}. If both have, add `decimal: {_MARK_NAMES[other]}`. "
                "If not, save them alike."
            )


def mark_note(mark: str) -> str:
    return f"Numbers were read with a decimal {_MARK_NAMES[mark]}, as in 1{_OTHER_MARK[mark]}234{mark}5."


def _parsed(column: Column, *, beside_stored: bool) -> np.ndarray:
    codes, words = column.distinct
    words = without_units(column, words)
    if not pc.all(pc.string_is_ascii(words), min_count=0).as_py():
        words = pa.array([word.translate(_TO_ASCII) for word in words.to_pylist()], words.type)
    mark = column.origin.decimal or evident_mark(words) or _customary_mark(column, words, beside_stored)
    is_number, is_infinite = matching(words, _SPELLING[mark]), matching(words, r"^\+?(?i:inf|infinity|∞)$")
    unread = ~(is_number | is_infinite | column.missing_words())
    durations = hours_in(column, words) if unread.any() else {}
    unread[list(durations)] = False
    if unread.any():
        _refuse_text(column, words, unread, mark)
    values = np.where(is_infinite, np.inf, np.nan)
    values[list(durations)] = list(durations.values())
    written = words.filter(is_number)
    digits = pc.replace_substring_regex(written, f"[ '’{_OTHER_MARK[mark]}]", "")
    values[is_number] = pc.replace_substring(digits, mark, ".").cast(pa.float64()).to_numpy()
    if matching(written, ",").any() or (mark == "," and matching(written, r"\.").any()):
        column.origin.notes.append(mark_note(mark))
    return spread(values, codes)


def _refuse_text(column: Column, words: pa.Array, unread: np.ndarray, mark: str) -> None:
    codes = column.distinct[0]
    column.refuse(
        (unread & matching(words, _SPELLING[_OTHER_MARK[mark]]))[codes],
        f"{{cell}} is not a number with a decimal {_MARK_NAMES[mark]}. Use one mark throughout the file, "
        "and the same one in `decimal` if that is set.",
    )
    column.refuse(unread[codes], "{cell} is not a number. Leave only the number in the cell.")


def _customary_mark(column: Column, words: pa.Array, beside_stored: bool) -> str:
    """The mark that goes with the delimiter, for a column that has only the likes of 1,234 or 1.234."""
    delimiter = column.origin.delimiter
    mark = "," if delimiter == ";" else "."
    if delimiter == ",":
        return mark
    doubtful = matching(words, rf"^[+-]?[1-9]\d{{0,2}}[{_OTHER_MARK[mark]}]\d{{3}}$")
    # Beside a bare 950, even the customary mark in 1.150 may be there to set off the thousands.
    if beside_stored or matching(words, r"^[1-9]\d{1,2}$").any():
        doubtful = matching(words, _EITHER_WAY)
    column.refuse(
        doubtful[column.distinct[0]],
        "{cell} could have decimals or thousands. Name the decimal mark: "
        "`decimal: point` or `decimal: comma`.",
    )
    if delimiter and (assumed := matching(words, _EITHER_WAY)).any():
        column.origin.assumed_decimal = mark
        column.origin.warnings.append(
            f"Numbers such as {quoted(words[int(assumed.argmax())].as_py())} were taken to have decimals. If "
            f"they have thousands, add `decimal: {_MARK_NAMES[_OTHER_MARK[mark]]}`."
        )
    return mark
