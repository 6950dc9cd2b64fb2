"""Nelson's mean cumulative function: the failures per system by each age, with no model."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from wearout.data.histories import Histories

# With fewer systems, their scatter is too poorly known to set the bounds.
SYSTEMS_FOR_ROBUST = 20


@dataclass(frozen=True)
class MeanCumulative:
    age: np.ndarray
    mean: np.ndarray
    se: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    # "robust" lets the systems differ (Lawless and Nadeau, 1995); "poisson" takes them to be alike.
    method: str


@np.errstate(all="ignore")
def mean_cumulative(sample: Histories, tail: float, also_at: tuple[float, ...] = ()) -> MeanCumulative:
    """For one sample: at each failure, and at those of the other ages that were reached."""
    ages = np.unique(np.append(sample.stop[sample.stop > 0], [t for t in also_at if t <= sample.last_end[0]]))
    dated = sample.stop > 0
    step, count = np.searchsorted(ages, sample.stop[dated]), sample.count[dated]
    watched = len(sample.end) - np.searchsorted(np.sort(sample.end), ages)
    failures = np.bincount(step, count, len(ages))
    mean, variance = np.cumsum(failures / watched), np.cumsum(failures / watched**2)

    is_robust = len(sample.end) >= SYSTEMS_FOR_ROBUST
    if is_robust:
        share = count / watched[step]
        variance = _robust_variance(
            sample.end, sample.system_of_cell[dated], step, share, ages, watched, variance
        )
    # Fay and Feuer's (1997) gamma bounds, which are the exact Poisson ones while no system has left.
    most, most_variance = mean + 1 / watched, variance + 1 / watched**2
    lower = np.where(variance > 0, gammaincinv(mean**2 / variance, tail) * variance / mean, mean)
    upper = gammainccinv(most**2 / most_variance, tail) * most_variance / most

    known = ~_is_inside_a_count(sample, ages)
    method = "robust" if is_robust else "poisson"
    return MeanCumulative(
        ages[known], mean[known], np.sqrt(variance[known]), lower[known], upper[known], method
    )


def _robust_variance(
    end: np.ndarray,
    system: np.ndarray,
    step: np.ndarray,
    share: np.ndarray,
    ages: np.ndarray,
    watched: np.ndarray,
    due: np.ndarray,
) -> np.ndarray:
    """The sum over systems of (its own part of the mean - the part `due` from any watched so long)²."""
    own_total = np.bincount(system, share, len(end))
    before = np.cumsum(share) - share - (np.cumsum(own_total) - own_total)[system]
    left_at = np.searchsorted(ages, end, side="right")

    def running(steps: np.ndarray, values: np.ndarray) -> np.ndarray:
        return np.cumsum(np.bincount(steps, values, len(ages) + 1))[:-1]

    own = running(step, share) - running(left_at, own_total)
    own_squared = running(step, share * (2 * before + share)) - running(left_at, own_total**2)
    of_those_gone = running(left_at, (own_total - np.append(0, due)[left_at]) ** 2)
    return np.maximum(own_squared - 2 * due * own + watched * due**2 + of_those_gone, 0)


def _is_inside_a_count(sample: Histories, ages: np.ndarray) -> np.ndarray:
    """The ages within an interval whose failures may lie on either side of them."""
    spans = (sample.start < sample.stop) & (sample.count > 0)
    begun = np.searchsorted(np.sort(sample.start[spans]), ages, side="left")
    return begun > np.searchsorted(np.sort(sample.stop[spans]), ages, side="right")
