"""Dates in the usual spellings and as spreadsheet serial numbers."""

import calendar
import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearout.data.cells.numerals import numbers
from wearout.data.formats.table import Column, matching
from wearout.data.wording import quoted

_MOMENT = "datetime64[us]"
_SERIAL_ZERO = np.datetime64("1899-12-30", "us")
# From 1954 to 2064. A number outside is more likely an age than a date.
_SERIALS = (20_000, 60_000)
_PLACEHOLDERS = np.array(
    ["0001-01-01", "1753-01-01", "1899-12-30", "1899-12-31", "1900-01-01", "2099-12-31"], "datetime64[D]"
)
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_MONTHS = {
    spelling: number
    for number, name in enumerate(calendar.month_name[1:], 1)
    for spelling in (name.lower(), name[:3].lower(), name[:4].lower())
}
_CLOCK = re.compile(
    r"[ t,]+(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|([+-])(\d\d):?(\d\d)?)?$"
)


def dates(columns: Sequence[Column], order: str | None) -> list[np.ndarray]:
    """Each column's moments, with NaT where there is none. Together they settle the day and month order."""
    plain = [_without_order(column) for column in columns]
    spelt = [column for column, moments in zip(columns, plain, strict=True) if moments is None]
    settled = iter(_settled(spelt, order))
    found = [next(settled) if moments is None else moments for moments in plain]
    return [_without_placeholders(*pair) for pair in zip(columns, found, strict=True)]


def _without_placeholders(column: Column, moments: np.ndarray) -> np.ndarray:
    """Databases that allow no empty date write 9999-12-31, 2099-12-31 or the first day that they know."""
    days = moments.astype("datetime64[D]")
    is_placeholder = (days >= np.datetime64("2999-01-01")) | np.isin(days, _PLACEHOLDERS)
    if not is_placeholder.any():
        return moments
    first = column.text(int(is_placeholder.argmax()))
    column.origin.notes.append(f"Under {quoted(column.header)}, {quoted(first)} was read as no date.")
    return np.where(is_placeholder, np.datetime64("NaT"), moments)


def days_between(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    return (end - start) / np.timedelta64(1, "D")


def are_serials(values: np.ndarray) -> np.ndarray:
    """Which numbers may be spreadsheet dates. Round figures throughout are ages, whatever their size."""
    given = values[np.isfinite(values)]
    all_round = len(given) > 1 and not (given % 100).any()
    return (values >= _SERIALS[0]) & (values <= _SERIALS[1]) & (not all_round)


def _without_order(column: Column) -> np.ndarray | None:
    """The moments of a column that holds typed dates, ISO dates or serial numbers throughout."""
    if pa.types.is_timestamp(column.cells.type) or pa.types.is_date(column.cells.type):
        return column.cells.to_numpy().astype(_MOMENT)
    codes, words = column.distinct
    missing = column.missing_words()
    if (missing | matching(words, r"^\d{1,7}([.,]\d+)?$")).all():
        return _from_serials(column)
    try:
        moments = pc.if_else(missing, None, words).cast(pa.timestamp("us"))
    except pa.ArrowInvalid:
        return None
    return moments.to_numpy(zero_copy_only=False)[codes]


def _from_serials(column: Column) -> np.ndarray:
    serials = numbers(column)
    given = ~np.isnan(serials)
    column.refuse(
        given & ~are_serials(serials),
        "{cell} is not a date. If the column holds ages, say which it is, as in `columns: {time: ...}`, "
        "or `columns: {time: ..., time_end: ...}` for the ages between which a unit failed.",
    )
    if given.any():
        column.origin.notes.append("Numbers in date columns were read as spreadsheet dates (1900 system).")
    return _SERIAL_ZERO + np.round(serials * 86_400).astype("timedelta64[s]")


def _settled(columns: Sequence[Column], order: str | None) -> list[np.ndarray]:
    if not columns:
        return []
    readings = {
        candidate: [_in_order(column, candidate) for column in columns]
        for candidate in ([order] if order else ["dmy", "mdy"])
    }
    unread = {
        candidate: [
            np.isnat(moments) & ~column.missing_words()[column.distinct[0]]
            for column, moments in zip(columns, reading, strict=True)
        ]
        for candidate, reading in readings.items()
    }
    failures = {candidate: sum(mask.sum() for mask in masks) for candidate, masks in unread.items()}
    best, *others = sorted(failures, key=failures.__getitem__)
    for column, wrong in zip(columns, unread[best], strict=True):
        column.refuse(wrong, f"{{cell}} is not a date, read {_ORDER_NAMES[best]}. Write it as 2024-01-31.")
    if others and not failures[others[0]]:
        for column, one, other in zip(columns, *readings.values(), strict=True):
            column.refuse(
                (one != other) & ~np.isnat(one),
                "{cell} could have the day or the month first. Add `date_order: dmy` or `date_order: mdy`.",
            )
    else:
        columns[0].origin.notes.append(f"Dates were read {_ORDER_NAMES[best]}.")
    return readings[best]


def _in_order(column: Column, order: str) -> np.ndarray:
    moments = [moment(word.casefold(), order) for word in column.words]
    return np.array(moments, _MOMENT)[column.distinct[0]]


def moment(text: str, order: str) -> datetime | None:
    """One date, in lower case, or None if it is none in this order."""
    clock = _CLOCK.search(text)
    try:
        day = datetime.combine(_day(text[: clock.start()] if clock else text, order), datetime.min.time())
        return day + _time_of_day(clock) if clock else day
    except (ValueError, OverflowError):
        return None


def _day(text: str, order: str) -> date:
    if re.fullmatch(r"\d{5}", text) and _SERIALS[0] <= int(text) <= _SERIALS[1]:
        return (_SERIAL_ZERO + np.timedelta64(int(text), "D")).item().date()
    if re.fullmatch(r"\d{8}", text):
        return date.fromisoformat(text)
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)((st|nd|rd|th)\b|[年月日년월일])", " ", text))
    if len(parts) != 3:
        raise ValueError(text)
    if parts[0] in _MONTHS:
        order = "mdy"
    elif len(parts[0]) == 4:
        order = "ymd"
    elif parts[1] in _MONTHS and (order != "ymd" or len(parts[2]) == 4):
        order = "dmy"
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    if len(year) not in (2, 4):
        raise ValueError(text)
    full_year = int(year) if len(year) == 4 else datetime.strptime(year, "%y").year
    return date(full_year, _MONTHS.get(month) or int(month), int(day))


def _time_of_day(clock: re.Match[str]) -> timedelta:
    """The time since midnight, in UTC where the text has an offset."""
    hour, minute, second, half, sign, offset_hours, offset_minutes = clock.groups()
    if int(hour) > 24 or int(minute) > 59:
        raise ValueError(clock[0])
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    offset = timedelta(hours=int(offset_hours or 0), minutes=int(offset_minutes or 0))
    local = timedelta(hours=hours, minutes=int(minute), seconds=float(second or 0))
    return local + offset if sign == "-" else local - offset
