"""The time for drifting wear to first reach a limit: mean mu, variance mu ** 3 / shape."""

from typing import Any

import numpy as np
from scipy import special

from wearout.distributions.family import Parameter, ShapeFamily
from wearout.distributions.standard import LOG_ROOT_TWO_PI, NORMAL, Curve
from wearout.numerics.roots import increasing_root


class InverseGaussian(ShapeFamily):
    name = "inverse_gaussian"
    title = "inverse Gaussian"
    definitions = (Parameter("mu", location=1), Parameter("shape", location=1, spread=-2))

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        mu, shape = parameters
        return stats.invgauss(mu / shape, scale=shape)

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        return np.zeros_like(spread)

    def density_curve(self, offset: np.ndarray, spread: np.ndarray) -> Curve:
        near, far = _distances(offset, spread)
        return (
            -(near**2 + offset) / 2 - spread - LOG_ROOT_TWO_PI,
            -(near * far + 1) / 2,
            -(near**2 + far**2) / 4,
        )

    def log_survival(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        # The textbook form multiplies exp(2 shape / mu), which overflows, by a tail that underflows.
        near, far = _distances(offset, spread)
        direct, reflected = special.erfcx(np.abs(near) / np.sqrt(2)) / 2, special.erfcx(far / np.sqrt(2)) / 2
        early = np.log1p(-np.exp(-(near**2) / 2) * (direct + reflected))
        return np.where(near < 0, early, np.log(direct - reflected) - near**2 / 2)

    def offset(self, score: np.ndarray, spread: np.ndarray) -> np.ndarray:
        shape = np.broadcast_shapes(np.shape(score), np.shape(spread))
        score, spread = np.broadcast_to(score, shape).ravel(), np.broadcast_to(spread, shape).ravel()

        def excess(offset: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            reached, slope, _ = self._score_curve(offset, spread[which])
            return reached - score[which], slope

        # Both limits of the family, without the reflected paths and without drift, overstate the quantile.
        unreflected = 2 * np.arcsinh(score * np.exp(spread) / 2)
        driftless = -2 * (spread + np.log(NORMAL.score(special.log_ndtr(score) - np.log(2))))
        start = np.fmin(unreflected, driftless)
        return increasing_root(excess, start, scale=np.exp(np.minimum(spread, 0)), tolerance=1e-8).reshape(
            shape
        )


def _distances(offset: np.ndarray, spread: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean wear's distance past the limit and past its mirror image, in standard deviations."""
    steepness = 2 * np.exp(-spread)
    return steepness * np.sinh(offset / 2), steepness * np.cosh(offset / 2)


FAMILY = InverseGaussian()
