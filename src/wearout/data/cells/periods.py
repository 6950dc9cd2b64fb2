"""A column of periods: numbers, years, half-years, quarters, months, weeks or dates."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from wearout.data.cells.dates import dates
from wearout.data.cells.numerals import numbers
from wearout.data.cells.period_spellings import DAY, ISO_DATE, NUMBER, PLAIN_NUMBER, Period, readings
from wearout.data.cells.timeline import Timeline
from wearout.data.columns.headers import base_words
from wearout.data.formats.table import Column, Origin, matching
from wearout.errors import InputError

_LARGEST_NUMBER = 1e12
_CURE = "Write all periods one way, with their year: 2024, 2024Q1, 2024-01 or 2024-01-31."
# What goes between a year and a bare number, by the header of the number's column.
_JOINTS = {"month": "-", "quarter": "Q", "qtr": "Q", "week": "-W"}
# A time zone, which would move midnight into the day before, or the end of a span such as a week.
_AFTER_THE_DAY = r"(:[\d.]+) ?[+-]\d\d(:?\d\d)?$|^(\d{4}-\d\d-\d\d)/\d{4}-\d\d-\d\d$"


def periods(column: Column, year: Column | None, date_order: str | None) -> pd.DataFrame:
    """Each row's "calendar", its "period" as a count in that calendar, and the "style" of its label."""
    column.refuse(column.missing_words()[column.distinct[0]], "{cell} names no period. Fill it in.")
    if year is not None:
        column = _with_year(column, year)
    codes = column.distinct[0]
    spelt = _spelt(column)
    if spelt is not None:
        counts = np.array([period.count for period in spelt], float)[codes]
        styles = pd.Categorical([period.style for period in spelt])[codes]
        return pd.DataFrame({"calendar": spelt[0].calendar, "period": counts, "style": styles})
    if _are_plain_numbers(column):
        counts = numbers(column)
        column.refuse(~(np.abs(counts) < _LARGEST_NUMBER), f"{{cell}} is too large for a period. {_CURE}")
        return pd.DataFrame({"calendar": NUMBER, "period": counts.round(6), "style": PLAIN_NUMBER})
    return pd.DataFrame({"calendar": DAY, "period": _days(column, date_order), "style": ISO_DATE})


def _with_year(column: Column, year: Column) -> Column:
    """The two columns as one, if the first holds only the month, quarter or week."""
    parts, years = (one.as_text().to_pylist() for one in (column, year))
    joint = next((_JOINTS[word] for word in base_words(column.header).split() if word in _JOINTS), None)
    if all(re.fullmatch(r"\d\d?", word) for word in column.words):
        is_running = pd.Series(years).groupby(parts).nunique().max() == 1 and _same_order(column, year)
        if joint is None or (is_running and not _is_spelt([f"2020{joint}{part}" for part in column.words])):
            column.refuse(
                np.full(len(parts), not is_running),
                "the numbers start again with each year. Head the column Month, Quarter or Week, "
                "or number the periods straight through.",
            )
            return column
        parts = [part if joint == "Q" else part.zfill(2) for part in parts]
    elif all(re.fullmatch(r"(?i)[a-z]+\.?|[qhw]\d\d?", word) for word in column.words):
        is_fiscal = bool(re.search("fiscal|financial|fy|model", base_words(year.header)))
        column.refuse(
            is_fiscal & np.array([len(part) > 3 or part.isalpha() for part in parts]),
            "{cell} could fall in either calendar year of its fiscal year. Give calendar years.",
        )
        joint = " "
    else:
        return column
    labels = [f"{of_year}{joint}{part.rstrip('.')}" for of_year, part in zip(years, parts, strict=True)]
    return Column.of_values(column.origin, column.header, labels, column.rows)


def _same_order(column: Column, year: Column) -> bool:
    years = year.as_text().to_numpy(zero_copy_only=False)[np.argsort(numbers(column))]
    return bool((years[:-1] <= years[1:]).all())


def _is_spelt(words: list[str]) -> bool:
    return any(all(reading) for reading in readings(words))


def _spelt(column: Column) -> list[Period] | None:
    """The period of each distinct word. None if they are left for numbers or dates."""
    codes, words = column.distinct[0], column.words
    found = list(readings(words))
    complete = [[period for period in reading if period] for reading in found if all(reading)]
    if complete:
        # 2009-10, 2010-11 and 2011-12 are also months, but a series of them would be 13 months apart.
        chosen = complete[-1] if len(words) > 1 else complete[0]
        stems = np.array([re.sub(r"\{.*|[\W_]", "", period.style).casefold() for period in chosen])
        if chosen[0].calendar == NUMBER:
            column.refuse(stems[codes] != stems[codes[0]], f"{{cell}} is unlike the first period. {_CURE}")
        return chosen
    is_figure = matching(column.distinct[1], r"^[+-]?\d+([.,]\d+)?$")
    is_date = matching(column.distinct[1], r"\w\W+\w+\W+\w|^\d{5}$|^\d{8}$")
    if is_figure.all() or is_date.all():
        return None
    is_read = max(is_figure, is_date, *(np.array(list(map(bool, reading))) for reading in found), key=np.sum)
    like = " like the others" if is_read.any() else ""
    column.refuse(~is_read[codes], f"{{cell}} is not a period{like}. {_CURE}")
    return None


def _are_plain_numbers(column: Column) -> bool:
    """As against dates, which 20240131 and a spreadsheet's 45322 are. Round figures are ages."""
    words = column.distinct[1]
    if matching(words, r"^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d$").all():
        return False
    is_serial = matching(words, r"^[2-5]\d{4}$").all() and not matching(words, "00$").all()
    return bool(matching(words, r"^[+-]?\d+([.,]\d+)?$").all() and not is_serial)


def _days(column: Column, order: str | None) -> np.ndarray:
    """Days from 1970. Where day and month could be either way round, only one way may give even steps."""
    if matching(column.distinct[1], _AFTER_THE_DAY).any():
        days = [re.sub(_AFTER_THE_DAY, r"\1\3", text) for text in column.as_text().to_pylist()]
        column = Column.of_values(column.origin, column.header, days, column.rows)
    if order is None:
        with suppress(InputError):
            return _read_days(column, None)
        evenly = [candidate for candidate in ("dmy", "mdy") if _is_even(column, candidate)]
        order = evenly[0] if len(evenly) == 1 else None
    return _read_days(column, order)


def _is_even(column: Column, order: str) -> bool:
    try:
        days = _read_days(replace(column, origin=Origin("", "")), order)
    except InputError:
        return False
    return Timeline.of(DAY, np.unique(days), ISO_DATE).fault is None


def _read_days(column: Column, order: str | None) -> np.ndarray:
    (moments,) = dates([column], order)
    return moments.astype("datetime64[D]").astype(np.int64).astype(float)
