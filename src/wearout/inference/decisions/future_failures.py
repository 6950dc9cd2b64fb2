"""How many of the units that are still running will fail as they grow older."""

from dataclasses import dataclass

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.decisions.condensed import condensed
from wearout.inference.decisions.plausible import COARSE, FINE, MEDIUM, Plausible, log_survival, unit_totals
from wearout.inference.decisions.uncertain_counts import count_quantile

# Survivors above which the next finer lattice is used.
MANY_SURVIVORS, VERY_MANY_SURVIVORS = 250, 5000
# Failures below which it is used too.
FEW_FAILURES = 10
_PERIODS_AT_ONCE = 12


@dataclass(frozen=True)
class CountBounds:
    """A row for each sample. The columns are the periods, and then all of them together."""

    lower: np.ndarray
    upper: np.ndarray
    # The one-sided upper bound on the total.
    spares: np.ndarray

    @classmethod
    def none(cls, samples: int, periods: int) -> "CountBounds":
        lower, upper = np.full((2, samples, periods + 1), np.nan)
        return cls(lower, upper, np.full(samples, np.nan))

    def put(self, samples: np.ndarray, found: "CountBounds") -> None:
        for name, values in vars(found).items():
            getattr(self, name)[samples] = values


def points_needed(data: Lifetimes) -> np.ndarray:
    """Large counts show an error in the lattice that small ones round away, and so do long tails."""
    survivors, is_thin = data.units - data.failures, data.failures < FEW_FAILURES
    steps = np.searchsorted([MANY_SURVIVORS, VERY_MANY_SURVIVORS], survivors) + is_thin
    return np.array([COARSE, MEDIUM, FINE, FINE])[steps]


def expected_failures(fits: Fits, running: Lifetimes, ends: np.ndarray) -> np.ndarray:
    """Under the fit itself, in the periods that end at these further ages, and then in all of them."""
    expected = np.full((len(running), len(ends) + 1), np.nan)
    if len(fitted := np.flatnonzero(fits.exists)):
        at_fit = fits.location[fitted, None], fits.spread[fitted, None]
        found = _cumulants(fits.family, *at_fit, running.take(fitted), np.append(0, ends), whole=True)
        expected[fitted] = found[0, :, :, 0].T
    return expected


def count_bounds(
    fits: Fits, plausible: Plausible, running: Lifetimes, ends: np.ndarray, confidence: float
) -> CountBounds:
    """For `plausible.samples`."""
    running = running.take(plausible.samples)
    edges, tail = np.append(0, ends), (1 - confidence) / 2
    points = (
        plausible.family,
        plausible.location,
        plausible.spread,
        condensed(running, fits.take(plausible.samples), ends[0]),
    )
    if len(ends) <= _PERIODS_AT_ONCE:
        batches = [(edges, True)]
    else:
        firsts = range(0, len(ends), _PERIODS_AT_ONCE)
        batches = [
            *((edges[first : first + _PERIODS_AT_ONCE + 1], False) for first in firsts),
            (edges[[0, -1]], False),
        ]

    def bound(cumulants: np.ndarray, side: int, level: float) -> np.ndarray:
        return count_quantile(cumulants, plausible.weights_towards(side, cumulants[0]), level, running.units)

    lower, upper = [], []
    for some_edges, whole in batches:
        for cumulants in _cumulants(*points, some_edges, whole=whole).swapaxes(0, 1):
            lower.append(bound(cumulants, -1, tail))
            upper.append(bound(cumulants, 1, 1 - tail))
    return CountBounds(np.column_stack(lower), np.column_stack(upper), bound(cumulants, 1, confidence))


@np.errstate(all="ignore")
def _cumulants(
    family: Family,
    location: np.ndarray,
    spread: np.ndarray,
    running: Lifetimes,
    edges: np.ndarray,
    *,
    whole: bool,
) -> np.ndarray:
    """The first three of the count between each pair of edges, and with `whole` from the first to the last.

    The axes are cumulant, period, sample and point.
    """
    further = (np.append(0, edges) if edges[0] else edges)[:, None, None]
    periods = len(edges) - 1

    def powers(cases: slice, location: np.ndarray, spread: np.ndarray) -> np.ndarray:
        reached = log_survival(family, running.lower[cases] + further, location, spread)
        # A unit that the model gives no chance of having lasted fails at once.
        spared = np.expm1(np.fmax(reached - reached[0], -np.inf))
        spared[0] = 0
        result = np.empty((3, periods + whole, *location.shape))
        np.subtract(spared[-periods - 1 : -1], spared[-periods:], out=result[0, :periods])
        result[0, periods:] = -spared[-1]
        np.multiply(result[0], result[0], out=result[1])
        np.multiply(result[1], result[0], out=result[2])
        return result

    first, second, third = unit_totals(running, location, spread, powers)
    return np.array([np.maximum(first, 0), np.maximum(first - second, 0), first - 3 * second + 2 * third])
