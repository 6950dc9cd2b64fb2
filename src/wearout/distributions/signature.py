"""How a system's life follows from that of its independent, identical components.

Entry i of a signature is the chance that the i-th component to fail brings the system down.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb
from typing import Self

import numpy as np
from scipy import special

from wearout.distributions.standard import Curve
from wearout.numerics.roots import increasing_root

# A smaller chance of failure is lost to underflow in the logarithm of reliability.
TINY_CHANCE = 1e-290


@dataclass(frozen=True)
class Signature:
    chances: tuple[float, ...]

    @classmethod
    def from_cut_sets(cls, cut_sets: Sequence[Sequence[Hashable]]) -> Self:
        """Counts the fatal sets of each size: 2ⁿ sets in place of n! orderings."""
        names = list(dict.fromkeys(name for cut in cut_sets for name in cut))
        fatal, size = np.zeros(2 ** len(names), dtype=bool), np.zeros(1, dtype=np.uint8)
        fatal[[sum(1 << names.index(name) for name in set(cut)) for cut in cut_sets]] = True
        for bit in range(len(names)):
            # A fatal set stays fatal when this component fails too.
            halves = fatal.reshape(-1, 2, 1 << bit)
            halves[:, 1] |= halves[:, 0]
            size = np.concatenate([size, size + 1])
        n, counts = len(names), np.bincount(size[fatal]).tolist()
        return cls(
            tuple((i * counts[i] - (n - i + 1) * counts[i - 1]) / (i * comb(n, i)) for i in range(1, n + 1))
        )

    @np.errstate(all="ignore")
    def log_survival(self, component: np.ndarray) -> np.ndarray:
        """The system's log reliability, from a component's."""
        logs = np.log(-np.expm1(component)), component
        down = self._down.log(*logs)
        return np.where(down < -1, np.log1p(-np.exp(down)), self._working.log(*logs))

    @np.errstate(all="ignore")
    def component_log_survival(self, system: np.ndarray) -> np.ndarray:
        """The inverse of `log_survival`, solved in log odds, where it is nearly a straight line."""
        log_odds = (np.log(-np.expm1(system)) - system).ravel()

        def excess(point: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            logs = special.log_expit(point), special.log_expit(-point)
            down, when_down, _ = self._down.moments(*logs)
            working, when_working, _ = self._working.moments(*logs)
            return down - working - log_odds[which], when_down - when_working

        root = increasing_root(excess, log_odds, scale=4.0, tolerance=1e-7)
        return special.log_expit(-np.where(np.isinf(log_odds), log_odds, root)).reshape(np.shape(system))

    @np.errstate(all="ignore")
    def log_density(self, density: Curve, log_survival: np.ndarray) -> Curve:
        """The system's log density with its two derivatives, from a component's and its log reliability."""
        value, slope, curvature = density
        # So far out, the density falls exponentially, which gives the tail beyond it.
        log_failed = np.where(
            log_survival > -TINY_CHANCE, value - np.log(np.abs(slope)), np.log(-np.expm1(log_survival))
        )
        log_factor, failed, variance = self._fatal.moments(log_failed, log_survival)
        working = len(self.chances) - 1 - failed
        hazard, reversed_hazard = np.exp(value - log_survival), np.exp(value - log_failed)
        return (
            value + log_factor,
            slope + failed * reversed_hazard - working * hazard,
            curvature
            + failed * reversed_hazard * (slope - reversed_hazard)
            - working * hazard * (slope + hazard)
            + variance * (hazard + reversed_hazard) ** 2,
        )

    @cached_property
    def _working(self) -> "_BinomialSum":
        return _BinomialSum([sum(self.chances[failed:]) for failed in range(len(self.chances) + 1)])

    @cached_property
    def _down(self) -> "_BinomialSum":
        return _BinomialSum([sum(self.chances[:failed]) for failed in range(len(self.chances) + 1)])

    @cached_property
    def _fatal(self) -> "_BinomialSum":
        """Over the other components, as one fails."""
        return _BinomialSum([len(self.chances) * chance for chance in self.chances])


class _BinomialSum:
    """The sum over j of weight[j] C(n, j) F^j S^(n - j). No term is negative, so no digit is lost."""

    def __init__(self, weights: Sequence[float]) -> None:
        n, used = len(weights) - 1, np.flatnonzero(weights).tolist()
        # The powers that all terms share are kept as logarithms. What is left cannot underflow.
        self._least_failed, self._least_working = used[0], n - used[-1]
        self._coefficients = [weights[j] * comb(n, j) for j in range(used[0], used[-1] + 1)]

    def log(self, log_failed: np.ndarray, log_working: np.ndarray) -> np.ndarray:
        return self._sums(log_failed, log_working, 1)[0]

    def moments(self, log_failed: np.ndarray, log_working: np.ndarray) -> Curve:
        """The sum's logarithm, and the mean and variance of j among its terms."""
        log_sum, mean, square = self._sums(log_failed, log_working, 3)
        return log_sum, self._least_failed + mean, square - mean**2

    def _sums(self, log_failed: np.ndarray, log_working: np.ndarray, orders: int) -> list[np.ndarray]:
        failed, working = np.exp(log_failed), np.exp(log_working)
        sums, power = [np.zeros_like(failed) for _ in range(orders)], np.ones_like(failed)
        for j, coefficient in enumerate(self._coefficients):
            for order in range(orders):
                sums[order] *= working
                sums[order] += coefficient * j**order * power
            power *= failed
        log_sum = np.log(sums[0])
        for times, log_chance in ((self._least_failed, log_failed), (self._least_working, log_working)):
            if times:
                log_sum += times * log_chance
        return [log_sum, *(moment / sums[0] for moment in sums[1:])]
