"""The compound families as SciPy distributions. Kept apart, since SciPy's statistics are slow to import."""

from typing import Any

import numpy as np
from scipy import special, stats
from scipy.optimize.elementwise import find_root

_weibull = stats.weibull_min


def weibull3(shape: np.ndarray, scale: np.ndarray, threshold: np.ndarray) -> Any:
    return _weibull(shape, loc=threshold, scale=scale)


class _Mixture(stats.rv_continuous):
    def _mixed(
        self, of: Any, x: Any, fraction: Any, shape_1: Any, scale_1: Any, shape_2: Any, scale_2: Any
    ) -> Any:
        return fraction * of(x, shape_1, scale=scale_1) + (1 - fraction) * of(x, shape_2, scale=scale_2)

    def _pdf(self, x: Any, *parameters: Any) -> Any:
        return self._mixed(_weibull.pdf, x, *parameters)

    def _cdf(self, x: Any, *parameters: Any) -> Any:
        return self._mixed(_weibull.cdf, x, *parameters)

    def _sf(self, x: Any, *parameters: Any) -> Any:
        return self._mixed(_weibull.sf, x, *parameters)

    def _munp(self, order: Any, *parameters: Any) -> Any:
        return self._mixed(
            lambda n, shape, scale: scale**n * special.gamma(1 + n / shape), order, *parameters
        )

    def _ppf(self, share: Any, *parameters: Any) -> Any:
        return self._inverse(self._cdf, _weibull.ppf, share, parameters)

    def _isf(self, share: Any, *parameters: Any) -> Any:
        return self._inverse(self._sf, _weibull.isf, share, parameters)

    @staticmethod
    def _inverse(function: Any, own_inverse: Any, share: Any, parameters: tuple[Any, ...]) -> Any:
        """It lies between those of the two populations."""
        own = np.log([own_inverse(share, parameters[at], scale=parameters[at + 1]) for at in (1, 3)])
        found = find_root(
            lambda log_age, share, *rest: function(np.exp(log_age), *rest) - share,
            (own.min(axis=0) - 0.01, own.max(axis=0) + 0.01),
            args=(share, *parameters),
        )
        return np.exp(found.x)


class _Defective(stats.rv_continuous):
    """The units that never fail have infinite lives."""

    def _pdf(self, x: Any, shape: Any, fraction: Any) -> Any:
        return fraction * _weibull.pdf(x, shape)

    def _cdf(self, x: Any, shape: Any, fraction: Any) -> Any:
        return fraction * _weibull.cdf(x, shape)

    def _sf(self, x: Any, shape: Any, fraction: Any) -> Any:
        return 1 - fraction + fraction * _weibull.sf(x, shape)

    def _ppf(self, share: Any, shape: Any, fraction: Any) -> Any:
        return _weibull.ppf(np.minimum(share / fraction, 1), shape)

    def _munp(self, order: Any, shape: Any, fraction: Any) -> Any:
        return np.where(fraction < 1, np.inf, special.gamma(1 + order / shape))


weibull_mixture = _Mixture(a=0, name="weibull_mixture", shapes="fraction, shape_1, scale_1, shape_2, scale_2")
weibull_defective = _Defective(a=0, name="weibull_defective")
