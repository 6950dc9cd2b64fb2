"""Many series in one set of arrays: what the forecasting methods work on."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from wearout.numerics import segments


@dataclass(frozen=True)
class Series:
    """Equally spaced values in time order. Series i starts at `offsets[i]`."""

    values: np.ndarray
    offsets: np.ndarray

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @property
    def lengths(self) -> np.ndarray:
        return np.diff(self.offsets)

    @property
    def least(self) -> np.ndarray:
        return segments.smallest(self.values, self.offsets)

    @property
    def is_monotonic(self) -> np.ndarray:
        """Whether every step is up, or every step is down."""
        moves = np.sign(np.diff(self.values, prepend=0))
        moves[self.offsets[:-1]] = 0
        return np.abs(segments.total(moves, self.offsets)) == self.lengths - 1

    def window(self, chosen: np.ndarray, start: int, length: int) -> np.ndarray:
        """So many periods, down the first axis, of the chosen series. NaN past a series' end."""
        places = start + np.arange(length)[:, None]
        values = self.values.take(self.offsets[chosen] + places, mode="clip")
        return np.where(places < self.lengths[chosen], values, np.nan)

    def take(self, chosen: np.ndarray, *, without_last: int = 0) -> Self:
        lengths = self.lengths[chosen] - without_last
        return type(self)(
            self.values[segments.ranges(self.offsets[chosen], lengths)], segments.offsets_from(lengths)
        )
