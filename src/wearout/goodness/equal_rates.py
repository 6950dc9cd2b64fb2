"""Do the records of a pool share one failure rate?"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearout.data.totals import Totals
from wearout.estimation.merged_records import deviances, scatter
from wearout.numerics import segments

_FEW_FAILURES = 5
# The statistic's bias, in standard deviations, up to which chi-square will do.
_TOLERATED_BIAS = 0.1
_DRAWS_AT_ONCE = 500_000


@dataclass(frozen=True)
class EqualRates:
    statistic: np.ndarray
    degrees_of_freedom: np.ndarray
    p_value: np.ndarray
    # Whether the failures are too few for this p-value to be trusted.
    is_rough: np.ndarray


@np.errstate(divide="ignore", invalid="ignore")
def likelihood_ratio_test(totals: Totals, shape: float, *, stopped_at_failure: bool) -> EqualRates:
    statistic, freedom = shape * scatter(totals), totals.records - 1.0
    information = shape * (totals.failures if stopped_at_failure else totals.expected)
    # Small biases add up over many records (Williams, 1976; Bartlett, 1937).
    bias = totals.total(1 / ((3 if stopped_at_failure else 6) * information))
    is_rough = segments.smallest(information, totals.offsets) < _FEW_FAILURES
    is_rough |= bias > _TOLERATED_BIAS * np.sqrt(2 * freedom)
    return EqualRates(statistic, freedom, special.chdtrc(freedom, statistic), is_rough)


@np.errstate(divide="ignore", invalid="ignore")
def f_test(groups: Totals, deviance_within: np.ndarray, records: np.ndarray) -> EqualRates:
    """For an unknown shape: the scatter between groups against that of the records within them."""
    between, within = groups.records - 1.0, records - groups.records
    statistic = np.where(deviance_within > 0, scatter(groups) / between / (deviance_within / within), np.nan)
    return EqualRates(
        statistic, between, special.fdtrc(between, within, statistic), np.zeros(len(groups), bool)
    )


def simulated_p_value(
    pool: Totals, shape: float, replicates: int, rng: np.random.Generator, *, stopped_at_failure: bool
) -> float:
    """For one pool. Given its totals, the way they split among the records does not depend on the rate."""
    (failures,), (observed,) = pool.total_failures, scatter(pool)
    as_large = 0
    for block in segments.blocks(np.full(replicates, len(pool.failures)), _DRAWS_AT_ONCE):
        size = block.stop - block.start
        if stopped_at_failure:
            drawn = deviances(pool.failures, failures * rng.dirichlet(shape * pool.failures, size))
        else:
            drawn = deviances(rng.multinomial(int(failures), pool.expected / failures, size), pool.expected)
        # Counts tie, and rounding must not break the tie.
        as_large += int((drawn.sum(axis=1) >= observed * (1 - 1e-10)).sum())
    return (as_large + 1) / (replicates + 1)
