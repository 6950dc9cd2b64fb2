"""What can be asked of a fitted distribution.

Each quantity has a working scale on which it is unbounded and its estimate is nearest to normal. Intervals
are found there and carried back. Every method takes `at`, the percentage or age, for each problem.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np

from wearout.distributions.family import Family, LocationScaleFamily, Parameter
from wearout.estimation.maximum_likelihood import Fits
from wearout.numerics.jets import jet

# A bound further than this from its estimate, as a logarithm, is taken to be no bound.
LOG_REACH = 70.0
MEAN_STEP = 1e-4


@dataclass(frozen=True)
class Quantity(ABC):
    family: Family
    name: str
    at: tuple[float, ...] = (np.nan,)

    @abstractmethod
    def working(self, location: np.ndarray, spread: np.ndarray, at: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def location_jet(self, working: np.ndarray, spread: np.ndarray, at: np.ndarray) -> np.ndarray:
        """The location that gives this value, and rises with it. Derivatives are in (working, spread)."""

    def natural(self, working: np.ndarray) -> np.ndarray:
        return self.family.to_time(working)

    def natural_slope(self, working: np.ndarray) -> np.ndarray:
        return np.exp(working) if self.family.log_time else np.ones_like(working)

    def working_range(self, working: np.ndarray, spread: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Where to look for bounds."""
        reach = LOG_REACH if self.family.log_time else 1e4 * np.exp(spread)
        return working - reach, working + reach

    def working_se(
        self, location: np.ndarray, spread: np.ndarray, covariance: np.ndarray, at: np.ndarray
    ) -> np.ndarray:
        _, by_working, by_spread, *_ = self.location_jet(self.working(location, spread, at), spread, at)
        variance = (
            covariance[:, 0, 0] - 2 * by_spread * covariance[:, 0, 1] + by_spread**2 * covariance[:, 1, 1]
        )
        return np.sqrt(variance) / by_working


class BLife(Quantity):
    def working(self, location: np.ndarray, spread: np.ndarray, at: np.ndarray) -> np.ndarray:
        return location + self.family.offset(self._score(at), spread)

    def location_jet(self, working: np.ndarray, spread: np.ndarray, at: np.ndarray) -> np.ndarray:
        offset, _, slope, _, _, curvature = self.family.offset_jet(self._score(at), spread)
        return jet(working - offset, 1, -slope, 0, 0, -curvature)

    def _score(self, percent: np.ndarray) -> np.ndarray:
        return self.family.standard.score(np.log1p(-percent / 100))


class Reliability(Quantity):
    """Its working scale is the depth on probability paper: minus the score."""

    def working(self, location: np.ndarray, spread: np.ndarray, at: np.ndarray) -> np.ndarray:
        score = self.family.score(self.family.to_axis(at) - location, spread)
        # Other families reach their score through a probability, which underflows soon after.
        return -score if isinstance(self.family, LocationScaleFamily) else -np.clip(score, -30, 30)

    def location_jet(self, working: np.ndarray, spread: np.ndarray, at: np.ndarray) -> np.ndarray:
        result = self.family.offset_jet(-working, spread) * np.array([-1, 1, -1, -1, 1, -1])[:, None]
        result[0] += self.family.to_axis(at)
        return result

    def natural(self, working: np.ndarray) -> np.ndarray:
        return np.exp(self.family.standard.log_survival(-working))

    def natural_slope(self, working: np.ndarray) -> np.ndarray:
        return np.exp(self.family.standard.log_density(-working)[0])

    def working_range(self, working: np.ndarray, spread: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        lowest, highest = -self.family.standard.score(np.array([-200, -np.exp(-200)]))
        return np.full_like(working, lowest), np.full_like(working, highest)


class MeanLife(Quantity):
    def working(self, location: np.ndarray, spread: np.ndarray, at: np.ndarray) -> np.ndarray:
        return location + self.family.mean_offset(spread)

    def location_jet(self, working: np.ndarray, spread: np.ndarray, at: np.ndarray) -> np.ndarray:
        below, offset, above = (self.family.mean_offset(spread + k * MEAN_STEP) for k in (-1, 0, 1))
        slope, curvature = (above - below) / (2 * MEAN_STEP), (above - 2 * offset + below) / MEAN_STEP**2
        return jet(working - offset, 1, -slope, 0, 0, -curvature)


class NamedParameter(Quantity):
    """Its working value is location + k * spread."""

    @property
    def definition(self) -> Parameter:
        return self.family.definitions[self.family.parameters.index(self.name)]

    @property
    def _factor(self) -> float:
        return self.definition.location or self.definition.spread

    def working(self, location: np.ndarray, spread: np.ndarray, at: np.ndarray) -> np.ndarray:
        return (self.definition.location * location + self.definition.spread * spread) / self._factor

    def location_jet(self, working: np.ndarray, spread: np.ndarray, at: np.ndarray) -> np.ndarray:
        slope = self.definition.spread / self.definition.location
        return jet(working - slope * spread, 1, -slope, 0, 0, 0)

    def natural(self, working: np.ndarray) -> np.ndarray:
        return np.exp(self._factor * working) if self.definition.positive else self._factor * working

    def natural_slope(self, working: np.ndarray) -> np.ndarray:
        return abs(self._factor) * (
            self.natural(working) if self.definition.positive else np.ones_like(working)
        )


class Spread(NamedParameter):
    """A parameter that depends on the spread alone, which is its working value."""

    def working_range(self, working: np.ndarray, spread: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return working - 8, working + 8

    def working_se(
        self, location: np.ndarray, spread: np.ndarray, covariance: np.ndarray, at: np.ndarray
    ) -> np.ndarray:
        return np.sqrt(covariance[:, 1, 1])


def parameters(family: Family) -> list[Quantity]:
    return [
        (NamedParameter if definition.location else Spread)(family, definition.name)
        for definition in family.definitions
    ]


def life_quantity(family: Family, name: str, at: tuple[float, ...]) -> Quantity:
    """B-lives at percentages, or reliabilities at ages."""
    return BLife(family, name, at) if name == "b_life" else Reliability(family, name, at)


def life_quantities(family: Family, b_lives: tuple[float, ...], times: tuple[float, ...]) -> list[Quantity]:
    asked = {"b_life": b_lives, "reliability": times}
    return [
        *(life_quantity(family, name, at) for name, at in asked.items() if at),
        MeanLife(family, "mean_life"),
    ]


@dataclass(frozen=True)
class Question:
    quantity: Quantity
    confidence: float
    # With one side, each of the two bounds holds at `confidence` by itself.
    sides: int = 2

    @property
    def tail(self) -> float:
        """The chance that a bound is on the wrong side of the truth."""
        return (1 - self.confidence) / self.sides


@dataclass(frozen=True)
class Problems:
    """A question laid out flat: for each sample, for each `at`, the lower bound and then the upper."""

    sample: np.ndarray
    at: np.ndarray
    side: np.ndarray
    # On the working scale.
    estimate: np.ndarray
    se: np.ndarray
    lowest: np.ndarray
    highest: np.ndarray

    @classmethod
    def of(cls, quantity: Quantity, fits: Fits, samples: np.ndarray) -> Self:
        sample, at = samples.repeat(len(quantity.at)), np.tile(quantity.at, len(samples))
        location, spread = fits.location[sample], fits.spread[sample]
        estimate = quantity.working(location, spread, at)
        se = quantity.working_se(location, spread, fits.covariance[sample], at)
        columns = (sample, at, estimate, se, *quantity.working_range(estimate, spread))
        sample, at, estimate, se, lowest, highest = (column.repeat(2) for column in columns)
        return cls(sample, at, np.tile([-1.0, 1.0], len(sample) // 2), estimate, se, lowest, highest)
