"""Reliability 1 / (1 + (t / scale) ** shape)."""

from typing import Any

import numpy as np
from scipy import special

from wearout.distributions.family import LocationScaleFamily, Parameter
from wearout.distributions.standard import Curve, Standard


class Logistic(Standard):
    def log_density(self, score: np.ndarray) -> Curve:
        failed, surviving = special.expit(score), special.expit(-score)
        return score + 2 * self.log_survival(score), surviving - failed, -2 * failed * surviving

    def log_survival(self, score: np.ndarray) -> np.ndarray:
        return special.log_expit(-score)

    def score(self, log_survival: np.ndarray) -> np.ndarray:
        return np.log(-np.expm1(log_survival)) - log_survival


class Loglogistic(LocationScaleFamily):
    name = "loglogistic"
    title = "log-logistic"
    standard = Logistic()
    definitions = (Parameter("shape", spread=-1), Parameter("scale", location=1))

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        shape, scale = parameters
        return stats.fisk(shape, scale=scale)

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        # The mean is infinite unless the shape exceeds 1.
        return np.where(spread >= 0, np.inf, -np.log(np.sinc(np.exp(np.minimum(spread, 0)))))


FAMILY = Loglogistic()
