"""The exact likelihood-ratio test of a gamma rate, for records that each end at a failure.

`total_shape` is the shape of one life times the number of failures. The rate times the exposure is then a
gamma variable of that shape, whatever the single lives were.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from wearout.distributions.gamma_tails import log_tails
from wearout.numerics.excess import excess, excess_roots
from wearout.numerics.roots import increasing_root


@dataclass(frozen=True)
class RatioTest:
    """The test that rejects where Wilks' statistic exceeds `critical_value`."""

    total_shape: np.ndarray
    critical_value: np.ndarray

    @classmethod
    def exact(cls, total_shape: np.ndarray, size: float) -> Self:
        # The critical value depends on nothing else, and a fleet has few different counts.
        shapes, position = np.unique(total_shape, return_inverse=True)

        def shortfall(log_value: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, None]:
            return np.log(size) - log_p_value(shapes[which], np.exp(log_value)), None

        start = np.full(len(shapes), np.log(special.chdtri(1, size)))
        return cls(
            total_shape, np.exp(increasing_root(shortfall, start, scale=0.5, tolerance=1e-11))[position]
        )

    @classmethod
    def chi_square(cls, total_shape: np.ndarray, size: float) -> Self:
        """The large-sample shortcut, which rejects more often than `size`."""
        return cls(total_shape, np.full(total_shape.shape, special.chdtri(1, size)))

    @property
    def accepted_multiples(self) -> tuple[np.ndarray, np.ndarray]:
        """The least and greatest rate that is not rejected, as multiples of the estimate."""
        low, high = self._limits
        return np.exp(low), np.exp(high)

    def power(self, multiple: np.ndarray | float) -> np.ndarray:
        """The chance of rejecting when the true rate is this multiple of the null. At 1, the true size."""
        low, high = self._limits
        return np.exp(_log_outside(self.total_shape, low + np.log(multiple), high + np.log(multiple)))

    @cached_property
    def _limits(self) -> tuple[np.ndarray, np.ndarray]:
        return excess_roots(self.critical_value / (2 * self.total_shape))


def wilks_statistic(total_shape: np.ndarray, exposure: np.ndarray, rate: float) -> np.ndarray:
    return 2 * total_shape * excess(np.log(rate * exposure / total_shape))


def log_p_value(total_shape: np.ndarray, statistic: np.ndarray) -> np.ndarray:
    """The exact chance of a greater statistic under the null."""
    return _log_outside(total_shape, *excess_roots(statistic / (2 * total_shape)))


@np.errstate(invalid="ignore")
def _log_outside(total_shape: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    (below, _), (_, above) = log_tails(total_shape, low), log_tails(total_shape, high)
    return np.where(low == high, 0.0, np.minimum(np.logaddexp(below, above), 0))
