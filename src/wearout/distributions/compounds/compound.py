"""What the fitter needs to know of a family with more than the two coordinates of `Family`.

A `point` has a row for each coordinate and a column for each problem. It starts with a Weibull's location
and spread. Ages are in units of the sample's first failure, so a threshold lies between 0 and 1.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from wearout.distributions.families.weibull import FAMILY as WEIBULL
from wearout.errors import InputError
from wearout.numerics.jets import log_difference
from wearout.numerics.taylor import Taylor


@dataclass(frozen=True)
class Coordinate:
    """A named parameter, as a function of one coordinate."""

    name: str
    index: int
    natural: Callable[[np.ndarray], np.ndarray]
    slope: Callable[[np.ndarray], np.ndarray]
    is_age: bool = False
    limits: tuple[float, float] = (-np.inf, np.inf)


def weibull_coordinates(first: int, suffix: str = "") -> tuple[Coordinate, Coordinate]:
    return (
        Coordinate(
            f"shape{suffix}", first + 1, lambda spread: np.exp(-spread), lambda spread: np.exp(-spread)
        ),
        Coordinate(f"scale{suffix}", first, np.exp, np.exp, is_age=True),
    )


class Compound(ABC):
    name: str
    title: str
    coordinates: tuple[Coordinate, ...]
    # For a family that is a plain Weibull where its last coordinate is 0: the way inward, and the note.
    inward: float = 0.0
    at_edge: str = ""
    # Why there is no estimate where the Weibull has one.
    no_peak: str
    # The likelihood-ratio statistic that plain Weibull samples reach at most about 1% of the time.
    evidence: float
    # Calibrated bounds add the first to their normal score, and the second over the root of the failures.
    margin: tuple[float, float]

    @property
    def parameters(self) -> tuple[str, ...]:
        return tuple(coordinate.name for coordinate in self.coordinates)

    def __call__(self, **parameters: ArrayLike) -> Any:
        """The frozen SciPy distribution with these parameters."""
        from wearout.distributions.compounds import frozen

        if set(parameters) != set(self.parameters):
            raise InputError(f"{self.name} takes the parameters {', '.join(self.parameters)}.")
        values = {name: np.asarray(value, dtype=float) for name, value in parameters.items()}
        for name, value in values.items():
            if not np.all(value >= 0 if name == "threshold" else value > 0):
                raise InputError(
                    f"{self.name}: {name} must be {'0 or more' if name == 'threshold' else 'over 0'}."
                )
        if np.any(values.get("fraction", 0) > 1):
            raise InputError(f"{self.name}: fraction must be at most 1.")
        return getattr(frozen, self.name)(**values)

    def __repr__(self) -> str:
        return f"wearout.distributions.{self.name}"

    @abstractmethod
    def log_density(self, point: np.ndarray, age: np.ndarray) -> Taylor: ...

    @abstractmethod
    def log_survival(self, point: np.ndarray, age: np.ndarray) -> Taylor: ...

    @abstractmethod
    def log_between(self, point: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> Taylor:
        """The chance of failing between two ages, of which the first may be 0."""

    @abstractmethod
    def log_b_life(self, point: np.ndarray, percent: np.ndarray) -> Taylor: ...

    @abstractmethod
    def log_mean(self, point: np.ndarray) -> Taylor: ...

    @abstractmethod
    def guards(self, point: np.ndarray) -> list[Taylor]:
        """Bounded functions that must all stay positive. They keep the likelihood bounded too."""

    def part_ages(self, point: np.ndarray, hazards: np.ndarray) -> np.ndarray:
        """Where each of its Weibulls alone reaches these cumulative hazards, joined along the last axis."""
        return np.exp(point[0] + np.exp(point[1]) * np.log(hazards))

    def log_cumulative_hazard(self, point: np.ndarray, age: np.ndarray) -> Taylor:
        return (-self.log_survival(point, age)).log()


@dataclass(frozen=True)
class Part:
    """The Weibull whose location and spread are the coordinates `first` and `first + 1`."""

    point: np.ndarray
    first: int = 0

    def log_density(self, age: np.ndarray) -> Taylor:
        return self._taylor(WEIBULL.density_jet(*self._offset_and_spread(age))) - np.log(age)

    def log_survival(self, age: np.ndarray) -> Taylor:
        return self._taylor(self._survival_jet(age))

    def log_between(self, lower: np.ndarray, upper: np.ndarray) -> Taylor:
        jet = log_difference(self._survival_jet(lower), self._survival_jet(upper))
        return self._taylor(jet).where(~np.isnan(jet[0]), -np.inf)

    def log_age_at(self, cumulative_hazard: Taylor | np.ndarray) -> Taylor:
        score = (
            cumulative_hazard.log() if isinstance(cumulative_hazard, Taylor) else np.log(cumulative_hazard)
        )
        return self._width() * score + Taylor.coordinate(self.point, self.first)

    def log_mean(self) -> Taylor:
        order = self._width() + 1
        log_gamma = order.through(
            special.gammaln(order.value), special.digamma(order.value), special.polygamma(1, order.value)
        )
        return log_gamma + Taylor.coordinate(self.point, self.first)

    def _width(self) -> Taylor:
        return Taylor.coordinate(self.point, self.first + 1).exp()

    def _offset_and_spread(self, age: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return np.log(age) - self.point[self.first], self.point[self.first + 1]

    def _survival_jet(self, age: np.ndarray) -> np.ndarray:
        return np.where(age > 0, WEIBULL.survival_jet(*self._offset_and_spread(age)), 0.0)

    def _taylor(self, jet: np.ndarray) -> Taylor:
        return Taylor.of_jet(jet, self.first, len(self.point))


def hazard_at(percent: np.ndarray) -> np.ndarray:
    """The cumulative hazard by which this percentage has failed."""
    return -np.log1p(-percent / 100)
