"""The spacing of a series' periods: whether any is missing, and what comes after the last."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from wearout.data.cells.period_spellings import (
    DAY,
    IN_A_YEAR,
    ISO_MONTH,
    MONTH,
    NUMBER,
    WEEK,
    monday_of,
    written,
)
from wearout.data.wording import listed

WORKING_DAY = "working day"
# Numbered periods are counted in millionths, so that steps such as 0.1 are whole.
_TICKS = 1_000_000
_EPOCH = np.datetime64("1970-01-01")
_EPOCH_MONTH = 1970 * 12
# Readings taken once a month, such as on its last Friday, stray this many days at most.
_STRAY_DAYS = 7


@dataclass(frozen=True)
class Timeline:
    calendar: str
    # The periods, in order, as whole counts of the calendar's unit.
    counts: np.ndarray
    style: str
    # For dates that are whole months apart. 31 is each month's last day.
    day_of_month: int | None = None

    @classmethod
    def of(cls, calendar: str, periods: np.ndarray, style: str) -> Self:
        """From distinct periods in order."""
        counts = np.round(periods * (_TICKS if calendar == NUMBER else 1)).astype(np.int64)
        return cls._of_dates(counts, style) if calendar == DAY else cls(calendar, counts, style)

    @classmethod
    def _of_dates(cls, counts: np.ndarray, style: str) -> Self:
        days, steps = _EPOCH + counts, np.diff(counts)
        months = days.astype("datetime64[M]")
        in_months, day = months.astype(np.int64) + _EPOCH_MONTH, (days - months).astype(np.int64) + 1
        if len(days) > 1 and np.diff(in_months).all():
            for usual in (31, int(day.max())):
                if (days == _day_in(months, usual)).all():
                    return cls(MONTH, in_months, style, usual)
            if np.ptp(steps) and np.ptp(day) <= _STRAY_DAYS + 3:
                return cls(MONTH, in_months, ISO_MONTH)
        if 1 in steps and steps.max() > 1 and np.is_busday(days).all():
            return cls(WORKING_DAY, np.busday_count(_EPOCH, days), style)
        return cls(DAY, counts, style)

    @property
    def step(self) -> int:
        return int(np.diff(self.counts).min()) if len(self.counts) > 1 else 1

    @property
    def fault(self) -> tuple[int, str] | None:
        """The place of the period before the first break in the spacing, and a clause that names them all."""
        steps = np.diff(self.counts)
        breaks = np.flatnonzero(steps != self.step)
        if not len(breaks):
            return None
        if (steps % self.step).any():
            short, long = (self.counts[at : at + 2] for at in (steps.argmin(), breaks[0]))
            pairs = (" to ".join(map(self._label, pair)) for pair in (short, long))
            return int(breaks[0]), "the periods are not equally spaced: compare {} with {}".format(*pairs)
        ends = zip(self.counts[breaks] + self.step, self.counts[breaks + 1] - self.step, strict=True)
        spans = (" to ".join(dict.fromkeys(map(self._label, pair))) for pair in ends)
        return int(breaks[0]), f"the series has a gap, with no value for {listed(spans)}"

    def labels(self, length: int, skipped: int = 0) -> list[str]:
        """Of the first so many periods, which may run past the data."""
        return [self._label(count) for count in self._continued(length)[skipped:]]

    def numbers(self, length: int) -> np.ndarray:
        """The same periods as numbers: their own, or else the year and the share of it gone by."""
        counts = self._continued(length)
        if self.calendar == NUMBER:
            return counts / _TICKS
        if self.calendar in IN_A_YEAR:
            return counts / IN_A_YEAR[self.calendar]
        days = np.array([self._date(count) for count in counts], "datetime64[D]")
        years = days.astype("datetime64[Y]")
        return 1970 + years.astype(np.int64) + (days - years) / ((years + 1).astype(days.dtype) - years)

    def _continued(self, length: int) -> np.ndarray:
        return self.counts[0] + self.step * np.arange(length)

    def _date(self, count: int) -> np.datetime64:
        if self.calendar == WEEK:
            return np.datetime64(monday_of(count))
        return np.busday_offset(_EPOCH, count) if self.calendar == WORKING_DAY else _EPOCH + count

    def _label(self, count: int) -> str:
        if self.day_of_month:
            return str(_day_in(np.array(count - _EPOCH_MONTH).astype("datetime64[M]"), self.day_of_month))
        if self.calendar in (DAY, WORKING_DAY):
            return str(self._date(count))
        return written(self.calendar, int(count) / (_TICKS if self.calendar == NUMBER else 1), self.style)


def _day_in(months: np.ndarray, day: int) -> np.ndarray:
    """That day of each month, or its last."""
    return np.minimum(months.astype("datetime64[D]") + day, (months + 1).astype("datetime64[D]")) - 1
