"""Density proportional to t ** (shape - 1) * exp(-t / scale)."""

from typing import Any

import numpy as np
from scipy import special

from wearout.distributions.family import Parameter, ShapeFamily
from wearout.distributions.standard import LOG_ROOT_TWO_PI, Curve
from wearout.numerics import segments

# Below exp(this), the first term of the series for the distribution function is exact.
LOG_TINY_AGE = -40.0


class Gamma(ShapeFamily):
    name = "gamma"
    title = "gamma"
    definitions = (Parameter("shape", spread=-2), Parameter("scale", location=1, spread=2))

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        shape, scale = parameters
        return stats.gamma(shape, scale=scale)

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        return np.zeros_like(spread)

    def density_curve(self, offset: np.ndarray, spread: np.ndarray) -> Curve:
        shape, excess = np.exp(-2 * spread), np.expm1(offset)
        return _at_mean(spread) - shape * (excess - offset), -shape * excess, -shape * (excess + 1)

    def log_survival(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        shape, log_age = np.broadcast_arrays(np.exp(-2 * spread), offset - 2 * spread)
        age = np.exp(log_age)
        failed = special.gammainc(shape, age)
        tiny = log_age < LOG_TINY_AGE
        failed[tiny] = np.exp(shape[tiny] * log_age[tiny] - special.gammaln(shape[tiny] + 1))
        result = np.log1p(-np.minimum(failed, 0.9))
        late = (failed > 0.9) & ~tiny
        result[late] = _log_upper_tail(shape[late], age[late])
        return result

    def offset(self, score: np.ndarray, spread: np.ndarray) -> np.ndarray:
        score, shape = np.broadcast_arrays(score, np.exp(-2 * spread))
        log_age = (special.log_ndtr(score) + special.gammaln(shape + 1)) / shape
        early, late = (log_age >= LOG_TINY_AGE) & (score < 2), (log_age >= LOG_TINY_AGE) & (score >= 2)
        log_age[early] = np.log(special.gammaincinv(shape[early], special.ndtr(score[early])))
        log_age[late] = np.log(special.gammainccinv(shape[late], special.ndtr(-score[late])))
        return log_age + 2 * spread


def _at_mean(spread: np.ndarray) -> np.ndarray:
    """The log density there. A sample's cases share their spread, so each run of them is worked out once."""
    flat = np.ravel(spread)
    starts = segments.run_starts(flat)
    each = flat[starts]
    shape = np.exp(-2 * each)
    # The exact constant cancels at large shapes, where Stirling's series is as good as exact.
    stirling = -each - LOG_ROOT_TWO_PI - (1 - (1 - 2 / (7 * shape**2)) / (30 * shape**2)) / (12 * shape)
    constant = np.where(shape > 40, stirling, -shape * (2 * each + 1) - special.gammaln(shape))
    return constant.repeat(np.diff(starts, append=len(flat))).reshape(np.shape(spread))


def _log_upper_tail(shape: np.ndarray, age: np.ndarray) -> np.ndarray:
    result = np.log(special.gammaincc(shape, age))
    # Where the tail underflows, Legendre's continued fraction converges in a few terms.
    far = result < -600
    if far.any():
        shape, age = shape[far], age[far]
        fraction = np.zeros_like(age)
        for term in range(12, 0, -1):
            fraction = term * (term - shape) / (age + 2 * term + 1 - shape - fraction)
        result[far] = shape * np.log(age) - age - special.gammaln(shape) - np.log(age + 1 - shape - fraction)
    return result


FAMILY = Gamma()
