"""Whether groups of Weibull lifetimes of known shape share a scale, from their totals (Lingappaiah)."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import gamma

from wearout.distributions.laguerre_series import weibull_series
from wearout.distributions.weibull_sums import LogLaw, exact_total, quadrature_nodes
from wearout.inference.comparison.ratios import Ratios

# The laws are not followed further into their tails than this.
LEAST_P_VALUE = 1e-15


@dataclass(frozen=True)
class TotalLaws:
    """The laws of totals of any size: exact, or a Laguerre series of this order and base."""

    shape: float
    series: tuple[int, str] | None = None

    def of(self, size: int) -> LogLaw:
        return (
            weibull_series(self.shape, size, *self.series) if self.series else exact_total(self.shape, size)
        )


@dataclass(frozen=True)
class RatioTest:
    """Rejects if any group's mean over the reference's is large, or if two-sided, if its reciprocal is."""

    laws: TotalLaws
    sizes: tuple[int, ...]
    reference_size: int
    two_sided: bool

    def statistic(self, ratios: np.ndarray) -> float:
        return float(np.maximum(ratios, 1 / ratios).max() if self.two_sided else ratios.max())

    def p_value(self, statistic: float) -> float:
        return float(np.clip(self.power(statistic), LEAST_P_VALUE, 1))

    def critical_value(self, level: float) -> float:
        width = max(exact_total(self.laws.shape, size).width for size in (*self.sizes, self.reference_size))
        return np.exp(falling_root(lambda log_limit: self.power(np.exp(log_limit)) - level, 0.0, width))

    def each_pair(self, ratios: np.ndarray, level: float) -> Ratios:
        """Each group against the reference alone. Its bounds are the true ratios that the test accepts."""
        alone = {size: replace(self, sizes=(size,)) for size in self.sizes}
        limits = {size: test.critical_value(level) for size, test in alone.items()}
        critical = np.array([limits[size] for size in self.sizes])
        statistics = np.array([self.statistic(ratio) for ratio in ratios[:, None]])
        p_values = [alone[size].p_value(value) for size, value in zip(self.sizes, statistics, strict=True)]
        upper = ratios * (critical if self.two_sided else np.inf)
        return Ratios(ratios, ratios / critical, upper, statistics, np.array(p_values))

    def power(self, critical: float, true_ratios: np.ndarray | None = None) -> float:
        """The chance of rejecting, from the joint law of the ratios.

        Given the reference's total they are independent, which leaves one integral in place of the
        mixture of inverted Dirichlet laws.
        """
        exact = [exact_total(self.laws.shape, size) for size in (self.reference_size, *self.sizes)]
        nodes = quadrature_nodes(exact[0].low, exact[0].high, min(law.width for law in exact))
        limit, rejected = np.log(critical), np.zeros(len(nodes))
        ratios = np.ones(len(self.sizes)) if true_ratios is None else true_ratios
        alike = Counter(zip(self.sizes, ratios, strict=True))
        for (size, ratio), count in alike.items():
            law, even = self.laws.of(size), nodes + np.log(size / (self.reference_size * ratio))
            outside = law.above(even + limit) + (law.below(even - limit) if self.two_sided else 0)
            for _ in range(count):
                # One less the product of the chances of staying inside would lose small p-values.
                rejected += outside.clip(max=1) * (1 - rejected)
        return float(np.trapezoid(self.laws.of(self.reference_size).density(nodes) * rejected, nodes))


def scale_bounds(shape: float, sizes: np.ndarray, totals: np.ndarray, level: float) -> np.ndarray:
    """Rows of unbiased estimate, lower and upper bound for each group's scale."""

    def quantile(size: int, above: float) -> float:
        law = exact_total(shape, size)
        return np.exp(falling_root(lambda point: law.above(np.array(point)) - above, law.centre, law.width))

    distinct, place = np.unique(sizes.astype(int), return_inverse=True)
    quantiles = np.array(
        [[quantile(size, tail) for size in distinct.tolist()] for tail in (level / 2, 1 - level / 2)]
    )
    return totals / np.vstack([sizes * gamma(1 + 1 / shape), quantiles[:, place]])


def falling_root(function: Callable[[float], float], start: float, step: float) -> float:
    """Where a function that falls through 0 does so, searching outward from `start`. NaN if it never does."""
    direction = 1 if function(start) > 0 else -1
    near = start
    for doublings in range(10):
        far = start + direction * step * 2**doublings
        if direction * function(far) <= 0:
            return brentq(function, near, far, xtol=1e-10 * step)
        near = far
    return np.nan
