"""Bounds on what a regression says: Wald, likelihood ratio, or that ratio calibrated for small samples."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from wearout.estimation.regression.fits import Fits
from wearout.inference.profile import Correction, adjustment_limits
from wearout.inference.quantities import LOG_REACH
from wearout.inference.regression_profile import Profile, Targets
from wearout.numerics.roots import increasing_root

# With the spread and the target known this well, against the distribution's width, all methods agree.
SURE_SPREAD, SURE_TARGET = 0.015, 0.06
# Over the root of the failures. Without it, a test that stops at a set time gives too high a lower bound on
# life at use. Chosen by simulation.
LIFE_MARGIN = 0.5
# Past this many standard errors a p-value is nil by any method.
_FARTHEST_NULL = 40
_ROUTES = {
    Correction.FULL: "modified likelihood root",
    Correction.OUTWARD: "likelihood ratio, widened for small samples",
    Correction.MARGIN: "likelihood ratio with a margin",
}


@dataclass(frozen=True)
class Bounds:
    """For each target, on its working scale. A side that the data cannot bound is infinite."""

    estimate: np.ndarray
    se: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    route: np.ndarray


@np.errstate(all="ignore")
def bounds(fits: Fits, targets: Targets, tail: float, method: str) -> Bounds:
    """`method` is calibrated, likelihood or wald. Each bound misses with the chance `tail`."""
    estimate, se = targets.estimate(fits), targets.se(fits)
    distance = -ndtri(tail) * np.column_stack([se, se])
    chosen, route = _profiled(fits, targets, method)
    if len(chosen):
        both, side = chosen.repeat(2), np.tile([-1.0, 1.0], len(chosen))
        distance[chosen] = _distances(fits, targets.take(both), side, tail, method).reshape(-1, 2)
    return Bounds(estimate, se, estimate - distance[:, 0], estimate + distance[:, 1], route)


@np.errstate(all="ignore")
def p_values(fits: Fits, targets: Targets, tail: float, method: str) -> np.ndarray:
    """Two-sided, that each target is zero. Below twice `tail` just where the bounds leave zero out."""
    estimate = targets.estimate(fits)
    root = np.abs(estimate) / targets.se(fits)
    chosen = _profiled(fits, targets, method)[0]
    if len(chosen := chosen[root[chosen] < _FARTHEST_NULL]):
        tested, rows = targets.take(chosen), np.arange(len(chosen))
        plain, adjustment = Profile(fits, tested).signed_root(np.zeros(len(chosen)), rows)
        least, most = _limits(fits, tested, -ndtri(tail), method)
        root[chosen] = np.maximum(plain - np.maximum(np.fmin(adjustment, most), least), 0)
    return 2 * ndtr(-root)


def _profiled(fits: Fits, targets: Targets, method: str) -> tuple[np.ndarray, np.ndarray]:
    """The targets that need a profile, and the name of each target's route."""
    is_open = np.isfinite(targets.estimate(fits) + targets.se(fits)) & (method != "wald")
    route = np.full(len(is_open), "", dtype=object)
    if method == "calibrated":
        variance = fits.covariance[targets.fit]
        # The intercept's variance, times the failures, is the squared width on the scale of the predictor.
        width = np.sqrt(variance[:, 0, 0] * fits.cases.failures[fits.samples[targets.fit]])
        width = np.where(targets.vector[:, -1] != 0, 1, np.fmin(width, np.exp(fits.spread[targets.fit])))
        is_sure = (variance[:, -1, -1] < SURE_SPREAD**2) & (
            replace(targets, quantity=None).se(fits) < SURE_TARGET * width
        )
        route[is_open] = [_ROUTES[correction] for correction in _corrections(fits)[targets.fit[is_open]]]
        route[is_open & is_sure] = "Wald bounds, as failures are many"
        is_open &= ~is_sure
    return np.flatnonzero(is_open), route


def _corrections(fits: Fits) -> np.ndarray:
    """As for a plain sample, where the full correction is trusted only without censoring by age."""
    cases = fits.cases
    bracketed = (cases.count * (cases.exact | ~cases.suspended & (cases.lower > cases.entry))).sum(axis=1)
    corrections = np.full(len(cases), Correction.OUTWARD)
    corrections[bracketed < 2], corrections[cases.is_complete] = Correction.MARGIN, Correction.FULL
    return corrections[fits.samples]


def _limits(fits: Fits, targets: Targets, aim: float, method: str) -> np.ndarray:
    """The least and the most that may be taken off each likelihood root."""
    limits = np.zeros((2, len(targets.fit)))
    if method == "calibrated":
        # The correction grows with the parameters, of which a plain sample has two.
        failures = (fits.cases.failures[fits.samples] / (fits.size / 2) ** 2)[targets.fit]
        corrections = _corrections(fits)[targets.fit]
        for correction in _ROUTES:
            chosen = corrections == correction
            limits[:, chosen] = adjustment_limits(correction, failures[chosen], aim)
        if targets.quantity:
            margin = LIFE_MARGIN / np.sqrt(fits.cases.failures[fits.samples[targets.fit]])
            limits[0] = np.where(corrections == Correction.OUTWARD, margin, limits[0])
    return limits


def _distances(fits: Fits, targets: Targets, side: np.ndarray, tail: float, method: str) -> np.ndarray:
    """How far each target may move to its side before the likelihood root rules it out."""
    profile, estimate = Profile(fits, targets), targets.estimate(fits)
    # The correction is 0 / 0 at the estimate itself.
    aim = max(-ndtri(tail), 0.02)
    least, most = _limits(fits, targets, aim, method)
    furthest_inside = np.zeros(len(side))

    def excess(distance: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, None]:
        root, adjustment = profile.signed_root(estimate[which] + side[which] * distance, which)
        value = root - np.maximum(np.fmin(adjustment, most[which]), least[which]) - aim
        furthest_inside[which] = np.maximum(furthest_inside[which], distance * (value < 0))
        return value, None

    if targets.quantity:
        lowest, highest = targets.quantity.working_range(estimate, fits.spread[targets.fit])
        room = side * (np.where(side > 0, highest, lowest) - estimate)
    else:
        room = np.where(targets.vector[:, -1] != 0, 8, LOG_REACH * np.linalg.norm(targets.vector, axis=1))
    # A short first step keeps the search on the ridge when the standard error is no guide.
    stride = targets.se(fits) / np.maximum(1, 2 * np.sqrt(fits.covariance[targets.fit, -1, -1]))
    distance = np.where(room > 0, np.nan, np.inf)
    for first in (aim * stride, stride / 20):
        start = np.where(np.isnan(distance), first, np.nan)
        found = increasing_root(
            excess, start, scale=stride, tolerance=1e-6, lowest=1e-6 * stride, highest=room
        )
        # Where the ridge is lost far out and still inside, only an infinite bound is safe.
        found = np.where(np.isnan(found) & (furthest_inside > aim * stride), np.inf, found)
        distance = np.fmin(distance, found)
    return np.maximum(distance, 0)
