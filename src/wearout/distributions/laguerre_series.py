"""A gamma density times a Laguerre series: a model of a lifetime, and of a total of lifetimes.

Totals of the model have the same form, so a series fitted to a Weibull's moments approximates its totals.
The expanded sums of gamma densities in Lingappaiah's paper cancel from about 20 lifetimes, and are avoided.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.polynomial.polynomial import polypow, polyval
from scipy import special

from wearout.distributions.weibull_sums import exact_total, quadrature_nodes

# From this gamma shape of the total, its characteristic function dies away fast enough to be inverted.
_INVERTIBLE = 30.0
# A series whose distribution function errs by more than the usual level of a test is of no use in one.
GREATEST_ERROR = 0.05


@dataclass(frozen=True)
class LaguerreTotal:
    """The LogLaw of a total of `size` lifetimes. Where the series dips below 0, so does the density."""

    # Of the gamma base of one lifetime.
    shape: float
    scale: float
    # The mean of each Laguerre polynomial of a lifetime over `scale`, from the 1 of order 0.
    coefficients: tuple[float, ...]
    size: int

    @np.errstate(all="ignore")
    def density(self, point: np.ndarray) -> np.ndarray:
        y = np.exp(point) / self.scale
        if self._is_inverted:
            step, _ = self._characteristic
            return y * self._fourier_sum(y, 1.0).real * step / np.pi
        return self._weighted_series(self._powers, self._shape, y)

    @np.errstate(all="ignore")
    def below(self, point: np.ndarray) -> np.ndarray:
        y = np.exp(point) / self.scale
        if self._is_inverted:
            waves = self._fourier_sum(y, np.arange(len(self._characteristic[1])) + 0.5).imag / np.pi
            return np.where(abs(y - self._mean) < self._reach, 0.5 - waves, y > self._mean)
        correction = self._weighted_series(self._powers[1:], self._shape + 1, y)
        return special.gammainc(self._shape, y) + correction / self._shape

    def above(self, point: np.ndarray) -> np.ndarray:
        return 1 - self.below(point)

    @property
    def _shape(self) -> float:
        return self.size * self.shape

    @property
    def _is_inverted(self) -> bool:
        return self.size > 1 and self._shape >= _INVERTIBLE

    @cached_property
    def _powers(self) -> np.ndarray:
        """The total's coefficients: those of one lifetime, convolved with themselves."""
        return polypow(self.coefficients, self.size, maxpower=None)

    def _weighted_series(self, coefficients: np.ndarray, shape: float, y: np.ndarray) -> np.ndarray:
        """The series in the polynomials of `shape`, times the base's density on the log axis."""
        weight = np.exp(special.xlogy(self._shape, y) - y - special.gammaln(self._shape))
        terms = zip(coefficients, _polynomials(shape, y), strict=False)
        return np.where(weight > 0, weight * sum(factor * values for factor, values in terms), 0.0)

    @property
    def _mean(self) -> float:
        return self._shape - self.size * (*self.coefficients, 0.0)[1]

    @property
    def _reach(self) -> float:
        """How far from its mean the total can lie."""
        order = len(self.coefficients)
        return 14 * np.sqrt(self._shape * (1 + 4 * order / self.size) + 2 * self.size * self._wider) + 40

    @property
    def _wider(self) -> float:
        """Half of what the series can add to the variance of a lifetime."""
        _, first, second = (*self.coefficients, 0.0, 0.0)[:3]
        return abs(first) + max(second, 0)

    @cached_property
    @np.errstate(all="ignore")
    def _characteristic(self) -> tuple[float, np.ndarray]:
        """The spacing of the frequencies, and at their midpoints the function of the centred total."""

        def logarithm(frequency: np.ndarray) -> np.ndarray:
            series = polyval(-1j * frequency / (1 - 1j * frequency), self.coefficients)
            one = np.log(series) - self.shape * np.log1p(-1j * frequency)
            return self.size * one - 1j * frequency * self._mean

        step = np.pi / self._reach
        tried = np.geomspace(step / 2, 20_000 * step, 400)
        last = tried[logarithm(tried).real > -40].max(initial=step)
        return step, np.exp(logarithm(step * (np.arange(int(1.05 * last / step) + 2) + 0.5)))

    def _fourier_sum(self, y: np.ndarray, divisor: np.ndarray | float) -> np.ndarray:
        step, values = self._characteristic
        near = abs(y - self._mean) < self._reach
        turn = np.exp(-0.5j * step * (y[near] - self._mean))
        result = np.zeros(np.shape(y), complex)
        result[near] = turn * polyval(turn**2, values / divisor)
        return result


def weibull_series(shape: float, size: int, order: int, base: str) -> LaguerreTotal:
    """For a total of Weibull lifetimes of scale 1.

    Both bases have the Weibull's mean. "one_moment" takes its shape too, and "two_moment" its variance.
    """
    log_mean = special.gammaln(1 + 1 / shape)
    gamma_shape = (
        shape if base == "one_moment" else 1 / np.expm1(special.gammaln(1 + 2 / shape) - 2 * log_mean)
    )
    scale = np.exp(log_mean) / gamma_shape
    return LaguerreTotal(gamma_shape, scale, _weibull_coefficients(shape, gamma_shape, scale, order), size)


def series_error(series: LaguerreTotal, weibull_shape: float) -> float:
    """The largest error of its distribution function, against exact convolution."""
    exact = exact_total(weibull_shape, series.size)
    # A diverging series is at its worst where the true law has ended.
    nodes = quadrature_nodes(exact.low, exact.high + 2 * exact.width, exact.width / 5)
    return float(np.nan_to_num(abs(series.below(nodes) - exact.below(nodes)), nan=np.inf).max())


def series_refusal(weibull_shape: float, error: float) -> str:
    """Why a series with this error is not to be used, or "" if it may be."""
    if weibull_shape < 1:
        return "The series diverges for a shape below 1, whose tail is heavier than any gamma's."
    if error > GREATEST_ERROR:
        return f"The series diverges or is far from converged at this order: it errs by {error:.2g}."
    return ""


@lru_cache(maxsize=64)
@np.errstate(all="ignore")
def _weibull_coefficients(shape: float, gamma_shape: float, scale: float, order: int) -> tuple[float, ...]:
    """By quadrature: the sum over the Weibull's moments alternates, and loses every digit by order 40."""
    step = 0.005
    score = np.arange(-45, np.log(60 + 3 * order / shape), step)
    weight = step * np.exp(score - np.exp(score))
    polynomials = _polynomials(gamma_shape, np.exp(score / shape) / scale)
    means = [
        special.binom(degree + gamma_shape - 1, degree) * (weight @ values)
        for degree, values in zip(range(order + 1), polynomials, strict=False)
    ]
    # Exact by the choice of base, and rounding in them would grow with the size of the total.
    return (1.0, 0.0, *means[2:])[: order + 1]


def _polynomials(shape: float, y: np.ndarray) -> Iterator[np.ndarray]:
    """The Laguerre polynomials orthogonal under a gamma of this shape, each scaled to be 1 at 0."""
    before, current, degree = np.zeros_like(y), np.ones_like(y), 0
    while True:
        yield current
        before, current = current, ((2 * degree + shape - y) * current - degree * before) / (shape + degree)
        degree += 1
