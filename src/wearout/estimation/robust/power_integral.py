"""The integral over time of a density to the power 1 + tuning, with its derivatives."""

from functools import lru_cache

import numpy as np

from wearout.distributions.family import Family, LocationScaleFamily
from wearout.numerics.jets import jet
from wearout.numerics.quadrature import legendre

# The panels' edges, as log reliabilities. Being quantiles, they follow the density whatever its form.
_EARLY = np.exp([-36.0, -26, -18, -12, -7, -4, -2])
_EDGES = np.concatenate([np.log1p(-_EARLY), np.log([0.7, 0.5, 0.3]), [-2, -4, -8, -16, -32]])
_NODES, _WEIGHTS = legendre(10)
# Gauss-Laguerre: exact for an exponential times the quadratic that two derivatives bring.
_TAIL_NODES = 2 + np.sqrt(2) * np.array([-1, 1])
_TAIL_WEIGHTS = _TAIL_NODES[::-1] / 4 * np.exp(_TAIL_NODES)


def raised(log: np.ndarray, power: float) -> np.ndarray:
    """The jet of (f ** power - 1) / power from that of log f. It keeps its digits as the power nears 0."""
    size = np.exp(power * log[0])
    result = _relative(log, power) * size
    result[0] = np.expm1(power * log[0]) / power
    # Where f has vanished, the derivatives of its logarithm may have overflowed.
    gone = ~(size > 0) & ~np.isnan(log[0])
    result[1:, gone] = 0
    return result


@np.errstate(all="ignore")
def greatest_tuning(family: Family, spread: np.ndarray) -> np.ndarray:
    """The integral diverges from this tuning value on, if the density is infinite at age zero."""
    if not family.log_time:
        return np.full(len(spread), np.inf)
    known = np.nan_to_num(spread)
    first = family.offset(np.full(len(spread), _edge_scores(family)[0]), known)
    # Early failures accumulate as age to this power.
    power = -family.density_jet(first, known)[1]
    return np.select([np.isnan(spread), power < 1], [np.nan, power / (1 - power)], np.inf)


def power_integral(
    family: Family, tuning: float, spread: np.ndarray, end: np.ndarray, log_unit: np.ndarray
) -> np.ndarray:
    """The jet in (location, spread) of the integral up to the offset `end`, over 1 + tuning.

    Densities are per exp(`log_unit`) of time, where on a logarithmic axis the location is at time 1.
    It is NaN where the integral diverges.
    """
    scores = _edge_scores(family)
    edges = family.offset(np.tile(scores, len(spread)), spread.repeat(len(scores))).reshape(len(spread), -1)
    first = np.minimum(edges[:, 0], end)
    decay = -(1 + tuning) * family.density_jet(first, spread)[1] - tuning * family.log_time
    reach = 1 / np.where(decay > 0, decay, np.nan)[:, None]
    total = _sum(family, tuning, spread, first[:, None] - reach * _TAIL_NODES, reach * _TAIL_WEIGHTS)

    if isinstance(family, LocationScaleFamily):
        whole = edges[:, 1:] <= end[:, None]
        total += _whole_panels(family, tuning, spread, whole)
        cut = np.flatnonzero((edges[:, 0] < end) & ~whole[:, -1])
        last = np.column_stack([edges[cut, whole[cut].sum(axis=1)], end[cut]])
        total[:, cut] += _sum(family, tuning, spread[cut], *_panels(last))
    else:
        total += _sum(family, tuning, spread, *_panels(np.minimum(edges, end[:, None])))
    return total * np.exp(tuning * log_unit)


def _relative(log: np.ndarray, power: float) -> np.ndarray:
    """The jet of f ** power / power, divided by f ** power."""
    _, x, y, xx, xy, yy = log
    return jet(np.full_like(x, 1 / power), x, y, xx + power * x * x, xy + power * x * y, yy + power * y * y)


def _panels(edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    widths, shape = np.diff(edges)[..., None], (len(edges), (edges.shape[1] - 1) * len(_NODES))
    return (edges[:, :-1, None] + widths * _NODES).reshape(shape), (widths * _WEIGHTS).reshape(shape)


def _sum(
    family: Family, tuning: float, spread: np.ndarray, nodes: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    log = family.density_jet(nodes.ravel(), spread.repeat(nodes.shape[1]))
    size = weights.ravel() * np.exp((1 + tuning) * log[0] - tuning * family.log_time * nodes.ravel())
    terms = np.where(size == 0, 0, _relative(log, 1 + tuning) * size)
    return terms.reshape(6, *nodes.shape).sum(axis=2)


def _whole_panels(family: Family, tuning: float, spread: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """A family that only stretches has the same density at the same scores, so one table serves all."""
    scores, table = _table(family, tuning)
    width = np.exp(spread)
    tilt = np.exp(-tuning * family.log_time * width[:, None] * scores) * whole.repeat(len(_NODES), axis=1)
    # Not a matrix product, whose rounding would depend on the batch.
    sums = np.stack([(tilt * row).sum(axis=1) for row in table])
    return sums * np.exp(-(tuning + np.array([0, 1, 0, 2, 1, 0])[:, None]) * spread)


@lru_cache(maxsize=64)
def _table(family: Family, tuning: float) -> tuple[np.ndarray, np.ndarray]:
    (scores,), (weights,) = _panels(_edge_scores(family)[None])
    log = family.density_jet(scores, np.zeros_like(scores))
    return scores, _relative(log, 1 + tuning) * weights * np.exp((1 + tuning) * log[0])


@lru_cache(maxsize=64)
def _edge_scores(family: Family) -> np.ndarray:
    return family.standard.score(_EDGES)
