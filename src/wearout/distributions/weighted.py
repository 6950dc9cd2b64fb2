"""Laws that weight a baseline by a function of its share failed, u (Ahmadi et al. 2024).

They are laws of the log odds of u, so they hold for every baseline and keep their digits in both tails.
Each object is a batch of laws, and `row` says which is meant.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from wearout.numerics.quadrature import TabulatedDistributions

# A density short of its constant, in logs, given rows and log odds.
LogKernel = Callable[[np.ndarray, np.ndarray], np.ndarray]

# Beyond these log odds a share underflows.
FARTHEST = 700.0
# The normal scores of a law's landmarks. Outside them lies a share of 10⁻¹².
SCORES = np.linspace(-7, 7, 9)
_FINEST, _WIDEST = 0.03, 2000.0
_NODES = 4097


class Law(ABC):
    @abstractmethod
    def log_density(self, row: np.ndarray, odds: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def cdf(self, row: np.ndarray, odds: np.ndarray) -> np.ndarray: ...

    @property
    @abstractmethod
    def landmarks(self) -> np.ndarray:
        """For each law, the quantiles near SCORES. NaN if it reaches beyond FARTHEST."""


class Ranks(Law):
    """Order statistics: failure number `rank` among `of` units."""

    def __init__(self, rank: ArrayLike, of: ArrayLike) -> None:
        self.rank, of = np.broadcast_arrays(np.atleast_1d(rank).astype(float), of)
        self.from_top = of - self.rank + 1

    def log_density(self, row: np.ndarray, odds: np.ndarray) -> np.ndarray:
        rank, from_top = self.rank[row], self.from_top[row]
        return (rank + from_top) * special.log_expit(odds) - from_top * odds - special.betaln(rank, from_top)

    def cdf(self, row: np.ndarray, odds: np.ndarray) -> np.ndarray:
        return special.betainc(self.rank[row], self.from_top[row], special.expit(odds))

    @cached_property
    def landmarks(self) -> np.ndarray:
        rank, from_top = self.rank[:, None], self.from_top[:, None]
        failed = special.betaincinv(rank, from_top, special.ndtr(SCORES))
        return np.log(failed / special.betaincinv(from_top, rank, special.ndtr(-SCORES)))


class Tabulated(Law):
    """Laws with one peak each, known by their kernels and integrated numerically."""

    def __init__(self, log_kernel: LogKernel, count: int) -> None:
        self._log_kernel = log_kernel
        self._peak, self._steps, self._odds, log_mass = grid(log_kernel, count, _NODES)
        self._table = TabulatedDistributions.from_log_density(
            np.broadcast_to(self._steps, log_mass.shape), log_mass
        )

    @cached_property
    def log_constant(self) -> np.ndarray:
        """Of the kernel's integral."""
        return np.where(np.isnan(self.landmarks[:, 0]), np.nan, self._table.log_mass)

    def log_density(self, row: np.ndarray, odds: np.ndarray) -> np.ndarray:
        return self._log_kernel(row, odds) - self.log_constant[row]

    def cdf(self, row: np.ndarray, odds: np.ndarray) -> np.ndarray:
        return self._table.cdf(row, np.arcsinh((odds - self._peak[row]) / _FINEST))

    @cached_property
    def landmarks(self) -> np.ndarray:
        cumulative = self._table.cumulative
        places = np.column_stack([(cumulative >= share).argmax(axis=1) for share in special.ndtr(SCORES)])
        found = np.take_along_axis(self._odds, places, axis=1)
        return np.where((np.abs(found) < FARTHEST).all(axis=1, keepdims=True), found, np.nan)


class Weighted(Tabulated):
    """The weight u^(alpha-1) (-ln u)^(beta-1) (1-u)^(gamma-1) (-ln(1-u))^(delta-1), whose integral is M.

    `weights` has a row (alpha, beta, gamma, delta) for each law.
    """

    def __init__(self, weights: ArrayLike) -> None:
        weights = np.atleast_2d(np.asarray(weights, dtype=float))
        super().__init__(weight_kernel(weights), len(weights))


def upper_records(number: ArrayLike, k: int) -> Weighted:
    return Weighted(np.column_stack(np.broadcast_arrays(1, 1, k, np.atleast_1d(number))))


def lower_records(number: ArrayLike, k: int) -> Weighted:
    return Weighted(np.column_stack(np.broadcast_arrays(k, np.atleast_1d(number), 1, 1)))


def weight_terms(odds: np.ndarray) -> list[np.ndarray]:
    """The logarithms of the four factors of the weight, without their powers."""
    log_failed, log_surviving = special.log_expit(odds), special.log_expit(-odds)
    # Far out, -ln(1 - u) is u itself, which would underflow.
    log_hazard = np.where(odds < -40, odds, np.log(np.maximum(-log_surviving, 1e-300)))
    log_reversed = np.where(odds > 40, -odds, np.log(np.maximum(-log_failed, 1e-300)))
    return [log_failed, log_reversed, log_surviving, log_hazard]


def weight_kernel(weights: np.ndarray) -> LogKernel:
    # The change from u to its log odds adds one to the powers of u and 1 - u.
    powers = (weights - [0, 1, 0, 1]).T

    def log_kernel(row: np.ndarray, odds: np.ndarray) -> np.ndarray:
        return np.sum([power[row] * term for power, term in zip(powers, weight_terms(odds), strict=True)], 0)

    return log_kernel


def grid(log_kernel: LogKernel, count: int, nodes: int) -> tuple[np.ndarray, ...]:
    """Each law's peak; even steps; log odds that spread out from the peak; and the log kernel per step."""
    row = np.arange(count)[:, None]
    reach = np.arcsinh(_WIDEST / _FINEST)
    scouts = _FINEST * np.sinh(np.linspace(-reach, reach, 1025))
    peak = scouts[log_kernel(row, scouts[None, :]).argmax(axis=1)]
    steps = np.linspace(-reach, reach, nodes)
    odds = peak[:, None] + _FINEST * np.sinh(steps)
    return peak, steps, odds, log_kernel(row, odds) + np.log(_FINEST * np.cosh(steps))
