"""Products and ratios of independent chi-square variables: the G, inverse G and ratio laws of Tian et al.

The Bessel form of the density overflows from about 73 failures. But every such variable Z has moments E[Z^s]
that are products of gamma functions, and the trapezoid rule inverts them along the vertical line through the
saddle point. Nothing cancels on that line, so the far tails keep their digits too.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import digamma, expit, gammaln, loggamma, ndtri, ndtri_exp, zeta

from wearout.numerics import segments
from wearout.numerics.roots import increasing_root

# The quadrature neglects what is smaller than exp(-DEPTH) of the whole.
DEPTH = 30.0
NODES_AT_ONCE = 200_000
# Beyond this the gamma functions' phases are lost to rounding, and the saddle point alone is as accurate.
FARTHEST_SADDLE = 1e8
# Above the rounding noise at 100,000 failures. A last Newton step follows it.
TOLERANCE = 1e-8


@dataclass(frozen=True)
class Local:
    """The law of ln Z at given points."""

    log_density: np.ndarray
    # The derivative of `log_density`.
    slope: np.ndarray
    log_cdf: np.ndarray
    log_sf: np.ndarray


@dataclass(frozen=True)
class ChiSquareProduct:
    """A batch of laws, one for each column. Each method takes one argument for each law."""

    # Half the degrees of freedom, in one row for each factor.
    shapes: np.ndarray
    # A column: 1 for a factor that multiplies, -1 for one that divides.
    signs: np.ndarray

    @classmethod
    def of(cls, over: Sequence[ArrayLike], under: Sequence[ArrayLike] = ()) -> Self:
        """From the degrees of freedom of the factors over and under the fraction bar."""
        degrees = np.array([np.ravel(factor) for factor in np.broadcast_arrays(*over, *under)], dtype=float)
        return cls(degrees / 2, np.array([1.0] * len(over) + [-1.0] * len(under))[:, None])

    def __len__(self) -> int:
        return self.shapes.shape[1]

    def take(self, laws: np.ndarray | slice) -> Self:
        return type(self)(self.shapes[:, laws], self.signs)

    def distinct(self) -> tuple[Self, np.ndarray]:
        """The different laws, and each law's place among them. A fleet has few."""
        shapes, places = np.unique(self.shapes, axis=1, return_inverse=True)
        return type(self)(shapes, self.signs), places.ravel()

    def reciprocal(self) -> Self:
        return type(self)(self.shapes, -self.signs)

    def order(self, side: ArrayLike) -> np.ndarray:
        """The power of z by which the lower (-1) or upper (1) tail vanishes. Infinite if it is faster."""
        return np.where(self.signs == -np.asarray(side), self.shapes, np.inf).min(axis=0)

    def mean_log(self, tilt: ArrayLike = 0.0) -> np.ndarray:
        """The mean of ln Z, with the law weighted by Z^tilt."""
        return (self.signs * (digamma(self.shapes + self.signs * tilt) + np.log(2))).sum(axis=0)

    def sd_log(self, tilt: ArrayLike = 0.0) -> np.ndarray:
        return np.sqrt(zeta(2, self.shapes + self.signs * tilt).sum(axis=0))

    @np.errstate(all="ignore")
    def at(self, log_z: np.ndarray) -> Local:
        side = np.where(log_z < self.mean_log(), -1.0, 1.0)
        saddle = self._saddle(log_z, side)
        tilted = self.shapes + self.signs * saddle
        log_moment = (gammaln(tilted) - gammaln(self.shapes) + self.signs * saddle * np.log(2)).sum(axis=0)
        height = log_moment - saddle * log_z

        spread = self.sd_log(saddle)
        integrals = np.array([1 / saddle, np.ones_like(saddle), -saddle]) / (np.sqrt(2 * np.pi) * spread)
        near = np.flatnonzero(np.abs(saddle) < FARTHEST_SADDLE)
        integrals[:, near] = self.take(near)._line_integrals(log_z[near], saddle[near], spread[near])
        tail, density, derivative = integrals

        log_tail = height + np.log(side * tail)
        log_rest = np.log1p(-np.exp(log_tail))
        log_cdf, log_sf = np.where(side < 0, [log_tail, log_rest], [log_rest, log_tail])
        return Local(height + np.log(density), derivative / density, log_cdf, log_sf)

    def log_quantile(self, tail: ArrayLike, side: ArrayLike, start: np.ndarray | None = None) -> np.ndarray:
        """The ln z that cuts off the probability `tail` below it (side -1) or above it (side 1)."""
        sides = np.broadcast_to(side, len(self))
        target = -sides * ndtri(tail)
        spread = self.sd_log()

        # Normal scores are nearly straight in ln z, so few steps are needed.
        def excess_score(log_z: np.ndarray, laws: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            here = self.take(laws).at(log_z)
            score = np.where(here.log_cdf < here.log_sf, ndtri_exp(here.log_cdf), -ndtri_exp(here.log_sf))
            return score - target[laws], np.sqrt(2 * np.pi) * np.exp(here.log_density + score**2 / 2)

        start = self.mean_log() + target * spread if start is None else start
        return increasing_root(
            excess_score, start, scale=spread, tolerance=TOLERANCE, lowest=-745, highest=710
        )

    def log_mode(self) -> np.ndarray:
        """Where the density of Z itself peaks: minus infinity if it falls from z = 0 on."""
        peaked = np.flatnonzero(self.order(-1) > 1)
        law = self.take(peaked)
        spread = law.sd_log(-1.0)

        def fall(log_z: np.ndarray, laws: np.ndarray) -> tuple[np.ndarray, None]:
            return (1 - law.take(laws).at(log_z).slope) * spread[laws], None

        mode = np.full(len(self), -np.inf)
        mode[peaked] = increasing_root(fall, law.mean_log(-1.0), scale=spread, tolerance=TOLERANCE)
        return mode

    def _saddle(self, log_z: np.ndarray, side: np.ndarray) -> np.ndarray:
        """The s at which E[Z^s] / (|s| z^s) is least, between 0 and the first pole on that side."""
        pole = self.order(side)

        def tilt(position: np.ndarray) -> np.ndarray:
            return side * np.where(np.isinf(pole), np.exp(position), pole * expit(position))

        # Any point near the saddle serves, and a fixed number of halvings is the cheapest way to one.
        low, high = np.full(len(self), -30.0), np.where(np.isinf(pole), 400.0, 30.0)
        for _ in range(26):
            middle = (low + high) / 2
            s = tilt(middle)
            is_short = side * (self.mean_log(s) - 1 / s - log_z) < 0
            low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
        return tilt((low + high) / 2)

    def _line_integrals(self, log_z: np.ndarray, saddle: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """The signed tail, the density and its derivative, each over the integrand's height at the saddle."""
        tilted = self.shapes + self.signs * saddle
        to_pole = np.minimum(tilted.min(axis=0), np.abs(saddle))
        # The rule's error is the tilted law's mass at a distance of 2π / step.
        step = 2 * np.pi / (np.sqrt(2 * DEPTH) * spread + DEPTH / to_pole)
        sizes = np.ceil(_reach(tilted) / step).astype(int)
        centre = log_z - self.signs.sum() * np.log(2)
        peak = gammaln(tilted)

        integrals = np.empty((3, len(self)))
        for block in segments.blocks(sizes, NODES_AT_ONCE):
            offsets = segments.offsets_from(sizes[block])
            owner = segments.owners(offsets)
            law = block.start + owner
            rise = 1j * (np.arange(offsets[-1]) - offsets[owner] + 0.5) * step[law]
            log_ratio = (loggamma(tilted[:, law] + self.signs * rise) - peak[:, law]).sum(axis=0)
            terms, s = np.exp(log_ratio - rise * centre[law]), saddle[law] + rise
            # In real arithmetic, since NumPy's complex product rounds by an element's place in the array.
            real, imaginary = terms.real * s.real, terms.imag * s.imag
            parts = np.array([(real + imaginary) / (s.real**2 + s.imag**2), terms.real, imaginary - real])
            integrals[:, block] = segments.total(parts, offsets)
        return integrals * step / np.pi


def _reach(shapes: np.ndarray) -> np.ndarray:
    """The t beyond which the product of |Γ(shape + it) / Γ(shape)| is below exp(-DEPTH)."""
    reach = DEPTH + np.sqrt(2 * DEPTH * shapes.min(axis=0))
    # Newton's steps down a convex lower bound on the decay, so each is still far enough.
    for _ in range(3):
        angle = np.arctan(reach / shapes)
        decay = (reach * angle - shapes / 2 * np.log1p((reach / shapes) ** 2)).sum(axis=0)
        reach = reach - (decay - DEPTH) / angle.sum(axis=0)
    return reach
