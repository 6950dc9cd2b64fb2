"""Fatigue life: (sqrt(t / scale) - sqrt(scale / t)) / shape is standard normal."""

from typing import Any

import numpy as np

from wearout.distributions.family import Parameter, ShapeFamily
from wearout.distributions.standard import LOG_ROOT_TWO_PI, NORMAL, Curve
from wearout.numerics.jets import jet


class BirnbaumSaunders(ShapeFamily):
    name = "birnbaum_saunders"
    title = "Birnbaum-Saunders"
    definitions = (Parameter("shape", spread=1), Parameter("scale", location=1))

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        shape, scale = parameters
        return stats.fatiguelife(shape, scale=scale)

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        return np.logaddexp(0, 2 * spread - np.log(2))

    def score(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return 2 * np.sinh(offset / 2) * np.exp(-spread)

    def offset(self, score: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return 2 * np.arcsinh(score * np.exp(spread) / 2)

    def log_survival(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return NORMAL.log_survival(self.score(offset, spread))

    def density_curve(self, offset: np.ndarray, spread: np.ndarray) -> Curve:
        score, slope = self.score(offset, spread), np.cosh(offset / 2) * np.exp(-spread)
        tanh = score / (2 * slope)
        return (
            np.log(slope) - score**2 / 2 - LOG_ROOT_TWO_PI,
            tanh / 2 - score * slope,
            (1 - tanh**2 - score**2) / 4 - slope**2,
        )

    def density_jet(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        score, slope = self.score(offset, spread), np.cosh(offset / 2) * np.exp(-spread)
        tanh = score / (2 * slope)
        stretch = jet(np.log(slope), -tanh / 2, -1, (1 - tanh**2) / 4, 0, 0)
        return _through_score(NORMAL.log_density(score), score, slope) + stretch

    def survival_jet(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        score, slope = self.score(offset, spread), np.cosh(offset / 2) * np.exp(-spread)
        return _through_score(NORMAL.survival_curve(score), score, slope)


def _through_score(curve: Curve, score: np.ndarray, slope: np.ndarray) -> np.ndarray:
    """The jet of a function of the score. `slope` is the score's derivative in the offset."""
    value, first, second = curve
    mixed = second * score + first
    bend = second * slope**2 + first * score / 4
    return jet(value, -first * slope, -first * score, bend, mixed * slope, mixed * score)


FAMILY = BirnbaumSaunders()
