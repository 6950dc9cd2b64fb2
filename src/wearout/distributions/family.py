"""What the fitter needs to know of a lifetime family.

Every family is handled in the same two coordinates. Its `location` shifts it along the time axis, which is
logarithmic unless `log_time` is false. Its `spread` is the logarithm of its width on that axis. An `offset`
is a point of the axis less the location, and a `score` is that point's height on probability paper.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wearout.distributions.standard import NORMAL, Curve, Standard, survival_curve
from wearout.errors import InputError
from wearout.numerics.jets import jet

# For the derivatives in the spread that have no closed form.
SPREAD_STEP = 1e-3


@dataclass(frozen=True)
class Parameter:
    """A named parameter: a weighted sum of location and spread, or if `positive` its exponential."""

    name: str
    location: float = 0.0
    spread: float = 0.0
    positive: bool = True


class Family(ABC):
    name: str
    title: str
    definitions: tuple[Parameter, ...]
    standard: Standard
    log_time = True
    # If so, one parameter sets both coordinates, and a fit lies on the line where they are equal.
    spread_is_location = False
    # Constants that pick one family out of many. They are never fitted.
    coefficients: tuple[float, ...] = ()
    # Set for a Weibull whose shape is given, not fitted.
    known_shape: float | None = None

    @property
    def parameters(self) -> tuple[str, ...]:
        return tuple(definition.name for definition in self.definitions)

    @property
    def has_spread(self) -> bool:
        """Whether the spread is estimated. If not, it is 0 or else the location."""
        return len(self.definitions) == 2

    def with_coefficients(self, coefficients: Sequence[float] | None) -> "Family":
        """Only a family that leaves its coefficients to the user takes any notice of them."""
        return self

    def __call__(self, **parameters: ArrayLike) -> Any:
        """The frozen SciPy distribution with these parameters."""
        from scipy import stats

        if set(parameters) != set(self.parameters):
            raise InputError(f"{self.name} takes the parameters {' and '.join(self.parameters)}.")
        values = [np.asarray(parameters[name], dtype=float) for name in self.parameters]
        for definition, value in zip(self.definitions, values, strict=True):
            if definition.positive and not np.all(value > 0):
                raise InputError(f"{self.name}: {definition.name} must be greater than 0.")
        return self.freeze(stats, *values)

    def __repr__(self) -> str:
        return f"wearout.distributions.{self.name}"

    def to_axis(self, time: ArrayLike) -> np.ndarray:
        return np.log(time) if self.log_time else np.asarray(time, dtype=float)

    def to_time(self, point: np.ndarray) -> np.ndarray:
        return np.exp(point) if self.log_time else point

    @abstractmethod
    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any: ...

    @abstractmethod
    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        """Where the mean life lies."""

    @abstractmethod
    def log_density(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """The density along the axis, not along time."""

    @abstractmethod
    def log_survival(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def score(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def offset(self, score: np.ndarray, spread: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def density_jet(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """`log_density` and its derivatives in (location, spread)."""

    @abstractmethod
    def survival_jet(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """`log_survival` and its derivatives in (location, spread)."""

    @abstractmethod
    def offset_jet(self, score: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """`offset` and its derivatives in (score, spread)."""


class LocationScaleFamily(Family):
    """A family that stretches one standard distribution. It needs to give only that, and its mean."""

    def log_density(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return self.standard.log_density(self.score(offset, spread))[0] - spread

    def log_survival(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return self.standard.log_survival(self.score(offset, spread))

    def score(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return offset * np.exp(-spread)

    def offset(self, score: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return score * np.exp(spread)

    def density_jet(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        result = self._jet(self.standard.log_density, offset, spread)
        result[0] -= spread
        result[2] -= 1
        return result

    def survival_jet(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return self._jet(self.standard.survival_curve, offset, spread)

    def offset_jet(self, score: np.ndarray, spread: np.ndarray) -> np.ndarray:
        width = np.exp(spread)
        offset = score * width
        return jet(offset, width, offset, 0, width, offset)

    @staticmethod
    def _jet(curve: Callable[[np.ndarray], Curve], offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        steepness = np.exp(-spread)
        score = offset * steepness
        value, slope, curvature = curve(score)
        mixed = curvature * score + slope
        return jet(
            value,
            -slope * steepness,
            -slope * score,
            curvature * steepness**2,
            mixed * steepness,
            mixed * score,
        )


class ShapeFamily(Family):
    """A family whose form changes with its spread. It gives `density_curve`, `log_survival` and `offset`."""

    standard = NORMAL

    @abstractmethod
    def density_curve(self, offset: np.ndarray, spread: np.ndarray) -> Curve:
        """`log_density` and its derivatives in the offset."""

    def log_density(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return self.density_curve(offset, spread)[0]

    def score(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return NORMAL.score(self.log_survival(offset, spread))

    def density_jet(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return self._jet(self.density_curve, offset, spread)

    def survival_jet(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return self._jet(self._survival_curve, offset, spread)

    def offset_jet(self, score: np.ndarray, spread: np.ndarray) -> np.ndarray:
        # Implicit derivatives of score(offset, spread) = score. A rise in location is a fall in offset.
        offset = self.offset(score, spread)
        _, z_m, z_s, z_mm, z_ms, z_ss = self._jet(self._score_curve, offset, spread)
        by_score, by_spread = -1 / z_m, z_s / z_m
        return jet(
            offset,
            by_score,
            by_spread,
            z_mm * by_score**2 / z_m,
            (z_mm * by_spread - z_ms) * by_score / z_m,
            (z_mm * by_spread**2 - 2 * z_ms * by_spread + z_ss) / z_m,
        )

    def _survival_curve(self, offset: np.ndarray, spread: np.ndarray) -> Curve:
        return survival_curve(self.log_survival(offset, spread), self.density_curve(offset, spread))

    def _score_curve(self, offset: np.ndarray, spread: np.ndarray) -> Curve:
        score = self.score(offset, spread)
        log_density, density_slope, _ = self.density_curve(offset, spread)
        slope = np.exp(log_density - NORMAL.log_density(score)[0])
        return score, slope, slope * (density_slope + score * slope)

    @staticmethod
    def _jet(
        curve: Callable[[np.ndarray, np.ndarray], Curve], offset: np.ndarray, spread: np.ndarray
    ) -> np.ndarray:
        # Five points: with three, the error makes a likelihood that levels off look as if it had a peak.
        values, slopes, curvatures = curve(offset, spread + SPREAD_STEP * np.arange(-2, 3)[:, None])

        def by_spread(of: np.ndarray) -> np.ndarray:
            return (8 * (of[3] - of[1]) - (of[4] - of[0])) / (12 * SPREAD_STEP)

        rises = values - values[2]
        bend = (16 * (rises[3] + rises[1]) - (rises[4] + rises[0])) / (12 * SPREAD_STEP**2)
        return jet(values[2], -slopes[2], by_spread(values), curvatures[2], -by_spread(slopes), bend)
