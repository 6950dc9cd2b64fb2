"""A few weighted ages that stand in for many, where a smooth function of age is added up again and again.

Ages are put in bins over which the fitted law changes little. Each bin gives way to the two ages that have
its first three moments, which is a Gauss rule. Only bounds rest on this, never an estimate.
"""

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.estimation.maximum_likelihood import Fits
from wearout.numerics import segments
from wearout.numerics.quadrature import two_point_rule

# A bin's width in log age plus log cumulative hazard. The error grows as its fourth power.
WIDE, NARROW = 1.5, 0.5
MANY_UNITS = 250


@np.errstate(all="ignore")
def condensed(cases: Lifetimes, fits: Fits, further: float = 0.0) -> Lifetimes:
    """Exact failures and suspensions from new are condensed apart. The cases must be in order.

    `further` is the least age that will be added to theirs.
    """
    sample = segments.owners(cases.offsets)
    is_plain = (cases.entry == 0) & ~cases.inspected & (cases.lower + further > 0)
    parts = [[column[~is_plain] for column in (sample, cases.lower, cases.upper, cases.entry, cases.count)]]
    width = np.where(cases.units > MANY_UNITS, NARROW, WIDE)
    for has_failed in (True, False):
        chosen = np.flatnonzero(is_plain & (cases.exact == has_failed))
        if len(chosen):
            owner, age, count = _pairs(
                fits, sample[chosen], cases.lower[chosen] + further, cases.count[chosen], width
            )
            age = np.maximum(age - further, 0) if further else age
            parts.append(
                [owner, age, age if has_failed else np.full(len(age), np.inf), np.zeros(len(age)), count]
            )
    owner, *columns = map(np.concatenate, zip(*parts, strict=True))
    return Lifetimes.from_cases(owner, len(cases), *columns)


def _pairs(
    fits: Fits, sample: np.ndarray, age: np.ndarray, count: np.ndarray, width: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    family = fits.family
    point = family.to_axis(age)
    height = np.log(np.clip(np.nan_to_num(-fits.log_survival(sample, age), nan=1), 1e-300, 1e300))
    height += point * family.log_time
    # Measured from each sample's oldest, so that the bins do not move with the time unit.
    runs = np.append(segments.run_starts(sample), len(sample))
    level = np.floor((height[runs[1:] - 1].repeat(np.diff(runs)) - height) / width[sample])
    starts = np.union1d(runs[:-1], segments.run_starts(level))
    points, weights = two_point_rule(point, count, np.append(starts, len(sample)))
    return np.tile(sample[starts], 2), family.to_time(points), weights
