"""The lognormal and normal maximum for exact and suspended ages.

The failures enter through their number, mean and scatter alone. The search is Newton's method in
(score at the failures' mean, 1 / sigma), in which the log-likelihood is concave.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family
from wearout.distributions.standard import LOG_ROOT_TWO_PI
from wearout.estimation.likelihood import Terms
from wearout.estimation.peaks import Peaks
from wearout.numerics import segments

MOST_STEPS = 15
# Squared lengths of Newton's step, in standard errors, at which each of the two searches ends.
ROUGHLY_THERE, THERE = 1e-4, 1e-11
# The normal tail over its density, to 2e-7 (Abramowitz and Stegun 1964, 26.2.17), highest power first.
_TAIL_RATE, _TAIL_SERIES = 0.2316419, (1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530)


def normal_peaks(family: Family, data: Lifetimes) -> Peaks:
    failed, suspended = (
        Terms.of(family, data, chosen, data.lower) for chosen in (data.exact, data.suspended)
    )
    failures = segments.total(failed.weight, failed.offsets)
    mean = segments.total(failed.points[0] * failed.weight, failed.offsets) / failures
    deviation = failed.points[0] - mean.repeat(np.diff(failed.offsets))
    squares = segments.total(deviation**2 * failed.weight, failed.offsets)
    beyond = suspended.points - mean.repeat(np.diff(suspended.offsets))
    suspended = Terms(beyond, suspended.weight, suspended.offsets)

    width = np.maximum(np.sqrt(squares / failures), segments.largest(beyond[0], suspended.offsets) / 1.5)
    centre_score, steepness = np.zeros(len(data)), 1 / width
    found = np.full((4, len(data)), np.nan)
    # A width that rounding alone could have made may be no width at all.
    searching = np.flatnonzero(width > 1e-9 * np.abs(mean))
    # The exact hazard is most of the cost, so it takes only the last steps.
    for hazard, near_enough in ((_rough_hazard, ROUGHLY_THERE), (_exact_hazard, THERE)):
        found[:] = np.nan
        for _ in range(MOST_STEPS):
            if not len(searching):
                break
            a, b, r, s = (each[searching] for each in (centre_score, steepness, failures, squares))
            sums = suspended.total(_terms(hazard), searching, -a / b, b)
            # From distances past the location to distances past the failures' mean.
            shift = -a / b
            by_a, by_b = -r * a - sums[1], r / b - b * s - sums[2] - shift * sums[1]
            aa, ab = r + sums[3], sums[4] + shift * sums[3]
            bb = r / b**2 + s + sums[5] + shift * (2 * sums[4] + shift * sums[3])
            inverse = np.array([bb, -ab, aa]) / (aa * bb - ab**2)
            step_a, step_b = inverse[0] * by_a + inverse[1] * by_b, inverse[1] * by_a + inverse[2] * by_b
            rise = step_a * by_a + step_b * by_b
            share = np.minimum(1, 0.6 * b / np.maximum(-step_b, 0))
            centre_score[searching], steepness[searching] = a + share * step_a, b + share * step_b
            loglik = sums[0] + r * (np.log(b) - LOG_ROOT_TWO_PI - a**2 / 2) - b**2 * s / 2
            there = (rise < near_enough) & (inverse[0] > 0)
            found[:, searching[there]] = np.array([loglik, *inverse])[:, there]
            searching = searching[rise >= near_enough]
        searching = np.flatnonzero(np.isfinite(found[1]))

    loglik, aa, ab, bb = found
    sigma = 1 / steepness
    offset = centre_score * sigma
    return Peaks.of(
        location=mean - offset,
        spread=np.log(sigma),
        covariance=(
            sigma**2 * (aa - 2 * offset * ab + offset**2 * bb),
            sigma**2 * (ab - offset * bb),
            sigma**2 * bb,
        ),
        loglik=loglik - failures * mean * family.log_time,
    )


def _terms(hazard_of: Callable[[np.ndarray, np.ndarray], np.ndarray]) -> Callable[..., np.ndarray]:
    """A suspension's log survival, and what it adds to the slopes and curvatures."""

    def formula(offset: np.ndarray, steepness: np.ndarray) -> np.ndarray:
        terms, score = np.empty((6, len(offset))), offset * steepness
        terms[1] = hazard = hazard_of(score, terms[0])
        np.multiply(hazard, offset, out=terms[2])
        np.multiply(hazard, hazard - score, out=terms[3])
        np.multiply(terms[3], offset, out=terms[4])
        np.multiply(terms[4], offset, out=terms[5])
        return terms

    return formula


def _density(score: np.ndarray) -> np.ndarray:
    return np.exp(-0.5 * score * score - LOG_ROOT_TWO_PI)


def _exact_hazard(score: np.ndarray, log_survival: np.ndarray) -> np.ndarray:
    tail = ndtr(-np.abs(score))
    survival = np.abs((score < 0) - tail)
    np.log(survival, out=log_survival)
    # What the subtraction from 1 lost, which counts when the survivors are millions.
    log_survival += (score < 0) * (1 - survival - tail) / survival
    return _density(score) / survival


def _rough_hazard(score: np.ndarray, log_survival: np.ndarray) -> np.ndarray:
    log_survival[:] = 0
    density, ratio = _density(score), 1 / (1 + _TAIL_RATE * np.abs(score))
    tail = ratio * _TAIL_SERIES[0]
    for coefficient in _TAIL_SERIES[1:]:
        tail += coefficient
        tail *= ratio
    return density / np.abs((score < 0) - density * tail)
