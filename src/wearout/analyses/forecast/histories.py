"""Each group's series, with the labels of its periods, or the reason why it cannot be forecast."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from wearout.data.cells.timeline import Timeline
from wearout.data.series import Series
from wearout.data.wording import counted
from wearout.numerics import segments

# Holt's method starts from two values, and needs a third to follow.
LEAST_PERIODS = 3


@dataclass(frozen=True)
class Histories:
    names: np.ndarray
    series: Series
    # The different timelines, which most groups of a fleet share, and which of them each group has.
    timelines: list[Timeline]
    timeline_of: np.ndarray

    @classmethod
    def of(cls, records: pd.DataFrame) -> Self:
        group, names = pd.factorize(records["group"].astype(str), sort=True)
        periods = records["period"].to_numpy()
        order = np.lexsort([periods, group])
        offsets = segments.offsets_from(np.bincount(group))
        # Labels go on in the style of the last.
        styles = records["style"].to_numpy()[order[offsets[1:] - 1]]
        known: dict[tuple[bytes, str], int] = {}
        timeline_of = [
            known.setdefault((own.tobytes(), style), len(known))
            for own, style in zip(np.split(periods[order], offsets[1:-1]), styles, strict=True)
        ]
        calendar = records["calendar"].iloc[0]
        return cls(
            names.to_numpy(dtype=object),
            Series(records["value"].to_numpy()[order], offsets),
            [Timeline.of(calendar, np.frombuffer(own), style) for own, style in known],
            np.array(timeline_of),
        )

    def take(self, wanted: np.ndarray) -> Self:
        chosen = np.flatnonzero(wanted)
        used, timeline_of = np.unique(self.timeline_of[chosen], return_inverse=True)
        timelines = [self.timelines[at] for at in used]
        return type(self)(self.names[chosen], self.series.take(chosen), timelines, timeline_of)

    def usable(self, holdout: int) -> Self:
        return self.take(self.refusals(holdout) == "")

    def training(self, holdout: int) -> Series:
        """All that a fit, a search for an order or a back-test may see."""
        return self.series.take(np.arange(len(self.names)), without_last=holdout)

    def refusals(self, holdout: int) -> np.ndarray:
        """Why each group has no forecast, or ""."""
        return np.array([_refusal(timeline, holdout) for timeline in self.timelines], object)[
            self.timeline_of
        ]

    def periods(self, start: np.ndarray, length: int) -> tuple[np.ndarray, np.ndarray]:
        """The numbers and labels of so many periods from each timeline's `start`, a column for each group."""
        numbers, labels = np.empty((length, len(start))), np.empty((length, len(start)), object)
        for at, (timeline, first) in enumerate(zip(self.timelines, start, strict=True)):
            numbers[:, at] = timeline.numbers(first + length)[first:]
            labels[:, at] = timeline.labels(first + length, first)
        return numbers[:, self.timeline_of], labels[:, self.timeline_of]

    def periods_after_training(self, holdout: int, horizon: int) -> tuple[np.ndarray, np.ndarray]:
        lengths = np.array([len(timeline.counts) for timeline in self.timelines], int)
        return self.periods(lengths - holdout, holdout + horizon)


def _refusal(timeline: Timeline, holdout: int) -> str:
    if fault := timeline.fault:
        return f"{fault[1]}. Give every period a value, 0 if there was none, or start after the last break."
    length = len(timeline.counts)
    if length < LEAST_PERIODS:
        return (
            f"the series has only {counted(length, 'period')}. A forecast needs at least {LEAST_PERIODS}, "
            "and the grey models five."
        )
    if length - holdout < LEAST_PERIODS:
        return (
            f"`holdout: {holdout}` leaves fewer than {LEAST_PERIODS} of the {length} periods to fit to. "
            "Lower it."
        )
    return ""
