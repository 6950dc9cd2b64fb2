"""The law of a total of Weibull lifetimes of scale 1, by numerical convolution.

The work is done on the logarithm of the total. Its density is smooth for every shape, so even grids
converge fast, and the tails keep their digits, as they would not under a Fourier transform.
"""

from functools import cached_property, lru_cache
from typing import Protocol

import numpy as np
from scipy.interpolate import PPoly, make_interp_spline

# The shapes for which the grids below have been checked.
LEAST_SHAPE, GREATEST_SHAPE = 0.1, 100.0
# Densities below exp(-this) of the peak count as 0.
_DEPTH = 60.0
_NODES = 600
# Nodes of a quadrature to a standard deviation.
_FINENESS = 10


class LogLaw(Protocol):
    """The distribution of a total's logarithm."""

    def density(self, point: np.ndarray) -> np.ndarray: ...

    def below(self, point: np.ndarray) -> np.ndarray: ...

    def above(self, point: np.ndarray) -> np.ndarray: ...


class ExactTotal:
    """A LogLaw from its log density on an even grid."""

    def __init__(self, nodes: np.ndarray, log_density: np.ndarray) -> None:
        kept = np.flatnonzero(log_density > log_density.max() - _DEPTH)
        nodes, log_density = nodes[kept[0] : kept[-1] + 1], log_density[kept[0] : kept[-1] + 1]
        weight = np.exp(log_density)
        self.low, self.high = nodes[0], nodes[-1]
        self.centre = np.average(nodes, weights=weight)
        self.width = np.sqrt(np.average((nodes - self.centre) ** 2, weights=weight))
        # Scaled to 1 at each step, since doubling would also double any error in the mass.
        self._log_density = _spline(nodes, log_density - np.log(weight.sum() * (nodes[1] - nodes[0])))

    def density(self, point: np.ndarray) -> np.ndarray:
        inside = (point >= self.low) & (point <= self.high)
        result = np.zeros(np.shape(point))
        result[inside] = np.exp(self._log_density(point[inside]))
        return result

    def below(self, point: np.ndarray) -> np.ndarray:
        return self._tails[0](np.clip(point, self.low, self.high)).clip(0, 1)

    def above(self, point: np.ndarray) -> np.ndarray:
        return self._tails[1](-np.clip(point, self.low, self.high)).clip(0, 1)

    @cached_property
    def _tails(self) -> tuple[PPoly, PPoly]:
        """Each is integrated from its own end, so that small chances are not differences from 1."""
        nodes = np.linspace(self.low, self.high, 4 * _NODES)
        density = self.density(nodes)
        return _spline(nodes, density).antiderivative(), _spline(-nodes[::-1], density[::-1]).antiderivative()


@lru_cache(maxsize=256)
def exact_total(shape: float, size: int) -> ExactTotal:
    if size == 1:
        score = np.linspace(-_DEPTH - 1, np.log(2 * _DEPTH), 2 * _NODES)
        return ExactTotal(score / shape, score - np.exp(score))
    return _sum_of(exact_total(shape, size // 2), exact_total(shape, size - size // 2))


def quadrature_nodes(low: float, high: float, narrowest: float) -> np.ndarray:
    """An even grid on which the trapezoid rule resolves laws as narrow as this."""
    return np.linspace(low, high, int(_FINENESS * (high - low) / narrowest) + 2)


@np.errstate(divide="ignore")
def _sum_of(first: ExactTotal, second: ExactTotal) -> ExactTotal:
    """Integrate over the log of the ratio of the two parts. With the log of their sum, its Jacobian is 1."""
    total = np.linspace(np.logaddexp(first.low, second.low), np.logaddexp(first.high, second.high), _NODES)
    low, high = first.low - second.high, first.high - second.low
    # The shares below bend within a distance of about 1, however wide the laws are.
    ratio = np.linspace(low, high, int((high - low) / min(max(first.width, second.width) / 8, 0.5)) + 2)
    joint = first.density(total - np.logaddexp(0, -ratio)[:, None])
    joint *= second.density(total - np.logaddexp(0, ratio)[:, None])
    return ExactTotal(total, np.log(joint.sum(axis=0)))


def _spline(nodes: np.ndarray, values: np.ndarray) -> PPoly:
    return PPoly.from_spline(make_interp_spline(nodes, values, k=5))
