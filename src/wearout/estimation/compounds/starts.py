"""Where the searches for a compound family's peaks begin. Each start has a row for each coordinate."""

from collections.abc import Iterator

import numpy as np
from scipy.special import logit

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.compounds import Compound, Defective, Threshold
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.numerics import segments

# As shares of the first failure's age.
THRESHOLDS = (0.1, 0.6, 0.9, 0.99)
# The shares of the failures between which one population of a mixture is first sought.
SPANS = ((0, 0.1), (0, 0.25), (0, 0.5), (0, 0.75), (0, 0.9), (0.25, 0.75), (0.5, 1), (0.8, 1))


def starts(family: Compound, weibull: Fits) -> list[np.ndarray]:
    if isinstance(family, Threshold):
        return list(_threshold_starts(weibull))
    return list(_defective_starts(weibull) if isinstance(family, Defective) else _mixture_starts(weibull))


def _threshold_starts(weibull: Fits) -> Iterator[np.ndarray]:
    data = weibull.data
    for threshold in THRESHOLDS:
        lower, upper, entry = (np.maximum(age - threshold, 0) for age in (data.lower, data.upper, data.entry))
        location, spread = _refitted(
            weibull, lower, upper, entry, data.count * ~(data.suspended & (lower == 0))
        )
        yield np.array([location, np.minimum(spread, -0.05), np.full(len(data), threshold)])


def _defective_starts(weibull: Fits) -> Iterator[np.ndarray]:
    """From "every defective unit has failed" to "nearly every unit is defective"."""
    data = weibull.data
    failed = np.where(data.suspended, 0, data.count)
    for kept in (0.0, 0.02, 0.3, 0.9):
        count = failed + kept * (data.count - failed)
        fraction = np.minimum(segments.total(count, data.offsets) / data.units, 0.98)
        yield np.array([*_refitted(weibull, data.lower, data.upper, data.entry, count), np.log(fraction)])


def _mixture_starts(weibull: Fits) -> Iterator[np.ndarray]:
    data, points = weibull.data, weibull.likelihood.typical_points
    failed = np.where(data.suspended, 0, data.count)
    through, failures = segments.running_sum(failed, data.offsets), data.each_case(data.failures)
    for first, last in SPANS:
        own = np.maximum(
            np.minimum(through, last * failures) - np.maximum(through - failed, first * failures), 0
        )
        size = segments.total(own, data.offsets)
        middle = segments.total(own * points, data.offsets) / size
        scatter = np.sqrt(segments.total(own * (points - data.each_case(middle)) ** 2, data.offsets) / size)
        rest = _refitted(weibull, data.lower, data.upper, data.entry, data.count - own)
        # The moments of the smallest extreme value, kept clear of the guard on the ratio of the shapes.
        spread = np.clip(np.log(scatter * np.sqrt(6) / np.pi), rest[1] - 2.5, rest[1] + 2.5)
        yield np.array([middle + np.euler_gamma * np.exp(spread), spread, *rest, logit(size / data.units)])


def _refitted(weibull: Fits, *cases: np.ndarray) -> np.ndarray:
    """The Weibull's location and spread for altered cases, or for the original where those have none."""
    altered = Lifetimes.from_cases(segments.owners(weibull.data.offsets), len(weibull.data), *cases)
    fits = maximum_likelihood(weibull.family, altered, several_starts=False)
    return np.where(fits.exists, [fits.location, fits.spread], [weibull.location, weibull.spread])
