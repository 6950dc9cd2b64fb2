"""A Weibull whose shape is known, so that only its scale is fitted: the model of a Weibayes analysis."""

from typing import Any

import numpy as np
from scipy import special

from wearout.distributions.family import LocationScaleFamily, Parameter
from wearout.distributions.standard import SMALLEST_EXTREME, Curve, Standard


class _NarrowedExtreme(Standard):
    """The shape goes into the standard, since a family with one parameter keeps its spread at 0."""

    def __init__(self, shape: float) -> None:
        self.shape = shape

    def log_density(self, score: np.ndarray) -> Curve:
        value, slope, curvature = SMALLEST_EXTREME.log_density(self.shape * score)
        return value + np.log(self.shape), self.shape * slope, self.shape**2 * curvature

    def log_survival(self, score: np.ndarray) -> np.ndarray:
        return SMALLEST_EXTREME.log_survival(self.shape * score)

    def score(self, log_survival: np.ndarray) -> np.ndarray:
        return SMALLEST_EXTREME.score(log_survival) / self.shape

    def survival_curve(self, score: np.ndarray) -> Curve:
        value = self.log_survival(score)
        return value, self.shape * value, self.shape**2 * value


class KnownShapeWeibull(LocationScaleFamily):
    name = "weibull"
    title = "Weibull"
    definitions = (Parameter("scale", location=1),)
    known_shape: float

    def __init__(self, shape: float) -> None:
        self.known_shape, self.standard = shape, _NarrowedExtreme(shape)

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        return stats.weibull_min(self.known_shape, scale=parameters[0])

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        return np.full_like(spread, special.gammaln(1 + 1 / self.known_shape))
