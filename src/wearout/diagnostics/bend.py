"""Is the probability plot two straight lines rather than one?

Stretching the axis past a knot straightens such a bend, so a bent line is fitted by fitting the family to
stretched ages. A few knots and slope ratios are tried, and the best is set against the straight line.
"""

from dataclasses import dataclass, replace

import numpy as np

from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.numerics import segments

FEWEST_FAILURES = 10
# As shares of the failures.
KNOTS = (0.15, 0.45, 0.75)
# Milder bends are left alone, however many failures prove them.
SLOPE_RATIOS = (1 / 4, 1 / 2, 2, 4)
# Straight samples reach this likelihood-ratio statistic under 1% of the time.
EVIDENCE = 10.0


@dataclass(frozen=True)
class Bends:
    """For each sample; NaN where there is no clear bend."""

    age: np.ndarray
    # The later slope over the earlier.
    slope_ratio: np.ndarray


@np.errstate(all="ignore")
def find_bends(fits: Fits) -> Bends:
    bends = Bends(*np.full((2, len(fits.data)), np.nan))
    samples = np.flatnonzero(fits.exists & (fits.data.failures >= FEWEST_FAILURES))
    if not len(samples):
        return bends
    fits = fits.take(samples) if len(samples) < len(fits.data) else fits
    best = fits.loglik - fits.likelihood.time_scale_term + EVIDENCE / 2
    for knot in _knots(fits):
        for ratio in SLOPE_RATIOS:
            loglik = _bent_loglik(fits, knot, ratio)
            better = loglik > best
            best = np.where(better, loglik, best)
            bends.age[samples[better]], bends.slope_ratio[samples[better]] = (
                fits.family.to_time(knot[better]),
                ratio,
            )
    return bends


def _knots(fits: Fits) -> list[np.ndarray]:
    """Points of the axis midway between two failures. A knot on a failure would credit ties as a bend."""
    data, points = fits.data, fits.likelihood.typical_points
    failed = np.where(data.suspended, 0, data.count)
    share = segments.running_total(failed, data.offsets) / data.each_case(data.failures)
    knots = []
    for wanted in KNOTS:
        before = segments.smallest(np.where((failed > 0) & (share >= wanted), points, np.inf), data.offsets)
        after = segments.smallest(
            np.where((failed > 0) & (points > data.each_case(before)), points, np.inf), data.offsets
        )
        knots.append((before + after) / 2)
    return knots


def _bent_loglik(fits: Fits, knot: np.ndarray, ratio: float) -> np.ndarray:
    data, family = fits.data, fits.family
    knot_age = data.each_case(family.to_time(knot))

    def stretch(age: np.ndarray) -> np.ndarray:
        later = (
            knot_age * (age / knot_age) ** ratio if family.log_time else knot_age + ratio * (age - knot_age)
        )
        return np.where(age > knot_age, later, age)

    lower = stretch(data.lower)
    upper = stretch(data.upper) if data.inspected.any() else np.where(data.exact, lower, np.inf)
    stretched = replace(
        data, lower=lower, upper=upper, entry=stretch(data.entry) if data.entry.any() else data.entry
    )
    bent = maximum_likelihood(family, stretched, several_starts=False)
    return (
        bent.loglik
        - bent.likelihood.time_scale_term
        + np.log(ratio) * data.total(data.exact & (data.lower > knot_age))
    )
