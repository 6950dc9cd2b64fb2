"""A batch of one family's members, as a map between ages and the log odds of having failed."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from wearout.distributions import family_named
from wearout.distributions.family import Family
from wearout.distributions.weighted import FARTHEST

# The family of a sample's mean, where there is one. In each, the location is that of the mean life.
MEAN_FAMILIES = {
    "exponential": "gamma",
    "gamma": "gamma",
    "normal": "normal",
    "inverse_gaussian": "inverse_gaussian",
}


@dataclass(frozen=True)
class Baselines:
    family: Family
    location: np.ndarray
    spread: np.ndarray
    # At -1 the axis is turned round, which makes lower records of upper ones.
    direction: int = 1

    def __len__(self) -> int:
        return len(self.spread)

    def take(self, rows: np.ndarray) -> Baselines:
        return replace(self, location=self.location[rows], spread=self.spread[rows])

    def turned(self) -> Baselines:
        return replace(self, direction=-self.direction)

    def of_mean(self, size: int) -> Baselines:
        family = family_named(MEAN_FAMILIES[self.family.name])
        return Baselines(family, self.location, self.spread - np.log(size) / 2)

    @np.errstate(all="ignore")
    def age(self, row: np.ndarray, odds: np.ndarray) -> np.ndarray:
        family = self.family
        odds, spread = np.broadcast_arrays(self.direction * odds.clip(-FARTHEST, FARTHEST), self.spread[row])
        score = family.standard.score(special.log_expit(-odds.ravel()))
        offset = family.offset(score, spread.ravel()).reshape(odds.shape)
        return self.direction * family.to_time(self.location[row] + offset)

    @np.errstate(all="ignore")
    def odds(self, row: np.ndarray, age: np.ndarray) -> np.ndarray:
        family, age = self.family, self.direction * age
        offset = family.to_axis(np.maximum(age, 0) if family.log_time else age) - self.location[row]
        inside = np.isfinite(offset)
        spread = np.broadcast_to(self.spread[row], offset.shape)
        log_survival = family.log_survival(offset[inside], spread[inside])
        # An age outside the support is as far out as any.
        odds = offset.copy()
        odds[inside] = np.log(-np.expm1(log_survival)) - log_survival
        return self.direction * odds.clip(-2 * FARTHEST, 2 * FARTHEST)

    def log_density(self, row: np.ndarray, age: np.ndarray) -> np.ndarray:
        point = self.family.to_axis(age)
        along_axis = self.family.log_density(point - self.location[row], self.spread[row])
        return along_axis - point if self.family.log_time else along_axis
