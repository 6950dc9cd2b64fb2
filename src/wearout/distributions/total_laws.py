"""`laguerre` and `weibull_total`, as frozen SciPy distributions."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from scipy import special, stats

from wearout.distributions.laguerre_series import LaguerreTotal, series_error, series_refusal, weibull_series
from wearout.distributions.weibull_sums import (
    GREATEST_SHAPE,
    LEAST_SHAPE,
    LogLaw,
    exact_total,
    quadrature_nodes,
)
from wearout.errors import InputError
from wearout.numerics.roots import increasing_root


def laguerre(*, shape: float, coefficients: Sequence[float] = (), scale: float = 1.0, n: int = 1) -> Any:
    """A gamma density times 1 + a₁L₁ + a₂L₂ + …, or the total of `n` such lifetimes.

    `coefficients` are a₁, a₂, …, and L are the Laguerre polynomials of parameter `shape` - 1 in time / scale.
    """
    _check("laguerre", shape, scale, n)
    factors = np.array([1.0, *coefficients])
    if not np.isfinite(factors).all() or _dips_below_zero(shape, factors):
        raise InputError("laguerre: these coefficients make the density negative at some ages. Reduce them.")
    degrees = np.arange(len(factors))
    law = LaguerreTotal(shape, 1.0, tuple(factors * special.binom(degrees + shape - 1, degrees)), int(n))
    # The law lies among gamma laws whose shapes run from that of the base to that of the highest term.
    least, most = n * shape, n * (shape + degrees[-1])
    low = max(np.log(max(special.gammaincinv(least, 1e-20), 1e-300)), -690)
    nodes = quadrature_nodes(low, np.log(special.gammainccinv(most + 8, 1e-25)), min(most**-0.5, 1))
    return _Total(law, nodes, a=0.0, name="laguerre")(scale=scale)


def weibull_total(
    *, shape: float, n: int, scale: float = 1.0, order: int | None = None, base: str = "two_moment"
) -> Any:
    """The total of `n` Weibull lifetimes: exact, or with an `order` its Laguerre series on that `base`."""
    _check("weibull_total", shape, scale, n)
    if not LEAST_SHAPE <= shape <= GREATEST_SHAPE:
        raise InputError(f"weibull_total: shape must be from {LEAST_SHAPE:g} to {GREATEST_SHAPE:g}.")
    exact = exact_total(float(shape), int(n))
    law: LogLaw = exact
    if order is not None:
        if order not in range(101) or base not in ("one_moment", "two_moment"):
            raise InputError("weibull_total: order is from 0 to 100, and base is one_moment or two_moment.")
        law = series = weibull_series(float(shape), int(n), int(order), base)
        if refusal := series_refusal(shape, series_error(series, float(shape))):
            raise InputError(f"weibull_total: {refusal} Leave out order for the exact law.")
    nodes = quadrature_nodes(exact.low, exact.high + 4 * exact.width, exact.width)
    return _Total(law, nodes, a=0.0, name="weibull_total")(scale=scale)


class _Total(stats.rv_continuous):
    """A LogLaw, and a grid of logarithms that covers it."""

    def __init__(self, law: LogLaw, nodes: np.ndarray, **settings: Any) -> None:
        super().__init__(**settings)
        self.law, self.nodes = law, nodes

    def _updated_ctor_param(self) -> dict[str, Any]:
        # Freezing builds the distribution again from these.
        return super()._updated_ctor_param() | {"law": self.law, "nodes": self.nodes}

    def _pdf(self, x: np.ndarray) -> np.ndarray:
        x = np.clip(np.asarray(x), 1e-300, 1e300)
        return self.law.density(np.log(np.atleast_1d(x))).reshape(x.shape) / x

    def _cdf(self, x: np.ndarray) -> np.ndarray:
        return self.law.below(np.log(x))

    def _sf(self, x: np.ndarray) -> np.ndarray:
        return self.law.above(np.log(x))

    def _ppf(self, q: np.ndarray) -> np.ndarray:
        wanted, nodes = np.ravel(q), self.nodes

        def excess(point: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            tail = np.minimum(wanted[which], 1 - wanted[which])
            gap = np.where(tail == wanted[which], self.law.below(point) - tail, tail - self.law.above(point))
            return gap / tail, self.law.density(point) / tail

        start = np.interp(wanted, np.maximum.accumulate(self.law.below(nodes)), nodes)
        found = increasing_root(excess, start, scale=nodes[1] - nodes[0], tolerance=1e-8)
        return np.exp(found).reshape(np.shape(q))

    def _munp(self, n: int) -> float:
        return np.trapezoid(np.exp(n * self.nodes) * self.law.density(self.nodes), self.nodes)


def _check(name: str, shape: float, scale: float, n: int) -> None:
    if not (0 < shape < np.inf and 0 < scale < np.inf):
        raise InputError(f"{name}: shape and scale must be greater than 0.")
    if not (1 <= n < np.inf and n == int(n)):
        raise InputError(f"{name}: n must be a whole number, from 1.")


def _dips_below_zero(shape: float, factors: np.ndarray) -> bool:
    terms = (factor * special.genlaguerre(degree, shape - 1) for degree, factor in enumerate(factors))
    series = sum((Polynomial(np.poly1d(term).coeffs[::-1]) for term in terms), Polynomial([0])).trim()
    turns = series.deriv().roots().real
    return series.coef[-1] < 0 or series(np.append(turns[turns > 0], 0)).min() < -1e-9
