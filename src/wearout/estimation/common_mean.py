"""Inverse Gaussian groups: their own fits, and the fit in which they share a mean but not a shape."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from wearout.data.lifetimes import Lifetimes

# The deviance found is within this of the least, relative to 1 + the deviance.
TOLERANCE = 1e-10
_MOST_HALVINGS = 80


@dataclass(frozen=True)
class Summaries:
    """The sufficient statistics of complete samples: a row for each group, a column for each comparison."""

    size: np.ndarray
    mean: np.ndarray
    # The reciprocal of the fitted shape.
    dispersion: np.ndarray

    @classmethod
    def of(cls, data: Lifetimes) -> Self:
        """One comparison. The textbook's mean of 1/x less 1/mean would cancel for lives that are alike."""
        mean = data.total(data.lower) / data.units
        relative = data.lower / data.each_case(mean)
        dispersion = data.total((relative - 1) ** 2 / relative) / data.units / mean
        return cls(data.units[:, None], mean[:, None], dispersion[:, None])

    def dispersion_about(self, mean: np.ndarray) -> np.ndarray:
        """The reciprocal of each group's best shape, if its mean is held at `mean`."""
        return self.dispersion + (self.mean / mean - 1) ** 2 / self.mean


def common_mean(groups: Summaries) -> tuple[np.ndarray, np.ndarray]:
    """The restricted maximum-likelihood mean of each comparison, and its likelihood-ratio statistic.

    The statistic can have a local minimum near every group, so a root of its slope is not enough.
    """
    unit = groups.mean[0]
    centre = unit / groups.mean
    wells = _Wells(np.broadcast_to(groups.size, centre.shape), centre, groups.dispersion * unit * centre)
    weight = wells.size / wells.width
    point = (weight * centre).sum(axis=0) / weight.sum(axis=0)
    for _ in range(4):
        slope, curvature, steepest = wells.derivatives(point)
        # No step is over twice that to the minimum of a parabola above the function, so none can climb.
        point = point - slope / np.maximum(curvature, steepest / 2)
    point = _lowest(wells, point)
    for _ in range(2):
        slope, curvature, _ = wells.derivatives(point)
        point = point - np.divide(slope, curvature, np.zeros_like(point), where=slope**2 < 1e-4 * curvature)
    return unit / point, wells.value((point - centre) ** 2)


@dataclass(frozen=True)
class _Wells:
    """The statistic as a function of z = 1 / mean: the sum of size * log(1 + (z - centre)² / width)."""

    size: np.ndarray
    centre: np.ndarray
    width: np.ndarray

    def take(self, which: np.ndarray) -> "_Wells":
        return _Wells(*(part.take(which, axis=1) for part in (self.size, self.centre, self.width)))

    def value(self, squares: np.ndarray) -> np.ndarray:
        return (self.size * np.log1p(squares / self.width)).sum(axis=0)

    def derivatives(self, point: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The slope, the curvature, and the curvature of a parabola that touches from above."""
        distance = point - self.centre
        inverse = 1 / (self.width + distance**2)
        weight = self.size * inverse
        steepest = 2 * weight.sum(axis=0)
        weight *= distance
        return 2 * weight.sum(axis=0), steepest - 4 * (weight * distance * inverse).sum(axis=0), steepest

    def floor(self, low: np.ndarray, high: np.ndarray, point: np.ndarray, value: np.ndarray) -> np.ndarray:
        """No value between `low` and `high` is less: a parabola through `point`, of the least curvature."""
        nearest = np.maximum(np.maximum(low - self.centre, self.centre - high), 0) ** 2
        farthest = np.maximum(self.centre - low, high - self.centre) ** 2
        flattest = np.minimum(np.maximum(3 * self.width, nearest), farthest)
        curvature = 2 * (self.size * (self.width - flattest) / (self.width + flattest) ** 2).sum(axis=0)
        slope = self.derivatives(point)[0]
        vertex = np.divide(-slope, curvature, np.zeros_like(slope), where=curvature > 0)
        steps = np.stack([low - point, high - point, vertex.clip(low - point, high - point)])
        return value + (steps * (slope + curvature * steps / 2)).min(axis=0)


@np.errstate(over="ignore")
def _lowest(wells: _Wells, guess: np.ndarray) -> np.ndarray:
    """Branch and bound: halve each stretch until it is shown to hold nothing lower than the best point."""
    best, least = guess.copy(), wells.value((guess - wells.centre) ** 2)
    # At a better point, no one group's term can exceed the whole of the guess's value.
    reach = np.sqrt(wells.width * np.expm1(least / wells.size))
    low = np.maximum((wells.centre - reach).max(axis=0), wells.centre.min(axis=0))
    high = np.minimum((wells.centre + reach).min(axis=0), wells.centre.max(axis=0))
    # Most guesses are proved best at once.
    owner = np.flatnonzero(wells.floor(low, high, best, least) < least - TOLERANCE * (1 + least))
    low, high = low[owner], high[owner]
    for _ in range(_MOST_HALVINGS):
        if not len(owner):
            break
        middle = (low + high) / 2
        owner, low, high = np.tile(owner, 2), np.append(low, middle), np.append(middle, high)
        part, known = wells.take(owner), best[owner]
        point = np.where((low < known) & (known < high), known, (low + high) / 2)
        value = part.value((point - part.centre) ** 2)
        np.minimum.at(least, owner, value)
        wins = value == least[owner]
        best[owner[wins]] = point[wins]
        is_open = part.floor(low, high, point, value) < least[owner] - TOLERANCE * (1 + least[owner])
        owner, low, high = owner[is_open], low[is_open], high[is_open]
    return best
