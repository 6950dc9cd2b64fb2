"""Likelihood-ratio bounds for models with any number of coordinates.

A bound is the furthest that a quantity gets among the points whose likelihood is close enough to the peak.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from wearout.numerics.barrier import Function, highest_within
from wearout.numerics.taylor import Taylor

# Searches made at a time, which bounds the memory that their Hessians take.
MOST_SEARCHES = 4096


@dataclass(frozen=True)
class Region:
    """The functions take points and the numbers of their samples."""

    loglik: Function
    # The estimates, with a row for each coordinate. They must lie strictly inside the guards.
    centre: np.ndarray
    # Added to the normal score of each sample's bounds, for small samples.
    margin: np.ndarray
    guards: Callable[[np.ndarray], Sequence[Taylor]] = lambda point: ()

    @cached_property
    def _peak(self) -> Taylor:
        return self.loglik(self.centre, np.arange(self.centre.shape[1]))

    @cached_property
    def _principal_axes(self) -> tuple[np.ndarray, np.ndarray]:
        return np.linalg.eigh(np.nan_to_num(-self._peak.hessian.T, posinf=0, neginf=0))

    @np.errstate(all="ignore")
    def standard_error(self, found: Taylor, samples: np.ndarray) -> np.ndarray:
        """Of a quantity that was `found` at the centres of these samples."""
        curvatures, axes = self._principal_axes
        along = (axes[samples] * np.ascontiguousarray(found.gradient.T)[:, :, None]).sum(axis=1)
        return np.sqrt((along**2 / np.abs(curvatures[samples])).sum(axis=1))

    @np.errstate(all="ignore")
    def furthest(
        self, quantity: Function, samples: np.ndarray, side: np.ndarray, tail: float, start: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Bounds, each on its `side`, and their points. `quantity` takes the numbers of the searches."""
        floor = self._peak.value - np.maximum(self.margin - ndtri(tail), 0.02) ** 2 / 2
        bounds, points = np.empty(len(samples)), np.empty_like(start)
        for first in range(0, len(samples), MOST_SEARCHES):
            some = np.arange(first, min(first + MOST_SEARCHES, len(samples)))

            def outward(point: np.ndarray, which: np.ndarray, some: np.ndarray = some) -> Taylor:
                return quantity(point, some[which]) * side[some[which]]

            def barrier(point: np.ndarray, which: np.ndarray, some: np.ndarray = some) -> Taylor:
                sample = samples[some[which]]
                room = (self.loglik(point, sample) - floor[sample]).log()
                return sum((guard.log() for guard in self.guards(point)), room)

            error = self.standard_error(quantity(start[:, some], some), samples[some])
            scale = np.clip(np.nan_to_num(error, nan=1.0), 1e-9, 2.0)
            bounds[some], points[:, some] = highest_within(outward, barrier, start[:, some], scale)
        return side * bounds, points
