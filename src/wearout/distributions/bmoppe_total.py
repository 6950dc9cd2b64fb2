"""The total of n BMOPPE lives. It mixes gamma laws, by the coefficients of (sum of c_k z ** k) ** n."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from wearout.distributions.families.bmoppe import Bmoppe
from wearout.numerics.log_sums import log_product, log_sum

# Bounds the memory of a sum over many terms at many points.
_TERMS_AT_ONCE = 200_000
# Densities below exp(-this) of the peak are left out of an integral.
_NEGLIGIBLE = 40.0


@dataclass(frozen=True)
class Total:
    family: Bmoppe
    units: int

    def log_kernel(self, total: np.ndarray, raised: int = 0) -> np.ndarray:
        """The density without its exponential and its constant, integrated from 0 `raised` times."""
        shapes, log_terms = self._gammas()
        shapes = shapes + raised
        constants = log_terms - special.gammaln(shapes)
        result = np.full(np.shape(total), -np.inf)
        log_total = np.log(total[total > 0])
        pieces = np.array_split(log_total, 1 + len(log_total) * len(shapes) // _TERMS_AT_ONCE)
        result[total > 0] = np.concatenate(
            [log_sum(constants[:, None] + (shapes[:, None] - 1) * piece) for piece in pieces]
        )
        return result

    def log_density(self, total: np.ndarray, rate: float) -> np.ndarray:
        constant = log_sum(self.family.log_terms - (self.family.powers(rate) + 1) * np.log(rate))
        return self.log_kernel(total) - rate * total - self.units * constant

    def distribution(self, total: np.ndarray, rate: np.ndarray) -> np.ndarray:
        """The chance of a smaller total. It rises with the rate."""
        shapes, log_terms = (column[:, None] for column in self._gammas())
        log_weights = log_terms - shapes * np.log(rate)
        return (np.exp(log_weights - log_sum(log_weights)) * special.gammainc(shapes, rate * total)).sum(
            axis=0
        )

    def nodes(self, rate: float, count: int, *, further: float = 0.0) -> tuple[np.ndarray, np.ndarray]:
        """Totals and weights for taking a mean: the trapezoid rule in the logarithm."""
        shapes, tail = self._gammas()[0], np.exp(-_NEGLIGIBLE)
        ends = special.gammaincinv(shapes[0], tail), special.gammainccinv(shapes[-1], tail)
        totals = np.geomspace(*ends, 400) / rate
        log_mass = self.log_density(totals, rate) + np.log(totals)
        likely = totals[log_mass > log_mass.max() - _NEGLIGIBLE]
        totals = np.geomspace(likely[0], likely[-1] + further, count)
        log_mass = self.log_density(totals, rate) + np.log(totals)
        return totals, np.exp(log_mass - log_sum(log_mass))

    def _gammas(self) -> tuple[np.ndarray, np.ndarray]:
        """The shapes that are mixed, and the logarithms of their coefficients."""
        log_terms = _log_power(tuple(self.family.log_terms), self.units)
        present = np.flatnonzero(log_terms > -np.inf)
        return self.units + present, log_terms[present]


@lru_cache(maxsize=256)
def _log_power(log_terms: tuple[float, ...], power: int) -> np.ndarray:
    """Every term is positive, so nothing cancels however high the power."""
    result, factor = np.zeros(1), np.array(log_terms)
    for _ in range(power):
        result = log_product(result, factor)
    return result
