"""The log-rank test that several groups share one distribution, of whatever family."""

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.numerics import segments


@np.errstate(all="ignore")
def log_rank(data: Lifetimes, groups: int) -> tuple[np.ndarray, np.ndarray]:
    """The statistic and its degrees of freedom, for each run of `groups` samples without inspections.

    The statistic is NaN where no failure came while two groups were at risk.
    """
    failures, at_risk = _risk_sets(data, groups)
    failed, exposed = failures.sum(axis=2, keepdims=True), at_risk.sum(axis=2, keepdims=True)
    share = at_risk / np.maximum(exposed, 1)
    surplus = (failures - failed * share).sum(axis=1)
    weighted = share * failed * (exposed - failed) / np.maximum(exposed - 1, 1)
    covariance = -weighted.transpose(0, 2, 1) @ share
    variance = (weighted * (1 - share)).sum(axis=1)
    covariance[:, range(groups), range(groups)] = variance

    # As correlations, so that a tiny group is not taken for a missing degree of freedom.
    scale = np.where(variance > 0, variance**-0.5, 0)
    sizes, axes = np.linalg.eigh(covariance * scale[:, :, None] * scale[:, None, :])
    along, counts = (axes * (surplus * scale)[:, :, None]).sum(axis=1), sizes > 1e-9
    freedom = counts.sum(axis=1)
    return np.where(freedom > 0, np.where(counts, along**2 / sizes, 0).sum(axis=1), np.nan), freedom


def _risk_sets(data: Lifetimes, groups: int) -> tuple[np.ndarray, np.ndarray]:
    """Failures and units at risk, by comparison, failure time and group. Spare times hold zeros."""
    comparison, group = np.divmod(segments.owners(data.offsets), groups)
    # Complex numbers sort by their real part and then by their imaginary part.
    times = np.unique((comparison + 1j * data.lower)[data.exact])
    after = np.searchsorted(times, comparison + 1j * data.lower, side="right")
    first = np.searchsorted(times, comparison + 1j * data.entry, side="right")
    # A unit that failed as it entered was at risk at that moment.
    first = np.minimum(first, after - data.exact)

    def tally(time: np.ndarray, count: np.ndarray) -> np.ndarray:
        return np.bincount(time * groups + group, count, (len(times) + 1) * groups).reshape(-1, groups)

    failures = tally(after, data.count * data.exact)[1:]
    at_risk = np.cumsum(tally(first, data.count) - tally(after, data.count), axis=0)[:-1]
    owner = times.real.astype(int)
    place = np.arange(len(times)) - np.searchsorted(owner, owner)
    padded = np.zeros((2, len(data) // groups, place.max(initial=0) + 1, groups))
    padded[:, owner, place] = failures, at_risk
    return padded[0], padded[1]
