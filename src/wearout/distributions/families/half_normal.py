"""The size of a normal value with mean 0 and standard deviation sigma."""

from typing import Any

import numpy as np
from scipy import special

from wearout.distributions.family import LocationScaleFamily, Parameter
from wearout.distributions.standard import Curve, Standard

LOG_MEAN = 0.5 * np.log(2 / np.pi)


class LogHalfNormal(Standard):
    def log_density(self, score: np.ndarray) -> Curve:
        square = np.exp(2 * score)
        return LOG_MEAN + score - square / 2, 1 - square, -2 * square

    def log_survival(self, score: np.ndarray) -> np.ndarray:
        size = np.exp(score)
        early = np.log1p(-special.erf(np.minimum(size, 1) / np.sqrt(2)))
        return np.where(size < 1, early, np.log(2) + special.log_ndtr(-size))

    def score(self, log_survival: np.ndarray) -> np.ndarray:
        early = np.sqrt(2) * special.erfinv(-np.expm1(log_survival))
        return np.log(np.where(log_survival > -1, early, -special.ndtri_exp(log_survival - np.log(2))))


class HalfNormal(LocationScaleFamily):
    name = "half_normal"
    title = "half-normal"
    standard = LogHalfNormal()
    definitions = (Parameter("sigma", location=1),)

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        (sigma,) = parameters
        return stats.halfnorm(scale=sigma)

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        return np.full_like(spread, LOG_MEAN)


FAMILY = HalfNormal()
