"""One withdrawn unit's life, and its prediction from parameters that are taken to be true."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from wearout.data.schemes import Withdrawal
from wearout.distributions.family import Family


@dataclass(frozen=True)
class Unit:
    """In each sample, the unit of a withdrawal that would have been the `rank`-th of them to fail.

    Its *rise* is the cumulative hazard between its withdrawal and its failure. Whatever the family,
    1 − exp(−rise) is Beta(rank, units − rank + 1). Methods give a row for each sample.
    """

    withdrawal: Withdrawal
    rank: int

    @property
    def exists(self) -> np.ndarray:
        return self.withdrawal.units >= self.rank

    @property
    def remaining(self) -> np.ndarray:
        """This unit and those that outlive it."""
        return np.where(self.exists, self.withdrawal.units - self.rank + 1, np.nan)

    def take(self, samples: np.ndarray) -> "Unit":
        return Unit(self.withdrawal.take(samples), self.rank)

    def rise_at(self, chances: ArrayLike) -> np.ndarray:
        remaining, place = np.unique(self.remaining, return_inverse=True)
        return -np.log1p(-special.betaincinv(self.rank, remaining[:, None], chances))[place]

    def chance_of(self, rise: np.ndarray) -> np.ndarray:
        return special.betainc(self.rank, self.remaining[:, None], -np.expm1(-rise))

    def plug_in_rises(self, confidence: float) -> np.ndarray:
        """The rise at the expected reliability, and its two bounds."""
        expected = np.log1p(self.rank / self.remaining)
        return np.column_stack([expected, self.rise_at(median_and_bounds(confidence)[1:])])


@dataclass(frozen=True)
class Laws:
    """One member of a family for each row of the arrays that its methods take."""

    family: Family
    location: np.ndarray
    spread: np.ndarray

    @np.errstate(all="ignore")
    def cumulative_hazard(self, age: np.ndarray) -> np.ndarray:
        offset = self.family.to_axis(age) - self.location[:, None]
        spread = np.broadcast_to(self.spread[:, None], offset.shape)
        return -self.family.log_survival(offset.ravel(), spread.ravel()).reshape(offset.shape)

    @np.errstate(all="ignore")
    def age_after(self, age: np.ndarray, rise: np.ndarray) -> np.ndarray:
        """For each row, the ages by which the cumulative hazard has risen so much since `age`."""
        family = self.family
        score = family.standard.score(-(self.cumulative_hazard(age[:, None]) + rise))
        offset = family.offset(score.ravel(), self.spread.repeat(score.shape[1])).reshape(score.shape)
        # Rounding must not put a failure before the withdrawal.
        return np.maximum(family.to_time(self.location[:, None] + offset), age[:, None])


def median_and_bounds(confidence: float) -> np.ndarray:
    """The chances of a prediction's three columns."""
    return np.array([0.5, (1 - confidence) / 2, (1 + confidence) / 2])


def plug_in(laws: Laws, unit: Unit, confidence: float) -> np.ndarray:
    """Columns of prediction, lower and upper bound. Exact if the parameters are true, too short if fitted."""
    return laws.age_after(unit.withdrawal.age, unit.plug_in_rises(confidence))
