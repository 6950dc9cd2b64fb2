"""Reliability 1 / (1 + (t / scale) ** shape)."""

from typing import Any

import numpy as np

from wearout.distributions.family import LocationScaleFamily, Parameter
from wearout.distributions.standard import Curve, Standard


class Logistic(Standard):
    def log_density(self, score: np.ndarray) -> Curve:
        odds = np.exp(-np.abs(score))
        return -np.abs(score) - 2 * np.log1p(odds), -np.tanh(score / 2), -2 * odds / (1 + odds) ** 2

    def log_survival(self, score: np.ndarray) -> np.ndarray:
        # SciPy's log_expit, at several times its speed.
        return -np.maximum(score, 0) - np.log1p(np.exp(-np.abs(score)))

    def survival_curve(self, score: np.ndarray) -> Curve:
        value = self.log_survival(score)
        return value, np.expm1(value), np.expm1(value) * np.exp(value)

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
