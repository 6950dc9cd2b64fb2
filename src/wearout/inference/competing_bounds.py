"""Bounds on what several failure modes do together, from their joint likelihood."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wearout.estimation.competing import Competing
from wearout.inference.region import Region
from wearout.numerics.barrier import Function
from wearout.numerics.taylor import Taylor

# Over the root of the failures of an average mode. Chosen by simulation.
MARGIN = 0.8
# Added to a gain before its logarithm is taken, since a mode that does not matter gains nothing.
LEAST_GAIN = 1e-4


@dataclass(frozen=True)
class CompetingBounds:
    """Each method gives the estimate, the lower and the upper bound, by group and then by `at` or mode."""

    fits: Competing
    tail: float

    def b_lives(self, percents: tuple[float, ...]) -> np.ndarray:
        group, at = self._each(np.array(percents))
        return np.exp(
            self._bounded(lambda point, which: self.fits.log_b_life(point, group[which], at[which]), group)
        )

    def reliabilities(self, times: tuple[float, ...]) -> np.ndarray:
        group, at = self._each(np.array(times))
        found = self._bounded(
            lambda point, which: self.fits.log_cumulative_hazard(point, group[which], at[which]), group
        )
        return np.exp(-np.exp(found[[0, 2, 1]]))

    def gains(self, percent: float) -> np.ndarray:
        """The B-life without each mode over that with all."""
        group, mode = self._each(np.arange(self.fits.modes))

        def log_gain(point: np.ndarray, which: np.ndarray) -> Taylor:
            without = self.fits.log_b_life(point, group[which], percent, mode[which])
            return (without - self.fits.log_b_life(point, group[which], percent) + LEAST_GAIN).log()

        return np.exp(np.maximum(np.exp(self._bounded(log_gain, group)) - LEAST_GAIN, 0))

    @cached_property
    def _region(self) -> Region:
        failures = self.fits.shaped.data.failures.reshape(-1, self.fits.modes).mean(axis=1)
        return Region(self.fits.loglik, self.fits.point, MARGIN / np.sqrt(failures))

    def _each(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        groups = self.fits.point.shape[1]
        return np.arange(groups).repeat(len(values)), np.tile(values, groups)

    def _bounded(self, quantity: Function, group: np.ndarray) -> np.ndarray:
        twice, side = group.repeat(2), np.tile([-1.0, 1.0], len(group))
        bounds, _ = self._region.furthest(
            lambda point, search: quantity(point, search // 2),
            twice,
            side,
            self.tail,
            self.fits.point[:, twice],
        )
        return np.array(
            [quantity(self.fits.point[:, group], np.arange(len(group))).value, bounds[::2], bounds[1::2]]
        )
