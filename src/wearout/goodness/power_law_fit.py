"""Does the power law fit? Cramér-von Mises for timed failures, and Pearson's chi-square for grouped ones."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from wearout.data.histories import Histories
from wearout.estimation.power_law import PowerLawFits
from wearout.goodness.trend import Tests
from wearout.numerics import segments

# The null law has settled by this many failures, so larger samples are simulated at this size.
MOST_SIMULATED = 500
_DRAWS_AT_ONCE = 500_000


@dataclass(frozen=True)
class CramerVonMises:
    # NaN with fewer than two timed failures before the end.
    statistic: np.ndarray
    # The null law depends on these alone.
    timed: np.ndarray
    lost: np.ndarray


@np.errstate(all="ignore")
def cramer_von_mises(data: Histories) -> CramerVonMises:
    """Each time counts as a share of its own system's end. A failure that ended a test is left out.

    Lost failures have no known ranks in a pool, so there the systems that have any are left out too.
    """
    system, sample = data.system_of_cell, data.sample_of_cell
    systems = data.apart()
    is_last = np.arange(len(system)) == data.system_offsets[system + 1] - 1
    usable = (data.systems[sample] == 1) | (systems.failures == systems.timed_failures)[system]
    kept = np.flatnonzero(data.is_timed & usable & ~(is_last & data.ends_at_failure[system]))
    depth = np.log(data.end[system[kept]] / data.stop[kept])
    depth = depth[np.lexsort([-depth, sample[kept]])]

    timed = np.bincount(sample[kept], minlength=len(data))
    lost = np.where(data.systems == 1, data.failures - data.timed_failures, 0).astype(int)
    offsets = segments.offsets_from(timed)
    owner = segments.owners(offsets)
    log_sum = segments.total(depth, offsets) + lost * np.maximum(segments.largest(depth, offsets), 0)
    rank = np.arange(len(depth)) - offsets[owner] + lost[owner] + 0.5
    gaps = np.exp(-((timed - 1) / log_sum)[owner] * depth) - rank / (timed + lost)[owner]
    statistic = 1 / (12 * timed) + segments.total(gaps**2, offsets)
    return CramerVonMises(np.where((timed >= 2) & (log_sum > 0), statistic, np.nan), timed, lost)


def simulated_size(timed: int, lost: int) -> tuple[int, int]:
    """The numbers of timed and lost failures to simulate."""
    shrink = min(MOST_SIMULATED / timed, 1.0)
    return round(timed * shrink), round(lost * shrink)


def simulate_cramer_von_mises(timed: int, lost: int, replicates: int, rng: np.random.Generator) -> np.ndarray:
    """The statistic under the power law, with the shape refitted each time, in rising order."""
    ranks = np.arange(lost + timed, lost, -1)
    statistics = np.empty(replicates)
    for block in segments.blocks(np.full(replicates, timed), _DRAWS_AT_ONCE):
        # Rényi's spacings give minus the logs of the largest of so many uniforms, with no sorting.
        depth = np.cumsum(rng.standard_exponential((block.stop - block.start, timed)) / ranks, axis=1)
        shape = (timed - 1) / (depth.sum(axis=1) + lost * depth[:, -1])
        gaps = np.exp(-shape[:, None] * depth) - (ranks - 0.5) / (lost + timed)
        statistics[block] = 1 / (12 * timed) + (gaps**2).sum(axis=1)
    return np.sort(statistics)


@np.errstate(all="ignore")
def pearson_test(fits: PowerLawFits) -> tuple[Tests, np.ndarray]:
    """Over the intervals as they were given. Also the smallest count that any of them expects."""
    data = fits.data
    expected = fits.expected_failures(data.stop, data.sample_of_cell)
    expected -= fits.expected_failures(data.start, data.sample_of_cell)
    freedom = np.diff(data.cell_offsets) - 2.0
    terms = np.where(data.count == 0, expected, (data.count - expected) ** 2 / expected)
    statistic = np.where(freedom > 0, data.over_cells(terms), np.nan)
    return Tests(statistic, chdtrc(freedom, statistic), freedom), segments.smallest(
        expected, data.cell_offsets
    )
