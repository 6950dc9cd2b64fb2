"""Natural cubic splines, in a basis whose roughness penalty is diagonal."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

MOST_KNOTS = 40
# As a share of the range. Closer knots add nothing that rounding would not spoil.
_LEAST_GAP = 1e-4
# Against the variance of the smoothest curve. A rougher one is lost in rounding.
_LEAST_VARIANCE = 1e-13
_AT_ONCE = 16_384


@dataclass(frozen=True)
class Spline:
    """A line and ever rougher curves. Over the data they are uncorrelated, with mean 0 and variance 1."""

    low: float
    span: float
    # Of the position in the range: functions whose second derivatives are orthonormal.
    curves: Callable[..., np.ndarray]
    mean: np.ndarray
    mix: np.ndarray
    # Each column's integral of f″², in the covariate's own unit.
    roughness: np.ndarray

    @classmethod
    def through(cls, values: np.ndarray, count: np.ndarray) -> Self | None:
        """With a knot at each distinct value, or at quantiles of them. None if there are fewer than three."""
        distinct, place = np.unique(values, return_inverse=True)
        low, span = distinct[0], distinct[-1] - distinct[0]
        position, weight = (distinct - low) / (span or 1), np.bincount(place, count) / count.sum()
        knots = _knots(position)
        if len(knots) < 3:
            return None
        curves = _unit_curves(knots)
        mean, moments = np.zeros(len(knots) - 1), np.zeros((len(knots) - 1,) * 2)
        for block in _blocks(len(position)):
            raw = _line_and_curves(curves, position[block])
            mean += raw @ weight[block]
            moments += (raw * weight[block]) @ raw.T
        covariance = moments - np.outer(mean, mean)

        # The line has no roughness, so taking it out of the curves leaves their penalty as it was.
        slopes = covariance[0, 1:] / covariance[0, 0]
        variances, axes = np.linalg.eigh(covariance[1:, 1:] - np.outer(slopes, covariance[0, 1:]))
        kept = np.flatnonzero(variances > _LEAST_VARIANCE * variances[-1])[::-1]
        turned = (axes[:, kept] / np.sqrt(variances[kept])).T
        line = np.eye(len(mean))[0] / np.sqrt(covariance[0, 0])
        mix = np.vstack([line, np.column_stack([-turned @ slopes, turned])])
        return cls(low, span, curves, mean, mix, np.append(0, 1 / variances[kept]) / span**3)

    def __len__(self) -> int:
        return len(self.mix)

    def fill(self, columns: np.ndarray, values: np.ndarray) -> None:
        """Write the basis at these values, a row for each function. Beyond the data it runs straight on."""
        for block in _blocks(len(values)):
            raw = _line_and_curves(self.curves, (values[block] - self.low) / self.span)
            columns[:, block] = self.mix @ (raw - self.mean[:, None])


def _knots(position: np.ndarray) -> np.ndarray:
    chosen = position[np.unique(np.linspace(0, len(position) - 1, MOST_KNOTS).round().astype(int))]
    knots = [0.0]
    for knot in chosen[1:-1]:
        if knots[-1] + _LEAST_GAP < knot < 1 - _LEAST_GAP:
            knots.append(knot)
    return np.array([*knots, 1.0])


def _unit_curves(knots: np.ndarray) -> Callable[..., np.ndarray]:
    """Built from second derivatives, which unlike values at close knots make a well-conditioned penalty."""
    from scipy.interpolate import make_interp_spline

    gaps = np.diff(knots)
    overlap = np.diag(gaps[:-1] + gaps[1:]) / 3 + (np.diag(gaps[1:-1], 1) + np.diag(gaps[1:-1], -1)) / 6
    bends = np.pad(np.linalg.inv(np.linalg.cholesky(overlap)).T, ((1, 1), (0, 0)))
    return make_interp_spline(knots, bends, k=1).antiderivative(2)


def _line_and_curves(curves: Callable[..., np.ndarray], position: np.ndarray) -> np.ndarray:
    inside = position.clip(0, 1)
    values = curves(inside)
    if (outside := inside != position).any():
        values[outside] += curves(inside[outside], 1) * (position - inside)[outside, None]
    return np.vstack([position, values.T])


def _blocks(length: int) -> Iterator[slice]:
    return (slice(start, start + _AT_ONCE) for start in range(0, length, _AT_ONCE))
