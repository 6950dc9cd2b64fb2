"""The parameter values that the data leave plausible, as weighted points to average a prediction over.

Each point has two weights, and a bound takes the one that puts it further out. The `hopeful` weight is the
likelihood under a flat prior in location and spread. For a location-scale family and a test that stopped at
a failure, that gives the exact conditional prediction. Where records stop between failures it predicts too
few, so the `wary` weight has the Fisher information as its prior: Jeffreys's, with two parameters. That
counts as one more failure now, like the two extra degrees of freedom in an upper chi-square bound. It also
fades where a likelihood levels off, which would swamp the flat prior.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import stdtrit

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family
from wearout.estimation.compounds.fits import CompoundFits
from wearout.estimation.likelihood import Likelihood
from wearout.estimation.maximum_likelihood import Fits, location_jet
from wearout.inference.decisions.condensed import condensed
from wearout.inference.decisions.information import log_information
from wearout.numerics import segments

# Fibonacci numbers, whose lattices spread their points most evenly.
COARSE, MEDIUM, FINE = 144, 610, 2584
# The points follow Student's t, a little wider than the standard errors, so that they reach the tails.
FREEDOM, WIDENING = 4, 1.15
# Where the likelihood levels off, the average needs an end. This is a factor of 55 in a Weibull shape.
FURTHEST_SPREAD = 4.0
# As the number of equally weighted points that would be as precise.
ENOUGH_POINTS, TOO_FEW_POINTS = 60, 12
_POINTS_AT_ONCE, _VALUES_AT_ONCE = 2**17, 2**12

# Given some cases, and for each point and case a location and a spread: what to add up over the units.
Formula = Callable[[slice, np.ndarray, np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Plausible:
    """A row of points for each of `samples`. Each row of weights adds up to 1."""

    family: Family
    samples: np.ndarray
    location: np.ndarray
    spread: np.ndarray
    hopeful: np.ndarray
    wary: np.ndarray

    def take(self, rows: np.ndarray) -> "Plausible":
        columns = (self.samples, self.location, self.spread, self.hopeful, self.wary)
        return Plausible(self.family, *(column[rows] for column in columns))

    def weights_towards(self, side: int, values: np.ndarray) -> np.ndarray:
        """Whichever of the two weightings takes the mean of `values` further up (1) or down (-1)."""
        is_wary = side * ((self.wary - self.hopeful) * values).sum(axis=1) > 0
        return np.where(is_wary[:, None], self.wary, self.hopeful)

    def bounds(self, values: np.ndarray, tail: float) -> np.ndarray:
        """Rows of lower and upper bounds on a function of the parameters: the wider of both weightings."""
        order = np.argsort(values, axis=1, kind="stable")
        ordered, ends = np.take_along_axis(values, order, 1), []
        for weights in (self.hopeful, self.wary):
            reached = np.take_along_axis(weights, order, 1).cumsum(axis=1)[:, :-1]
            places = np.column_stack([(reached < level).sum(axis=1) for level in (tail, 1 - tail)])
            ends.append(np.take_along_axis(ordered, places, 1).T)
        return np.array([np.minimum(*ends)[0], np.maximum(*ends)[1]])


def plausible_fits(fits: Fits, points: np.ndarray) -> Iterator[Plausible]:
    """In batches, with `points` points for each sample, or more where few of them carry the weight.

    A sample is in no batch if it has 0 points, or no fit, or a likelihood that the points cannot follow.
    """
    points = np.where(fits.exists | lacks_only_failures(fits), points, 0)
    for count in (COARSE, MEDIUM, FINE):
        waiting = np.flatnonzero(points == count)
        for block in segments.blocks(np.full(len(waiting), count), _POINTS_AT_ONCE):
            found = _weighed(fits.take(waiting[block]), waiting[block], count)
            hopeful, wary = (1 / (weights**2).sum(axis=1) for weights in (found.hopeful, found.wary))
            # Hopeful weight that gathers at the furthest spread only widens the bounds.
            is_enough = (
                wary >= TOO_FEW_POINTS if count == FINE else np.minimum(hopeful, wary) >= ENOUGH_POINTS
            )
            points[found.samples[~is_enough]] = FINE
            if is_enough.any():
                yield found.take(is_enough)


def lacks_only_failures(fits: Fits | CompoundFits) -> np.ndarray:
    """Under a known shape, the failure rate has an upper bound even where it has no estimate."""
    is_known = isinstance(fits, Fits) and (fits.family.name == "exponential" or bool(fits.family.known_shape))
    return (fits.data.failures == 0) & (fits.data.units > 0) & is_known


def unit_totals(cases: Lifetimes, location: np.ndarray, spread: np.ndarray, formula: Formula) -> np.ndarray:
    """The sum of `formula` over each sample's units at each of its points, as the last two axes."""
    parts = []
    for block in segments.blocks(cases.sizes, _VALUES_AT_ONCE // 4):
        offsets, sizes = cases.offsets[block.start : block.stop + 1], cases.sizes[block]
        chosen, totals = slice(offsets[0], offsets[-1]), []
        stride = max(1, _VALUES_AT_ONCE // max(1, sizes.sum()))
        for first in range(0, location.shape[1], stride):
            each = (of[block, first : first + stride].T.repeat(sizes, axis=1) for of in (location, spread))
            values = formula(chosen, *each)
            weighted = values if cases.is_uncounted else values * cases.count[chosen]
            totals.append(segments.total(weighted, offsets - offsets[0]))
        parts.append(np.concatenate(totals, axis=-2))
    return np.concatenate(parts, axis=-1).swapaxes(-1, -2)


def log_survival(family: Family, age: np.ndarray, location: np.ndarray, spread: np.ndarray) -> np.ndarray:
    """At any age from 0 up."""
    values = family.log_survival(family.to_axis(age) - location, spread)
    return np.where(age == 0, 0.0, values) if family.log_time and not age.all() else values


@np.errstate(all="ignore")
def _weighed(fits: Fits, samples: np.ndarray, count: int) -> Plausible:
    family, cases = fits.family, condensed(fits.data, fits)
    location, spread, log_weight = _points(fits, count)
    log_weight += (
        Likelihood(family, cases)
        .value(np.arange(len(cases)).repeat(count), location.ravel(), spread.ravel())
        .reshape(-1, count)
    )
    log_weight[~(np.abs(spread - _origin(fits)[1][:, None]) <= FURTHEST_SPREAD)] = -np.inf
    wary = _normalised(log_weight + log_information(family, cases, _origin(fits), (location, spread)))
    hopeful = np.where(fits.exists[:, None], _normalised(log_weight), wary)
    # A point without weight may hold numbers that no formula can take.
    is_void = np.maximum(hopeful, wary) < 1e-200
    location, spread = (
        np.where(is_void, at_fit[:, None], values)
        for at_fit, values in zip(_origin(fits), (location, spread), strict=True)
    )
    return Plausible(family, samples, location, spread, hopeful, wary)


def _origin(fits: Fits) -> tuple[np.ndarray, np.ndarray]:
    """The fit, or without failures the scale that one failure would give."""
    data, shape = fits.data, fits.family.known_shape or 1.0
    if not lacks_only_failures(fits).any():
        return fits.location, fits.spread
    scale = data.oldest * data.exposure(shape, data.oldest) ** (1 / shape)
    return np.where(fits.exists, fits.location, np.log(scale)), np.where(fits.exists, fits.spread, 0)


def _points(fits: Fits, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Locations and spreads, and the logarithm of the area that each point stands for."""
    family, (first, second) = fits.family, _lattice(count)
    location, spread = _origin(fits)
    log_area = (FREEDOM + 1) / 2 * np.log1p((_lattice(count) / WIDENING) ** 2 / FREEDOM)
    if not family.has_spread:
        se = np.where(fits.exists, np.sqrt(fits.covariance[:, 0, 0]), 1.5 / (family.known_shape or 1))
        moved = location[:, None] + se[:, None] * first
        spreads = moved if family.spread_is_location else np.zeros_like(moved)
        return moved, spreads, np.tile(log_area[0], (len(se), 1))

    # The likelihood is nearest to normal in the spread and the score at the centre of the failures.
    centre = fits.likelihood.centre
    score = family.score(centre - location, spread)
    _, by_score, by_spread, *_ = location_jet(family, centre, score, spread)
    (location_variance, covariance), (_, spread_variance) = fits.covariance.transpose(1, 2, 0)
    drift = np.where(spread_variance > 0, covariance / spread_variance, 0)
    score_se = np.sqrt(location_variance - drift * covariance) / np.abs(by_score)
    step = np.sqrt(spread_variance)[:, None] * first
    scores = score[:, None] + ((drift - by_spread) / by_score)[:, None] * step + score_se[:, None] * second
    spreads = spread[:, None] + step
    moved = location_jet(family, centre.repeat(count), scores.ravel(), spreads.ravel())
    moved = moved[:2].reshape(2, -1, count)
    return moved[0], spreads, log_area.sum(axis=0) + np.log(np.abs(moved[1]))


def _normalised(log_weight: np.ndarray) -> np.ndarray:
    log_weight = np.where(np.isfinite(log_weight), log_weight, -np.inf)
    weight = np.exp(log_weight - log_weight.max(axis=1, keepdims=True))
    return weight / weight.sum(axis=1, keepdims=True)


@cache
def _lattice(count: int) -> np.ndarray:
    places = np.outer([1, round(count * (np.sqrt(5) - 1) / 2)], np.arange(count)) % count
    return WIDENING * stdtrit(FREEDOM, (places + 0.5) / count)
