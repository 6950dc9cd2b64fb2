"""Turnbull's (1976) estimate for any mix of censoring, with Frydman's (1994) support for late entry.

The log-likelihood is concave in the cumulative hazard. EM steps alternate with iterative convex minorant
steps (Wellner and Zhan 1997), since EM alone takes thousands of them.
"""

from dataclasses import dataclass

import numpy as np

from wearout.data.lifetimes import Lifetimes

MOST_STEPS = 2000


@dataclass(frozen=True)
class Turnbull:
    """Reliability falls to `reliability` somewhere after `start` and by `end`; the data do not say where."""

    start: np.ndarray
    end: np.ndarray
    reliability: np.ndarray


def turnbull(data: Lifetimes) -> Turnbull | None:
    """For one sample. None if the maximum could not be verified."""
    ages, ranks = np.unique(np.stack([data.lower, data.upper, data.entry]), return_inverse=True)
    lower, upper, entry = 2 * ranks.reshape(3, -1)
    # An exact failure is an interval that opens just before its age.
    lower = lower - data.exact
    failed = ~data.suspended
    entry = np.minimum(entry, lower)

    opens, closes = np.unique(lower), np.unique(np.concatenate([upper[failed], entry]))
    last_open = np.searchsorted(opens, closes) - 1
    innermost = np.diff(last_open, prepend=-1) > 0
    starts, ends = opens[last_open[innermost]], closes[innermost]
    entered, survived, failed_by = (
        np.searchsorted(ends, limit, side="right") for limit in (entry, lower, upper)
    )

    exposure = _covering(entered, survived, data.count, len(ends))
    # Where nobody is known to have come through, failure is certain, and explains every case that spans it.
    certain = (exposure == 0) & (_covering(survived, failed_by, data.count * failed, len(ends)) > 0)
    certain_before = np.concatenate([[0], np.cumsum(certain)])
    unexplained = failed & (certain_before[failed_by] == certain_before[survived])
    hazard = _Hazards(
        exposure, survived[unexplained], failed_by[unexplained], data.count[unexplained]
    ).maximise()
    if hazard is None:
        return None
    hazard[certain] = np.inf
    reliability = np.exp(-np.cumsum(hazard))
    falls = np.diff(reliability, prepend=1) < -1e-12
    return Turnbull(ages[(starts[falls] + 1) // 2], ages[ends[falls] // 2], reliability[falls])


def _covering(first: np.ndarray, stop: np.ndarray, weight: np.ndarray, size: int) -> np.ndarray:
    """The total weight of the ranges that cover each position."""
    return np.cumsum(np.bincount(first, weight, size + 1) - np.bincount(stop, weight, size + 1))[:-1]


@dataclass(frozen=True)
class _Hazards:
    """The log-likelihood in each interval's hazard. Each failed case spans `first` up to `stop`."""

    exposure: np.ndarray
    first: np.ndarray
    stop: np.ndarray
    count: np.ndarray

    @np.errstate(all="ignore")
    def maximise(self) -> np.ndarray | None:
        spanning = self._covering(self.count)
        at_risk = np.maximum(self.exposure + spanning, 1)
        hazard = self._covering(self.count / (self.stop - self.first)) / at_risk * (spanning > 0)
        for _ in range(MOST_STEPS):
            gain = (self._covering(self.count / np.expm1(self._spanned(hazard))) - self.exposure) / at_risk
            # At the maximum no hazard gains from rising, and none that is positive gains from falling.
            if np.all(np.where(hazard > 1e-12, np.abs(gain), gain) < 1e-7):
                return hazard
            hazard = self._convex_minorant_step(hazard * np.maximum(1 + gain, 0))
        return None

    def _convex_minorant_step(self, hazard: np.ndarray) -> np.ndarray:
        from scipy.optimize import isotonic_regression

        size, odds = len(hazard) + 1, 1 / np.expm1(self._spanned(hazard))
        pull, stiffness = self.count * odds, self.count * odds * (1 + odds)
        gradient = (np.bincount(self.stop, pull, size) - np.bincount(self.first, pull, size))[1:]
        gradient += np.diff(self.exposure, append=0)
        weight = (np.bincount(self.stop, stiffness, size) + np.bincount(self.first, stiffness, size))[
            1:
        ] + 1e-6
        cumulative = isotonic_regression(np.cumsum(hazard) + gradient / weight, weights=weight).x
        step, loglik = np.diff(np.maximum(cumulative, 0), prepend=0) - hazard, self._loglik(hazard)
        for length in 0.5 ** np.arange(12):
            if self._loglik(hazard + length * step) >= loglik:
                return hazard + length * step
        return hazard

    def _covering(self, weight: np.ndarray) -> np.ndarray:
        return _covering(self.first, self.stop, weight, len(self.exposure))

    def _spanned(self, hazard: np.ndarray) -> np.ndarray:
        cumulative = np.concatenate([[0], np.cumsum(hazard)])
        return np.where(
            self.stop == self.first + 1, hazard[self.first], cumulative[self.stop] - cumulative[self.first]
        )

    def _loglik(self, hazard: np.ndarray) -> float:
        return np.sum(self.count * np.log(-np.expm1(-self._spanned(hazard)))) - np.sum(self.exposure * hazard)
