"""Pitman closeness: the chance that one variable lands nearer a target than another (Ahmadi et al. 2024).

The paper's series alternate in sign and need whole parameters, so its integrals are taken numerically.
A contest is a batch, and `case` says which of its members is meant.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import special

from wearout.distributions.baselines import Baselines
from wearout.distributions.ordered_pairs import OrderedPairs
from wearout.distributions.weighted import Law
from wearout.numerics.adaptive import integrals

# Distances below the target, in log odds. Neighbours among n failures are only about 1 / n apart.
_APPROACH = np.append(0, 8.0 ** np.arange(-5, 1))
_CASES_AT_ONCE = 2000


@dataclass(frozen=True)
class Variable:
    """In case i, the law in row `rows[i]` weights baseline i."""

    law: Law
    rows: np.ndarray
    baselines: Baselines

    def landmarks(self, case: np.ndarray) -> np.ndarray:
        return self.law.landmarks[self.rows[case]]

    def landmark_ages(self, case: np.ndarray) -> np.ndarray:
        return self.baselines.age(case[:, None], self.landmarks(case))

    def density(self, case: np.ndarray, odds: np.ndarray) -> np.ndarray:
        return np.exp(self.law.log_density(self.rows[case], odds))

    def cdf(self, case: np.ndarray, age: np.ndarray) -> np.ndarray:
        return self.law.cdf(self.rows[case], self.baselines.odds(case, age))

    def knots(self, case: np.ndarray, *others: np.ndarray) -> np.ndarray:
        """Its own landmarks, and those of the `others` that lie among them."""
        own = self.landmarks(case)
        return np.hstack([own, *others]).clip(own[:, :1], own[:, -1:])


class Contest(Protocol):
    def first_wins(self, case: np.ndarray, target: np.ndarray) -> np.ndarray:
        """For each case and target age, the chance that the first variable is the nearer."""

    def landmark_ages(self, case: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Those of both variables."""


class Rival(Protocol):
    def cdf(self, case: np.ndarray, age: np.ndarray) -> np.ndarray: ...

    def landmark_ages(self, case: np.ndarray) -> np.ndarray: ...


@dataclass(frozen=True)
class Swapped:
    contest: Contest

    def landmark_ages(self, case: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.contest.landmark_ages(case)

    def first_wins(self, case: np.ndarray, target: np.ndarray) -> np.ndarray:
        return 1 - self.contest.first_wins(case, target)


@dataclass(frozen=True)
class Independent:
    first: Variable
    second: Rival

    def landmark_ages(self, case: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.first.landmark_ages(case), self.second.landmark_ages(case)

    def first_wins(self, case: np.ndarray, target: np.ndarray) -> np.ndarray:
        """The first loses where the second lies between it and its mirror image in the target."""
        first, second, aim = self.first, self.second, target[:, None]

        def loses(which: np.ndarray, odds: np.ndarray) -> np.ndarray:
            at = case[which[:, 0], None]
            age = first.baselines.age(at, odds)
            if isinstance(second, Variable) and second.baselines is first.baselines:
                # Ages can underflow to one value where log odds still differ.
                below = second.law.cdf(second.rows[at], odds)
            else:
                below = second.cdf(at, age)
            return first.density(at, odds) * np.abs(below - second.cdf(at, 2 * target[which] - age))

        rival = second.landmark_ages(case)
        turns = first.baselines.odds(case[:, None], np.hstack([aim, rival, 2 * aim - rival]))
        return 1 - integrals(loses, first.knots(case, turns))


@dataclass(frozen=True)
class OneSample:
    """The lower of two values of one sample against the higher. Case i is pair `rows[i]` of baseline i."""

    pairs: OrderedPairs
    rows: np.ndarray
    baselines: Baselines

    def landmark_ages(self, case: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        lower, higher = (
            self.baselines.direction * Variable(law, self.rows, self.baselines).landmark_ages(case)
            for law in (self.pairs.lower, self.pairs.higher)
        )
        return lower, higher

    def first_wins(self, case: np.ndarray, target: np.ndarray) -> np.ndarray:
        """The lower one wins exactly when the two add up to more than twice the target."""
        baselines, target = self.baselines, self.baselines.direction * target
        lower, higher = (Variable(law, self.rows, baselines) for law in (self.pairs.lower, self.pairs.higher))

        def wins_from_below(which: np.ndarray, odds: np.ndarray) -> np.ndarray:
            at = case[which[:, 0], None]
            mirrored = baselines.odds(at, 2 * target[which] - baselines.age(at, odds))
            return lower.density(at, odds) * self.pairs.beyond(self.rows[at], odds, mirrored)

        aim = baselines.odds(case, target)[:, None]
        turns = baselines.odds(case[:, None], 2 * target[:, None] - higher.landmark_ages(case))
        knots = np.minimum(lower.knots(case, turns, aim - _APPROACH), aim)
        return 1 - lower.cdf(case, target) + integrals(wins_from_below, knots)


@np.errstate(all="ignore")
def closeness(contest: Contest, case: np.ndarray, target: np.ndarray) -> np.ndarray:
    """To fixed targets."""
    blocks = [slice(start, start + _CASES_AT_ONCE) for start in range(0, len(case), _CASES_AT_ONCE)]
    return np.concatenate([[], *(contest.first_wins(case[some], target[some]) for some in blocks)]).clip(0, 1)


@np.errstate(all="ignore")
def closeness_to_random(contest: Contest, target: Variable) -> np.ndarray:
    """In every case, to a target that is drawn independently of both variables."""

    def wins(case: np.ndarray, odds: np.ndarray) -> np.ndarray:
        ages = target.baselines.age(case, odds)
        fixed = closeness(contest, np.broadcast_to(case, odds.shape).ravel(), ages.ravel())
        return target.density(case, odds) * fixed.reshape(odds.shape)

    case = np.arange(len(target.rows))
    # The winner changes as the target passes halfway between the two.
    halfway = np.mean(contest.landmark_ages(case), axis=0)
    knots = target.knots(case, target.baselines.odds(case[:, None], halfway))
    return integrals(wins, knots, tolerance=1e-6).clip(0, 1)


def closest_of_all(beats_next: np.ndarray) -> np.ndarray:
    """From the chance that each ordered value but the last beats the next, along the last axis."""
    return np.maximum(np.diff(beats_next, prepend=0, append=1), 0)


def scaled_totals_closeness(size: int, first: float, second: float) -> float:
    """Of two estimators from one exponential sample: its total over `first` and over `second`."""
    smaller_wins = special.gammaincc(size, 2 / (1 / first + 1 / second))
    return float(smaller_wins if first > second else 1 - smaller_wins)
