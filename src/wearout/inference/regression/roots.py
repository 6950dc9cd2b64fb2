"""Where the likelihood root of a regression reaches a level, and how far it has risen at zero."""

from dataclasses import dataclass

import numpy as np

from wearout.estimation.regression.fits import Fits
from wearout.inference.quantities import LOG_REACH
from wearout.inference.regression.profile import Profile, Targets
from wearout.numerics.roots import increasing_root

_SPREAD_REACH = 8


@dataclass(frozen=True)
class Roots:
    fits: Fits
    targets: Targets
    # Taken off each root.
    margin: np.ndarray
    # The least and the most that the modified root may take off besides. None for the plain root.
    limits: tuple[np.ndarray, np.ndarray] | None = None

    def solved(self, aim: float, tested: bool) -> np.ndarray:
        """Rows of the lower bounds, the upper bounds and, if `tested`, the roots at zero."""
        return np.array([*self._bounds(aim), self._at_zero() if tested else self.margin * np.nan])

    def _bounds(self, aim: float) -> tuple[np.ndarray, np.ndarray]:
        """The values of each target, below and above its estimate, at which its root is `aim`."""
        both = np.arange(len(self.margin)).repeat(2)
        fits, targets, side = self.fits, self.targets.take(both), np.tile([-1.0, 1.0], len(self.margin))
        profile, estimate, furthest_inside = (
            Profile(fits, targets),
            targets.estimate(fits),
            np.zeros(len(side)),
        )

        def excess(distance: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, None]:
            value = (
                self._corrected(
                    *profile.signed_root(estimate[which] + side[which] * distance, which), both[which]
                )
                - aim
            )
            furthest_inside[which] = np.maximum(furthest_inside[which], distance * (value < 0))
            return value, None

        if targets.quantity:
            lowest, highest = targets.quantity.working_range(estimate, fits.spread[targets.fit])
            room = side * (np.where(side > 0, highest, lowest) - estimate)
        else:
            room = np.where(
                targets.is_spread, _SPREAD_REACH, LOG_REACH * np.linalg.norm(targets.vector, axis=1)
            )
        # A short first step keeps the search on the ridge when the standard error is no guide.
        stride = targets.se(fits) / np.maximum(1, 2 * np.sqrt(fits.covariance[targets.fit, -1, -1]))
        distance = np.where(room > 0, np.nan, np.inf)
        for first in (aim * stride, stride / 20):
            start = np.where(np.isnan(distance), first, np.nan)
            found = increasing_root(
                excess, start, scale=stride, tolerance=1e-6, lowest=1e-6 * stride, highest=room
            )
            # Where the ridge is lost far out and still inside, only an infinite bound is safe.
            found = np.where(np.isnan(found) & (furthest_inside > aim * stride), np.inf, found)
            distance = np.fmin(distance, found)
        ends = estimate + side * np.maximum(distance, 0)
        return ends[::2], ends[1::2]

    def _at_zero(self) -> np.ndarray:
        """A far zero is reached in ever longer steps. If the ridge is lost, the last root is a safe one."""
        profile, estimate = Profile(self.fits, self.targets), self.targets.estimate(self.fits)
        root, active, reach = (
            np.zeros(len(estimate)),
            np.arange(len(estimate)),
            4 * self.targets.se(self.fits),
        )
        while len(active):
            working = np.sign(estimate[active]) * np.maximum(np.abs(estimate[active]) - reach[active], 0)
            found = self._corrected(*profile.signed_root(working, active), active)
            root[active] = np.fmax(root[active], found)
            active, reach = active[(working != 0) & ~np.isnan(found)], 4 * reach
        return root

    def _corrected(self, root: np.ndarray, adjustment: np.ndarray, which: np.ndarray) -> np.ndarray:
        if self.limits:
            root = root - np.maximum(np.fmin(adjustment, self.limits[1][which]), self.limits[0][which])
        return root - self.margin[which]
