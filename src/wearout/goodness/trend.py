"""Is the failure intensity changing with age, and is it changing alike in every system?"""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, fdtr, fdtrc, ndtr

from wearout.data.histories import Histories
from wearout.estimation.power_law import PowerLawLikelihood, fit_power_law
from wearout.numerics import segments
from wearout.numerics.roots import increasing_root


@dataclass(frozen=True)
class Tests:
    """NaN where a sample has too little to test."""

    statistic: np.ndarray
    p_value: np.ndarray
    degrees_of_freedom: np.ndarray


@np.errstate(all="ignore")
def laplace_test(data: Histories) -> Tests:
    """Negative where failures are thinning out. One without a time counts at its interval's middle."""
    systems = data.apart()
    end, free = data.end, systems.failures - (data.ends_at_failure & (systems.timed_failures > 0))
    centres = systems.over_cells(data.count * (data.start + data.stop) / 2) - (systems.failures - free) * end
    # Not knowing where in its interval a failure lay takes width² / 12 from the variance.
    if data.grouped:
        hidden = np.where(end > 0, free * systems.over_cells((data.stop - data.start) ** 3) / end, 0)
    else:
        lost = systems.failures - systems.timed_failures
        first_known = (lost + 1) * (lost + 2) / ((free + 1) * (free + 2))
        hidden = lost * first_known * end**2
    variance, whole = data.over_systems(free * end**2 - hidden) / 12, data.over_systems(free * end**2) / 12
    excess = data.over_systems(centres - free * end / 2)
    statistic = np.where(variance > 1e-12 * whole, excess / np.sqrt(variance), np.nan)
    return Tests(statistic, 2 * ndtr(-np.abs(statistic)), np.ones(len(data)))


@np.errstate(all="ignore")
def bartlett_test(data: Histories) -> Tests:
    """Crow's (1974) test of a common shape: given the counts, each system's βS is a gamma variable."""
    free, log_sum, used = _gamma_terms(data)

    def total(values: np.ndarray) -> np.ndarray:
        return data.over_systems(np.where(used, values, 0.0))

    all_free, freedom = total(free), total(np.ones(len(free))) - 1
    ratio = 2 * (all_free * np.log(total(log_sum) / all_free) - total(free * np.log(log_sum / free)))
    correction = 1 + (total(1 / free) - 1 / all_free) / (6 * freedom)
    statistic = np.where(freedom > 0, np.maximum(ratio, 0) / correction, np.nan)
    return Tests(statistic, chdtrc(freedom, statistic), freedom)


@np.errstate(all="ignore")
def two_shape_test(data: Histories) -> Tests:
    """The exact F test for samples of two systems. Its statistic is the second's shape over the first's."""
    free, log_sum, used = (values.reshape(-1, 2).T for values in _gamma_terms(data))
    statistic = np.where(used.all(axis=0), free[1] * log_sum[0] / (free[0] * log_sum[1]), np.nan)
    tails = fdtr(2 * free[0], 2 * free[1], statistic), fdtrc(2 * free[0], 2 * free[1], statistic)
    return Tests(statistic, 2 * np.minimum(*tails), np.ones(len(data)))


@np.errstate(all="ignore")
def grouped_shape_test(data: Histories) -> Tests:
    """The likelihood-ratio test of a common shape, among the systems that have an estimate of their own."""
    own = fit_power_law(data.apart())
    fitted = np.flatnonzero(own.exists)
    sizes = np.bincount(data.sample_of_system[fitted], minlength=len(data))
    offsets = segments.offsets_from(sizes)

    def summed(shape: np.ndarray, samples: np.ndarray) -> np.ndarray:
        systems = fitted[segments.ranges(offsets[samples], sizes[samples])]
        curve = own.likelihood.profile(np.repeat(shape, sizes[samples]), systems)
        parts = np.array([own.peak.value[systems] - curve.value, -curve.slope, -curve.curvature])
        return segments.total(parts, segments.offsets_from(sizes[samples]))

    def falling_score(log_shape: np.ndarray, samples: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        shape = np.exp(log_shape)
        _, score, rise = summed(shape, samples)
        return score, rise * shape

    start = np.where(sizes > 1, segments.total(np.log(own.shape[fitted]), offsets) / sizes, np.nan)
    common = np.exp(increasing_root(falling_score, start, scale=1.0, tolerance=1e-8))
    statistic = np.where(sizes > 1, np.maximum(2 * summed(common, np.arange(len(data)))[0], 0), np.nan)
    return Tests(statistic, chdtrc(sizes - 1, statistic), sizes - 1.0)


def _gamma_terms(data: Histories) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each system's gamma shape and S, and whether they say anything."""
    systems = data.apart()
    free, log_sum = systems.timed_failures - data.ends_at_failure, PowerLawLikelihood(systems).log_sum
    return free, log_sum, (free > 0) & (log_sum > 0)
