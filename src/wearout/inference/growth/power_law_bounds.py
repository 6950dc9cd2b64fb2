"""Equal-tailed bounds on the shape and the achieved MTBF, each by the best method that its design allows.

Every function here takes fits that all exist.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from wearout.estimation.power_law import PowerLawFits
from wearout.inference.growth.crow import crow_multipliers
from wearout.inference.growth.mtbf_pivots import mtbf_pivot
from wearout.inference.growth.power_law_profile import Profile, intensity_factor, profile_shape_bounds


@dataclass(frozen=True)
class Bounds:
    lower: np.ndarray
    upper: np.ndarray


def designs(fits: PowerLawFits) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The failure-truncated samples, the time-truncated ones, and those with no exact method."""
    at_failure, at_time = fits.data.is_failure_truncated, fits.data.is_time_truncated
    return np.flatnonzero(at_failure), np.flatnonzero(at_time), np.flatnonzero(~at_failure & ~at_time)


def mtbf_methods(fits: PowerLawFits) -> np.ndarray:
    data = fits.data
    return np.select(
        [data.is_failure_truncated, data.is_time_truncated], ["equal_tailed", "crow"], "likelihood"
    )


def shape_methods(fits: PowerLawFits) -> np.ndarray:
    return np.where(fits.data.is_failure_truncated | fits.data.is_time_truncated, "chi_square", "likelihood")


def intensity_profile(fits: PowerLawFits) -> Profile:
    """Of T / MTBF, at the last end T."""
    return Profile(fits, intensity_factor(np.zeros(len(fits.data))))


@np.errstate(divide="ignore")
def mtbf_bounds(fits: PowerLawFits, tail: float) -> Bounds:
    data = fits.data
    at_failure, at_time, others = designs(fits)
    lower, upper = np.empty((2, len(data)))
    if len(at_failure):
        region = mtbf_pivot(fits.take(at_failure)).equal_tailed(tail)
        lower[at_failure], upper[at_failure] = region.low, region.high
    if len(at_time):
        multipliers = crow_multipliers(data.failures[at_time], data.timed_failures[at_time], tail)
        lower[at_time], upper[at_time] = fits.mtbf[at_time] * multipliers
    if len(others):
        upper[others], lower[others] = data.last_end[others] / intensity_profile(fits.take(others)).bounds(
            tail
        )
    return Bounds(lower, upper)


def shape_bounds(fits: PowerLawFits, tail: float) -> Bounds:
    # βS is a gamma variable. A failure that ends the test adds nothing to S.
    free, log_sum = fits.data.timed_failures - fits.data.is_failure_truncated, fits.likelihood.log_sum
    lower, upper = gammaincinv(free, tail) / log_sum, gammainccinv(free, tail) / log_sum
    if len(others := designs(fits)[2]):
        lower[others], upper[others] = profile_shape_bounds(fits.take(others), tail)
    return Bounds(lower, upper)
