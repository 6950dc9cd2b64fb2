"""The G, inverse G and ratio distributions, as SciPy distributions."""

from abc import abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.special import poch

from wearout.distributions.chi_square_product import ChiSquareProduct, Local


class _ProductDistribution(stats.rv_continuous):
    """SciPy supplies freezing, `loc`, `scale` and the checks; the quadrature supplies the numbers."""

    @abstractmethod
    def _law(self, *degrees: ArrayLike) -> ChiSquareProduct: ...

    def mode(self, *degrees: ArrayLike) -> Any:
        """Where the density peaks, which is 0 if it only falls."""
        given = np.broadcast_arrays(*degrees)
        valid = np.all(np.array(given) > 0, axis=0)
        mode = np.full(valid.shape, np.nan)
        mode[valid] = np.exp(self._law(*(values[valid] for values in given)).log_mode())
        return mode[()]

    def _flat(self, values: ArrayLike, degrees: tuple[Any, ...]) -> tuple[np.ndarray, ChiSquareProduct, Any]:
        spread, *broadcast = np.broadcast_arrays(values, *degrees)
        return spread.ravel(), self._law(*broadcast), spread.shape

    def _local(self, x: ArrayLike, degrees: tuple[Any, ...]) -> tuple[Local, Any]:
        points, law, shape = self._flat(x, degrees)
        return law.at(np.log(points)), shape

    def _logpdf(self, x: ArrayLike, *degrees: ArrayLike) -> np.ndarray:
        points, law, shape = self._flat(x, degrees)
        inside = np.flatnonzero((points > 0) & np.isfinite(points))
        log_pdf = np.where(points == 0, _log_pdf_at_zero(law), -np.inf)
        log_z = np.log(points[inside])
        log_pdf[inside] = law.take(inside).at(log_z).log_density - log_z
        return log_pdf.reshape(shape)

    def _logcdf(self, x: ArrayLike, *degrees: ArrayLike) -> np.ndarray:
        here, shape = self._local(x, degrees)
        return here.log_cdf.reshape(shape)

    def _logsf(self, x: ArrayLike, *degrees: ArrayLike) -> np.ndarray:
        here, shape = self._local(x, degrees)
        return here.log_sf.reshape(shape)

    def _pdf(self, x: ArrayLike, *degrees: ArrayLike) -> np.ndarray:
        return np.exp(self._logpdf(x, *degrees))

    def _cdf(self, x: ArrayLike, *degrees: ArrayLike) -> np.ndarray:
        return np.exp(self._logcdf(x, *degrees))

    def _sf(self, x: ArrayLike, *degrees: ArrayLike) -> np.ndarray:
        return np.exp(self._logsf(x, *degrees))

    def _ppf(self, q: ArrayLike, *degrees: ArrayLike) -> np.ndarray:
        tails, law, shape = self._flat(q, degrees)
        return np.exp(law.log_quantile(tails, -1)).reshape(shape)

    def _isf(self, q: ArrayLike, *degrees: ArrayLike) -> np.ndarray:
        tails, law, shape = self._flat(q, degrees)
        return np.exp(law.log_quantile(tails, 1)).reshape(shape)

    def _rvs(self, *degrees: ArrayLike, size: Any = None, random_state: Any = None) -> np.ndarray:
        factors = zip(degrees, self._law(*degrees).signs[:, 0], strict=True)
        return np.prod([random_state.chisquare(factor, size) ** sign for factor, sign in factors], axis=0)

    def _munp(self, n: ArrayLike, *degrees: ArrayLike) -> np.ndarray:
        power, law, shape = self._flat(n, degrees)
        return _moment(law, power).reshape(shape)

    @np.errstate(all="ignore")
    def _stats(self, *degrees: ArrayLike) -> tuple[np.ndarray, ...]:
        _, law, shape = self._flat(0, degrees)
        # Raw moments cancel to nothing at many degrees of freedom. So the central moments of Z / E[Z] are
        # built up one factor at a time, from terms that are all positive.
        second, third, fourth = np.zeros((3, len(law)))
        for shapes, sign in zip(law.shapes, law.signs[:, 0], strict=True):
            v, t, f = _relative_moments(shapes, sign)
            second, third, fourth = (
                second * (1 + v) + v,
                third * (1 + 3 * v + t) + 3 * second * (2 * v + t) + t,
                fourth * (1 + 6 * v + 4 * t + f)
                + 4 * third * (3 * v + 3 * t + f)
                + 6 * second * (v + 2 * t + f)
                + f,
            )
        mean, order = _moment(law, 1.0), law.order(1)
        found = (
            mean,
            np.where(order > 2, second * mean**2, np.inf),
            np.where(order > 3, third / second**1.5, np.nan),
            np.where(order > 4, fourth / second**2 - 3, np.nan),
        )
        return tuple(values.reshape(shape) for values in found)


class GDistribution(_ProductDistribution):
    """The product of independent chi-square variables with n and m degrees of freedom."""

    def _law(self, *degrees: ArrayLike) -> ChiSquareProduct:
        return ChiSquareProduct.of(degrees)

    def mgf(self, t: ArrayLike, n: ArrayLike, m: ArrayLike) -> Any:
        """E[exp(tZ)], which is infinite for every t > 0."""
        t, n, m = np.broadcast_arrays(t, n, m)
        valid = (n > 0) & (m > 0)
        mgf = np.select([~valid, t > 0, t == 0, t == -np.inf], [np.nan, np.inf, 1.0, 0.0], np.nan)
        rest = valid & (t < 0) & np.isfinite(t)
        # exp(tZ) is the chance that an exponential variable, χ²(2) / 2, exceeds -tZ.
        over_exponential = ChiSquareProduct.of([n[rest], m[rest]], [2])
        mgf[rest] = np.exp(over_exponential.at(-np.log(-2.0 * t[rest])).log_cdf)
        return mgf[()]


class InverseGDistribution(_ProductDistribution):
    """The reciprocal of a G(n, m) variable."""

    def _law(self, *degrees: ArrayLike) -> ChiSquareProduct:
        return ChiSquareProduct.of((), degrees)


class RatioGDistribution(_ProductDistribution):
    """A G(n1, m1) variable over an independent G(n2, m2) variable."""

    def _law(self, *degrees: ArrayLike) -> ChiSquareProduct:
        return ChiSquareProduct.of(degrees[:2], degrees[2:])


@np.errstate(all="ignore")
def _moment(law: ChiSquareProduct, power: ArrayLike) -> np.ndarray:
    powers = law.signs * power
    moment = (2.0**powers * poch(law.shapes, powers)).prod(axis=0)
    return np.where((law.shapes + powers > 0).all(axis=0), moment, np.inf)


def _relative_moments(a: np.ndarray, sign: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The second to fourth central moments of a gamma variable, or its reciprocal, over its mean."""
    if sign > 0:
        return 1 / a, 2 / a**2, 3 * (a + 2) / a**3
    return 1 / (a - 2), 4 / ((a - 2) * (a - 3)), 3 * (a + 5) / ((a - 2) * (a - 3) * (a - 4))


@np.errstate(all="ignore")
def _log_pdf_at_zero(law: ChiSquareProduct) -> np.ndarray:
    """Finite only where the least multiplying factor is χ²(2): its density 1/2, times E[1 / the rest]."""
    is_exponential = (law.shapes == 1) & (law.signs > 0)
    rest = np.where(is_exponential, 0.5, 2.0**-law.signs * poch(law.shapes, -law.signs)).prod(axis=0)
    order = law.order(-1)
    return np.select(
        [order > 1, (order < 1) | (is_exponential.sum(axis=0) > 1)], [-np.inf, np.inf], np.log(rest)
    )


g = GDistribution(a=0.0, name="g", shapes="n, m")
inverse_g = InverseGDistribution(a=0.0, name="inverse_g", shapes="n, m")
ratio_g = RatioGDistribution(a=0.0, name="ratio_g", shapes="n1, m1, n2, m2")
