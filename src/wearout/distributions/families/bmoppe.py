"""Density proportional to p(t) * exp(-rate * t), for a fixed polynomial p (Ruidas et al. 2024).

The coefficients a_0 to a_r give c_k = a_k * C(r, k) and p(t) = sum of c_k * t ** k / k!. The law mixes gamma
laws of shape k + 1, with weights proportional to c_k / rate ** k. So the rate sets both the location and the
form: here the spread tilts the weights, and is tied to the location, -log(rate).
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from wearout.distributions.coefficients import checked_coefficients
from wearout.distributions.family import Parameter, ShapeFamily
from wearout.distributions.standard import Curve
from wearout.errors import InputError
from wearout.numerics.log_sums import log_sum
from wearout.numerics.roots import increasing_root

# Above this log survival, the share failed is summed directly, to keep its digits.
_EARLY = -0.01


class Bmoppe(ShapeFamily):
    definitions = (Parameter("rate", location=-1),)
    spread_is_location = True

    def __init__(self, name: str, title: str, coefficients: tuple[float, ...]) -> None:
        self.name, self.title, self.coefficients = name, title, coefficients

    def with_coefficients(self, coefficients: Sequence[float] | None) -> "Bmoppe":
        if self.coefficients or coefficients is None:
            return self
        return Bmoppe(self.name, self.title, checked_coefficients(coefficients))

    def __call__(self, **parameters: Any) -> Any:
        if not self.coefficients and "coefficients" in parameters:
            return self.with_coefficients(parameters.pop("coefficients"))(**parameters)
        return super().__call__(**parameters)

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        from wearout.distributions.bmoppe_law import law_of

        return law_of(self)(*parameters)

    @cached_property
    @np.errstate(divide="ignore")
    def log_terms(self) -> np.ndarray:
        """The logarithms of c_0 to c_r."""
        if not self.coefficients:
            raise InputError("bmoppe needs its coefficients, such as coefficients=[0, 0.1, 1].")
        degree = len(self.coefficients) - 1
        return np.log(self.coefficients) + np.log(special.comb(degree, np.arange(degree + 1)))

    def powers(self, like: ArrayLike) -> np.ndarray:
        """0 to r, along a new first axis."""
        return np.arange(len(self.log_terms)).reshape(-1, *[1] * np.ndim(like))

    def log_weights(self, spread: np.ndarray) -> np.ndarray:
        """Of the gamma laws, along a new first axis."""
        powers = self.powers(spread)
        terms = self.log_terms[powers] + powers * spread
        return terms - log_sum(terms)

    def scaled_moment(self, order: int, spread: np.ndarray) -> np.ndarray:
        """A raw moment of rate * life."""
        return (np.exp(self.log_weights(spread)) * special.poch(self.powers(spread) + 1, order)).sum(axis=0)

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        return np.log(self.scaled_moment(1, spread))

    def density_curve(self, offset: np.ndarray, spread: np.ndarray) -> Curve:
        offset, spread = np.broadcast_arrays(offset, spread)
        shapes, age = self.powers(offset) + 1, np.exp(offset)
        terms = self.log_weights(spread) + shapes * offset - special.gammaln(shapes)
        total = log_sum(terms)
        shares = np.exp(terms - total)
        shape = (shares * shapes).sum(axis=0)
        return total - age, shape - age, (shares * (shapes - shape) ** 2).sum(axis=0) - age

    @np.errstate(all="ignore")
    def log_survival(self, offset: np.ndarray, spread: np.ndarray) -> np.ndarray:
        offset, spread = np.broadcast_arrays(offset, spread)
        powers, age, weights = self.powers(offset), np.exp(offset), np.exp(self.log_weights(spread))
        # A gamma life of shape k + 1 outlasts an age if a Poisson count of that mean is at most k.
        at_least = np.cumsum(weights[::-1], axis=0)[::-1]
        terms = np.log(at_least) + powers * np.clip(offset, -1e4, 1e4) - special.gammaln(powers + 1)
        result = np.asarray(log_sum(terms) - age)
        early = result > _EARLY
        failed = weights[:, early] * special.gammainc(powers.reshape(-1, 1) + 1, age[early])
        result[early] = np.log1p(-failed.sum(axis=0))
        return result

    @np.errstate(all="ignore")
    def offset(self, score: np.ndarray, spread: np.ndarray) -> np.ndarray:
        shape = np.broadcast_shapes(np.shape(score), np.shape(spread))
        score, spread = (np.broadcast_to(given, shape).ravel() for given in (score, spread))

        def excess(offset: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            reached, slope, _ = self._score_curve(offset, spread[which])
            return reached - score[which], slope

        # From the gamma law of the same mean: Wilson and Hilferty's cube root, or its lower tail's power.
        mean = self.scaled_moment(1, spread)
        cube_root = 1 - 1 / (9 * mean) + score / (3 * np.sqrt(mean))
        early = (special.log_ndtr(score) + special.gammaln(mean + 1)) / mean
        start = np.fmax(np.log(mean * cube_root**3), early)
        found = increasing_root(excess, start, scale=1.0, tolerance=1e-7)
        return np.where(np.isinf(score), score, found).reshape(shape)


# It takes its coefficients from the user.
FAMILY = Bmoppe("bmoppe", "BMOPPE", ())
