"""Independent failure modes that compete for each unit: the first to strike ends its life.

The likelihood splits into a factor for each mode, in which the other modes' failures are suspensions.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.distributions.family import Family
from wearout.distributions.implicit_age import log_age_at
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.numerics.quadrature import legendre
from wearout.numerics.taylor import Taylor

# With fewer failures a shape would be guesswork, so the mode is given a constant rate.
FEWEST_FOR_A_SHAPE = 3
# If such modes have over this share of the failures, their assumed shape would decide any joint answer.
MOST_ASSUMED = 1 / 3
NO_MODE = -1


def mode_samples(group: np.ndarray, mode: np.ndarray, modes: int, *cases: np.ndarray) -> Lifetimes:
    """From each case's group, mode, limits, entry and count: sample `group * modes + mode` for every pair."""
    lower, upper, entry, count = cases
    # A unit found failed of another mode left at some unknown age in its interval.
    left_at = np.where(np.isinf(upper), lower, (lower + upper) / 2)
    own = mode == np.arange(modes)[:, None]
    return Lifetimes.from_cases(
        (group * modes + np.arange(modes)[:, None]).ravel(),
        (group.max() + 1) * modes,
        np.where(own, lower, left_at).ravel(),
        np.where(own, upper, np.inf).ravel(),
        np.tile(entry, modes),
        (count * (own | (left_at > entry))).ravel(),
    ).in_order()


@dataclass(frozen=True)
class Competing:
    """Groups with the same number of modes. A point has each mode's location and spread in turn."""

    shaped: Fits
    constant: Fits
    modes: int

    @classmethod
    def fit(cls, family: Family, data: Lifetimes, modes: int) -> "Competing":
        return cls(
            maximum_likelihood(family, data), maximum_likelihood(family_named("exponential"), data), modes
        )

    @cached_property
    def has_shape(self) -> np.ndarray:
        """For each sample."""
        return self.shaped.exists & (self.shaped.data.failures >= FEWEST_FOR_A_SHAPE)

    @cached_property
    def point(self) -> np.ndarray:
        """A column for each group. It is NaN if too much would rest on an assumed shape."""
        both = [np.array([fits.location, fits.spread]) for fits in (self.shaped, self.constant)]
        failures = self.shaped.data.failures.reshape(-1, self.modes)
        assumed = (failures * ~self.has_shape.reshape(-1, self.modes)).sum(axis=1) / failures.sum(axis=1)
        point = np.where(self.has_shape, *both).T.reshape(-1, 2 * self.modes).T
        return np.where(assumed > MOST_ASSUMED, np.nan, point)

    def loglik(self, point: np.ndarray, groups: np.ndarray) -> Taylor:
        samples = (groups * self.modes + np.arange(self.modes)[:, None]).ravel()
        location, spread, shaped = point[::2].ravel(), point[1::2].ravel(), self.has_shape[samples]
        jets = np.empty((6, len(samples)))
        jets[:, shaped] = self.shaped.likelihood.jet(samples[shaped], location[shaped], spread[shaped])
        idle = spread[~shaped]
        constant = _without_spread(
            self.constant.likelihood.jet(samples[~shaped], location[~shaped], 0 * idle)
        )
        # A constant rate has no use for its spread, which a parabola holds at 0.
        constant[[0, 2, 5]] -= idle**2 / 2, idle, np.ones_like(idle)
        jets[:, ~shaped] = constant
        return _added(jets.reshape(6, self.modes, -1))

    def log_cumulative_hazard(
        self, point: np.ndarray, groups: np.ndarray, age: np.ndarray, removed: np.ndarray | int = NO_MODE
    ) -> Taylor:
        kept = np.arange(self.modes)[:, None] != removed
        return _added(np.where(kept, self._hazard_jets(point, groups, age), 0.0)).log()

    def log_survival(self, groups: np.ndarray, age: np.ndarray) -> np.ndarray:
        """Of all the modes together, at the estimate."""
        point = self.point[:, groups]
        offset, spread = np.log(age) - point[::2], point[1::2]
        shaped = self.shaped.family.log_survival(offset, spread)
        return sum(np.where(self._shaped(groups), shaped, -np.exp(offset)), np.zeros(len(age)))

    def mode_ages(self, hazards: np.ndarray) -> np.ndarray:
        """Where each mode alone reaches these cumulative hazards, in a row for each group."""
        count = self.point.shape[1]
        each = np.arange(count).repeat(len(hazards))
        ages = np.exp(self._own_log_ages(self.point[:, each], each, np.tile(hazards, count)))
        return np.hstack(list(ages.reshape(self.modes, count, -1)))

    def log_b_life(
        self,
        point: np.ndarray,
        groups: np.ndarray,
        percent: np.ndarray | float,
        removed: np.ndarray | int = NO_MODE,
    ) -> Taylor:
        hazard, left_out = (
            np.broadcast_to(each, len(groups)) for each in (-np.log1p(-percent / 100), removed)
        )
        own = np.where(
            np.arange(self.modes)[:, None] != left_out, self._own_log_ages(point, groups, hazard), np.inf
        )
        return log_age_at(
            lambda which, age: self.log_cumulative_hazard(
                point[:, which], groups[which], age, left_out[which]
            ),
            hazard,
            own.min(axis=0),
            locations=range(0, len(point), 2),
        )

    def shares(self, age: np.ndarray) -> np.ndarray:
        """Each mode's share of the failures up to an age, with a row for each mode.

        Its part is the chance that the others hold out, summed over its own quantiles.
        """
        groups, (nodes, weights) = np.arange(len(age)), legendre(48)
        alone = -np.expm1(-self._hazard_jets(self.point, groups, age)[0])
        parts, each = np.zeros_like(alone), groups.repeat(len(nodes))
        for mode in range(self.modes):
            # The fourth power smooths the start, where the other modes' hazards may rise steeply.
            hazard = -np.log1p(-alone[mode, :, None] * nodes**4).ravel()
            ages = np.exp(self._own_log_ages(self.point[:, each], each, hazard)[mode])
            others = np.delete(self._hazard_jets(self.point[:, each], each, ages)[0], mode, axis=0)
            holding = np.nan_to_num(np.exp(-sum(others))).reshape(len(age), -1)
            parts[mode] = alone[mode] * (holding * 4 * nodes**3 * weights).sum(axis=1)
        return parts / sum(parts)

    def _hazard_jets(self, point: np.ndarray, groups: np.ndarray, age: np.ndarray) -> np.ndarray:
        offset, spread = (np.log(age) - point[::2]).ravel(), point[1::2].ravel()
        jets = np.where(
            self._shaped(groups).ravel(),
            self.shaped.family.survival_jet(offset, spread),
            _without_spread(self.constant.family.survival_jet(offset, np.zeros_like(offset))),
        )
        return -jets.reshape(6, self.modes, -1)

    def _own_log_ages(self, point: np.ndarray, groups: np.ndarray, hazard: np.ndarray) -> np.ndarray:
        shaped = self.shaped.family.standard.score(-hazard) * np.exp(point[1::2])
        return point[::2] + np.where(self._shaped(groups), shaped, np.log(hazard))

    def _shaped(self, groups: np.ndarray) -> np.ndarray:
        return self.has_shape.reshape(-1, self.modes)[groups].T


def _without_spread(jets: np.ndarray) -> np.ndarray:
    jets[[2, 4, 5]] = 0
    return jets


def _added(jets: np.ndarray) -> Taylor:
    """From a jet for each mode, in its own two coordinates."""
    modes = jets.shape[1]
    result, first = Taylor.constant(sum(jets[0], np.zeros(jets.shape[2])), 2 * modes), 2 * np.arange(modes)
    result.gradient[first], result.gradient[first + 1] = jets[1:3]
    for row, column, part in ((0, 0, 3), (0, 1, 4), (1, 0, 4), (1, 1, 5)):
        result.hessian[first + row, first + column] = jets[part]
    return result
