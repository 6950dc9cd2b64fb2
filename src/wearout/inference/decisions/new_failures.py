"""The failures since an earlier version of the data, against what that version predicted.

The prediction is the earlier fit's cumulative hazard over all the running done since. On that clock
failures come as a Poisson process of rate 1, whichever units did the running, so no ids are needed.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import exprel, gammainc

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.decisions.plausible import COARSE, FINE, plausible_fits, unit_totals
from wearout.inference.decisions.uncertain_counts import count_quantile
from wearout.numerics import segments

# Late reports and corrections take a little away. More than this share of what was added is other data.
MOST_TAKEN_AWAY = 0.1
# A p-value below this rests on the far tail of the parameters, and gets the fine lattice.
SMALL_P_VALUE = 0.02
MOST_FAILURES = 2.0**52


@dataclass(frozen=True)
class Progress:
    """The later version less the earlier. A case that is gone has a negative count."""

    cases: Lifetimes

    @classmethod
    def between(cls, earlier: Lifetimes, later: Lifetimes) -> Self:
        sample = np.concatenate([segments.owners(side.offsets) for side in (earlier, later)])
        order = np.argsort(sample, kind="stable")
        lower, upper, entry = (
            np.append(getattr(earlier, name), getattr(later, name))[order]
            for name in ("lower", "upper", "entry")
        )
        count = np.append(-earlier.count, later.count)[order]
        net = Lifetimes(lower, upper, entry, count, earlier.offsets + later.offsets).in_order()
        kept = np.flatnonzero(net.count)
        lower, upper, entry, count = (column[kept] for column in (net.lower, net.upper, net.entry, net.count))
        return cls(Lifetimes(lower, upper, entry, count, np.searchsorted(kept, net.offsets)))

    @cached_property
    def running(self) -> np.ndarray:
        """Added, in the data's unit. A failure found at an inspection is put halfway to it."""
        added = self.cases.total(self._exit - self.cases.entry)
        # Where statuses were only corrected, rounding is all that is left.
        return np.where(added > 1e-9 * self.cases.oldest, added, 0)

    @cached_property
    def is_continuation(self) -> np.ndarray:
        """Whether the earlier failures and running are all still there, or nearly, and running was added."""
        cases, owner = self.cases, segments.owners(self.cases.offsets)
        gone = -cases.total(~cases.suspended & (cases.count < 0))
        # The change in the number at risk, from each age at which it changes to the next.
        ages = np.append(cases.entry, self._exit)
        order = np.lexsort((ages, np.tile(owner, 2)))
        at_risk = segments.running_total(np.append(cases.count, -cases.count)[order], 2 * cases.offsets)
        lost = segments.total(np.maximum(-at_risk, 0) * np.diff(ages[order], append=0), 2 * cases.offsets)
        return (
            (self.running > 0)
            & (lost <= MOST_TAKEN_AWAY * self.running)
            & (gone <= MOST_TAKEN_AWAY * cases.failures)
        )

    @property
    def _exit(self) -> np.ndarray:
        return (self.cases.lower + self.cases.last_seen) / 2


@dataclass(frozen=True)
class Comparison:
    """NaN where the earlier version predicts nothing."""

    expected: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    # The chance of at least as many failures as there were.
    p_value: np.ndarray

    @classmethod
    def none(cls, samples: int) -> Self:
        return cls(*np.full((4, samples), np.nan))

    def put(self, samples: np.ndarray, found: "Comparison") -> None:
        for name, values in vars(found).items():
            getattr(self, name)[samples] = values


def compare_failures(earlier: Fits, progress: Lifetimes, confidence: float) -> Comparison:
    """`progress` has the cases of a `Progress`."""
    found = Comparison.none(len(progress))
    tail, points = (1 - confidence) / 2, np.full(len(progress), COARSE)
    for _ in range(2):
        for batch in plausible_fits(earlier, points):
            cases, samples = progress.take(batch.samples), batch.samples
            mean = _hazard_run(batch.family, batch.location, batch.spread, cases)
            cumulants, most = np.broadcast_to(mean, (3, *mean.shape)), np.full(len(samples), MOST_FAILURES)
            found.lower[samples] = count_quantile(cumulants, batch.weights_towards(-1, mean), tail, most)
            found.upper[samples] = count_quantile(cumulants, batch.weights_towards(1, mean), 1 - tail, most)
            as_many = np.where(cases.failures[:, None] > 0, gammainc(cases.failures[:, None], mean), 1)
            found.p_value[samples] = np.minimum((batch.weights_towards(1, as_many) * as_many).sum(axis=1), 1)
        points = np.where(found.p_value < SMALL_P_VALUE, FINE, 0)
    at_fit = _hazard_run(earlier.family, earlier.location[:, None], earlier.spread[:, None], progress)[:, 0]
    return replace(
        found,
        expected=np.where(earlier.exists, at_fit, np.nan),
        lower=np.where(earlier.exists, found.lower, 0 * found.lower),
    )


@np.errstate(all="ignore")
def _hazard_run(family: Family, location: np.ndarray, spread: np.ndarray, cases: Lifetimes) -> np.ndarray:
    def hazard(chosen: slice, location: np.ndarray, spread: np.ndarray) -> np.ndarray:
        def up_to(age: np.ndarray) -> np.ndarray:
            return np.where(age == 0, 0, -family.log_survival(family.to_axis(age) - location, spread))

        run = up_to(cases.lower[chosen])
        if cases.inspected[chosen].any():
            # On average, a unit that failed within a span of hazard ran this much of it.
            run += 1 - 1 / exprel(up_to(cases.last_seen[chosen]) - run)
        return run - up_to(cases.entry[chosen]) if cases.entry[chosen].any() else run

    return np.clip(np.nan_to_num(unit_totals(cases, location, spread, hazard), nan=np.inf), 0, MOST_FAILURES)
