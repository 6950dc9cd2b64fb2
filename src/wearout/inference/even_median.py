"""Pitman closeness of the median of an even number of lives, which lies halfway between two failures."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearout.distributions.baselines import Baselines
from wearout.distributions.ordered_pairs import rank_pairs
from wearout.distributions.weighted import Ranks
from wearout.inference.closeness import OneSample, Variable, closeness
from wearout.numerics.adaptive import integrals


@dataclass(frozen=True)
class EvenMedian:
    """As the rival of an independent variable."""

    units: int
    baselines: Baselines

    def landmark_ages(self, case: np.ndarray) -> np.ndarray:
        return np.mean(self._middle.landmark_ages(case), axis=0)

    def cdf(self, case: np.ndarray, age: np.ndarray) -> np.ndarray:
        """The median exceeds an age exactly when the lower middle failure is the nearer to it."""
        above = closeness(self._middle, np.broadcast_to(case, age.shape).ravel(), age.ravel())
        return 1 - above.reshape(age.shape)

    @property
    def _middle(self) -> OneSample:
        lower = np.array([self.units // 2])
        rows = np.zeros(len(self.baselines), dtype=int)
        return OneSample(rank_pairs(lower, lower + 1, self.units), rows, self.baselines)


@dataclass(frozen=True)
class MedianAgainstRank:
    """The median against failure `rank` of the same sample."""

    units: int
    rank: int
    baselines: Baselines

    def landmark_ages(self, case: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        median = EvenMedian(self.units, self.baselines)
        return median.landmark_ages(case), self._failure(self.rank, self.units).landmark_ages(case)

    def first_wins(self, case: np.ndarray, target: np.ndarray) -> np.ndarray:
        """Given the upper middle failure, the lower one and the rival are independent."""
        baselines, half = self.baselines, self.units // 2
        if self.rank <= half:
            turned = MedianAgainstRank(self.units, self.units + 1 - self.rank, baselines.turned())
            return turned.first_wins(case, -target)
        upper = self._failure(half + 1, self.units)

        def wins(which: np.ndarray, odds: np.ndarray) -> np.ndarray:
            each = np.broadcast_to(which, odds.shape).ravel()
            given = self._wins_given(case[each], target[each], odds.ravel())
            return upper.density(case[which], odds) * given.reshape(odds.shape)

        aim, rival = target[:, None], self.landmark_ages(case)[1]
        turns = baselines.odds(case[:, None], np.hstack([aim, 2 * aim - rival]))
        return integrals(wins, upper.knots(case, turns))

    def _wins_given(self, case: np.ndarray, target: np.ndarray, upper: np.ndarray) -> np.ndarray:
        baselines, half = self.baselines, self.units // 2
        upper_age = baselines.age(case, upper)

        def lower_is_high_enough(which: np.ndarray, rival_age: np.ndarray) -> np.ndarray:
            least = baselines.odds(case[which], 4 * target[which] - 2 * rival_age - upper_age[which])
            return -np.expm1(half * np.minimum(special.log_expit(least) - special.log_expit(upper[which]), 0))

        if self.rank == half + 1:
            return lower_is_high_enough(np.arange(len(case)), upper_age)
        # The units that outlive the upper middle failure make a sample of their own.
        gap = self._failure(self.rank - half - 1, half - 1)

        def wins(which: np.ndarray, odds: np.ndarray) -> np.ndarray:
            log_survival = special.log_expit(-upper[which]) + special.log_expit(-odds)
            rival_age = baselines.age(case[which], np.log(-np.expm1(log_survival)) - log_survival)
            return gap.density(case[which], odds) * lower_is_high_enough(which, rival_age)

        # Once the rival passes the upper middle failure's mirror image, the median is sure to win.
        mirrored = baselines.odds(case, 2 * target - upper_age)
        hazard = np.maximum(special.log_expit(-upper) - special.log_expit(-mirrored), 0)
        sure = (hazard + np.log(-np.expm1(-hazard)))[:, None]
        return integrals(wins, gap.knots(case, sure, sure - 8.0 ** np.arange(-3, 1)), tolerance=1e-8)

    def _failure(self, rank: int, of: int) -> Variable:
        return Variable(Ranks(rank, of), np.zeros(len(self.baselines), dtype=int), self.baselines)
