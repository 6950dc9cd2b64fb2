"""Bayesian prediction of a future total of Weibull lifetimes from earlier totals (Lingappaiah)."""

from collections.abc import Sequence

import numpy as np

from wearout.distributions.weibull_sums import exact_total, quadrature_nodes
from wearout.inference.comparison.equal_totals import TotalLaws, falling_root

# A posterior that is higher than this, against its peak, at an end of its grid has been cut off.
_CUT_OFF = 1e-5


class Predictive:
    """The law of a total of `future` lifetimes, under an inverse gamma prior (shape, scale) on their scale.

    The prior (0, 0) is free of the time unit, and its intervals also hold in repeated use.
    """

    @np.errstate(all="ignore")
    def __init__(
        self,
        laws: TotalLaws,
        sizes: Sequence[int],
        totals: np.ndarray,
        future: int,
        prior: tuple[float, float] = (0.0, 0.0),
    ) -> None:
        self.law, self._exact = laws.of(future), exact_total(laws.shape, future)
        earlier = [(exact_total(laws.shape, size), np.log(z)) for size, z in zip(sizes, totals, strict=True)]
        low, high = max(z - law.high for law, z in earlier), min(z - law.low for law, z in earlier)
        precision = sum(law.width**-2 for law, _ in earlier) + prior[0]
        self._width = max(precision**-0.5, self._exact.width)
        narrowest = min(precision**-0.5, self._exact.width)
        self.log_scale = quadrature_nodes(low, max(high, low), narrowest)

        densities = np.array(
            [laws.of(size).density(z - self.log_scale) for size, (_, z) in zip(sizes, earlier, strict=True)]
        )
        log_prior = -prior[0] * self.log_scale - np.exp(np.log(prior[1]) - self.log_scale)
        log_weight = log_prior + np.log(abs(densities)).sum(axis=0)
        weight = np.exp(log_weight - log_weight.max()) * np.sign(densities).prod(axis=0)
        self.weight = weight / weight.sum()
        # If not, no one scale could have given all the totals and suit the prior.
        self.exists = bool(high > low and abs(weight[[0, 1, -2, -1]]).max() < _CUT_OFF)

    def density(self, total: np.ndarray) -> np.ndarray:
        return np.array([self.law.density(np.log(z) - self.log_scale) @ self.weight / z for z in total])

    def quantile(self, probability: float) -> float:
        if not self.exists:
            return np.nan

        def shortfall(log_total: float) -> float:
            return probability - self.law.below(log_total - self.log_scale) @ self.weight

        return np.exp(falling_root(shortfall, self._exact.centre + self.log_scale @ self.weight, self._width))
