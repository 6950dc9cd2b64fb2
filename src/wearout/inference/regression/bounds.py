"""Bounds on what a regression says: Wald, likelihood ratio, or calibrated for small samples.

Calibrated bounds approximate the conditional interval, which is exact for complete lives. Under censoring by
age that is too short on one side, so they reach at least as far as the likelihood ratio's.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from wearout.estimation.regression.fits import Fits
from wearout.inference.profile import MARGIN, Correction, adjustment_limits
from wearout.inference.regression.profile import Targets, tilted
from wearout.inference.regression.roots import Roots

# With the spread and the target known this well, against the distribution's width, all methods agree.
SURE_SPREAD, SURE_TARGET = 0.015, 0.06
# Over the root of the failures. Without it, a test that stops at a set time gives too high a lower bound on
# life at use. Chosen by simulation.
LIFE_MARGIN = 0.5
_WALD = "Wald bounds, as failures are many"
_MODIFIED = "modified likelihood root"
_WIDENED = "likelihood ratio, widened for small samples"
_WITH_MARGIN = "likelihood ratio with a margin"


@dataclass(frozen=True)
class Bounds:
    """For each target, on its working scale. A side that the data cannot bound is infinite."""

    estimate: np.ndarray
    se: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    # Two-sided, that the target is zero. Under twice the tail just where the bounds leave zero out.
    p_value: np.ndarray
    route: np.ndarray


@np.errstate(all="ignore")
def bounds(fits: Fits, targets: Targets, tail: float, method: str, *, tested: bool = False) -> Bounds:
    """`method` is calibrated, likelihood or wald. Each bound misses with the chance `tail`."""
    estimate, se = targets.estimate(fits), targets.se(fits)
    route, is_profiled = np.full(len(se), "", dtype=object), np.isfinite(estimate + se) & (method != "wald")
    if method == "calibrated":
        route[is_profiled] = _WALD
        is_profiled &= ~_is_sure(fits, targets)
    # The bounds, and the root at zero.
    found = np.array([estimate + ndtri(tail) * se, estimate - ndtri(tail) * se, np.abs(estimate) / se])
    if len(chosen := np.flatnonzero(is_profiled)):
        # The correction is 0 / 0 at the estimate itself.
        aim, profiled = max(-ndtri(tail), 0.02), targets.take(chosen)
        if method == "calibrated":
            found[:, chosen], route[chosen] = _calibrated(fits, profiled, aim, tested)
        else:
            found[:, chosen] = Roots(fits, profiled, np.zeros(len(chosen))).solved(aim, tested)
    lower, upper = np.minimum(found[0], estimate), np.maximum(found[1], estimate)
    return Bounds(estimate, se, lower, upper, 2 * ndtr(-found[2]) if tested else se * np.nan, route)


def _is_sure(fits: Fits, targets: Targets) -> np.ndarray:
    variance = fits.covariance[targets.fit]
    # The intercept's variance, times the failures, is the squared width on the scale of the predictor.
    width = np.sqrt(variance[:, 0, 0] * fits.cases.failures[fits.samples[targets.fit]])
    width = np.where(targets.is_spread, 1, np.fmin(width, np.exp(fits.spread[targets.fit])))
    is_near = replace(targets, quantity=None).se(fits) < SURE_TARGET * width
    return is_near & (variance[:, -1, -1] < SURE_SPREAD**2)


def _calibrated(fits: Fits, targets: Targets, aim: float, tested: bool) -> tuple[np.ndarray, np.ndarray]:
    """Rows as from `Roots.solved`, and the name of each target's route."""
    cases, samples, size = fits.cases, fits.samples[targets.fit], fits.size[targets.fit]
    is_bracketed = cases.exact | ~cases.suspended & (cases.lower > cases.entry)
    # The size of a plain sample that would know its spread as well: each slope uses up a failure.
    left = (cases.count * is_bracketed).sum(axis=1)[samples] - (size - 2)
    leaning, found = tilted(fits), np.full((3, len(size)), np.nan)
    if len(some := np.flatnonzero((left >= 2) & np.isfinite(targets.se(leaning)))):
        # The margin is what the root lacks of the exact bounds for complete lognormal lives.
        limits = adjustment_limits(Correction.FULL, left[some], aim)
        found[:, some] = Roots(leaning, targets.take(some), 1 / left[some] ** 2, limits).solved(aim, tested)

    is_modified, is_complete = ~np.isnan(found[:2]).any(axis=0), cases.is_complete[samples]
    if len(some := np.flatnonzero(~(is_modified & is_complete))):
        margin = np.where(is_modified, LIFE_MARGIN * bool(targets.quantity), MARGIN * size / 2)
        margin /= np.sqrt(cases.failures[samples])
        plain = Roots(fits, targets.take(some), margin[some]).solved(aim, tested)
        for row, wider in enumerate((np.fmin, np.fmax, np.fmin)):
            found[row, some] = np.where(np.isnan(plain[row]), np.nan, wider(found[row, some], plain[row]))
    return found, np.select([~is_modified, is_complete], [_WITH_MARGIN, _MODIFIED], _WIDENED)
