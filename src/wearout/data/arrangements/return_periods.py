"""The periods that head the rows and columns of a table of returns."""

import calendar
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from wearout.data.cells.dates import moment
from wearout.data.cells.period_spellings import MONTH, NUMBER, QUARTER, WEEK, readings

_MONTHS = {name[:3].lower(): number for number, name in enumerate(calendar.month_abbr[1:])}
_YEARLESS = "month without a year"
_UNITS = {MONTH: "months", _YEARLESS: "months", QUARTER: "quarters", WEEK: "weeks"}
_NUMBERED = re.compile(r"(?:month|mis|mo|m|week|wk|w|period)?\W?(\d{1,4})(?: ?(?:m|mis|mo))?", re.I)


@dataclass(frozen=True)
class Periods:
    calendar: str
    counts: np.ndarray

    @property
    def unit(self) -> str | None:
        return _UNITS.get(self.calendar)


def period_readings(words: Sequence[str], date_order: str | None) -> Iterator[Periods]:
    """Each way in which all the words can be read, as counts of one calendar's periods."""
    for reading in readings(list(words)):
        found = [period for period in reading if period and period.calendar in _UNITS]
        if words and len(found) == len(words):
            yield Periods(found[0].calendar, np.array([period.count for period in found], int))
    if all(word.isalpha() and word[:3].lower() in _MONTHS for word in words):
        months = np.array([_MONTHS[word[:3].lower()] for word in words], int)
        yield Periods(_YEARLESS, months + 12 * np.cumsum(np.diff(months, prepend=0) < 0))
    numbered = [int(match[1]) for word in words if (match := _NUMBERED.fullmatch(word))]
    if len(numbered) == len(words):
        yield Periods(NUMBER, np.array(numbered, int))
    for order in [date_order] if date_order else ["dmy", "mdy"]:
        days = [day for word in words if (day := moment(word.casefold(), order))]
        if len(days) == len(words) and _are_monthly(days):
            yield Periods(MONTH, np.array([12 * day.year + day.month - 1 for day in days], int))


def _are_monthly(days: Sequence[datetime]) -> bool:
    """Dates stand for months only if no month has two, which also settles the order of day and month."""
    return len(set(days)) == len({(day.year, day.month) for day in days})


def on_one_calendar(shipped: Periods, returned: Periods) -> np.ndarray | None:
    """The periods of return in the calendar of the shipments, if the two can be compared."""
    if shipped.calendar != returned.calendar:
        return None
    if shipped.calendar == _YEARLESS and returned.counts[0] < shipped.counts[0]:
        return returned.counts + 12
    return returned.counts
