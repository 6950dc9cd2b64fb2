"""Two ordered values of one sample: the law of each, and of the higher given the lower."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from wearout.distributions.weighted import Law, Ranks, Tabulated, upper_records

# Given rows, the lower value and a level above it, as log odds: the chance that the higher exceeds it.
Beyond = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]

_NEGLIGIBLE = 1e-16


@dataclass(frozen=True)
class OrderedPairs:
    lower: Law
    higher: Law
    beyond: Beyond


def rank_pairs(lower: np.ndarray, higher: np.ndarray, of: int) -> OrderedPairs:
    return OrderedPairs(Ranks(lower, of), Ranks(higher, of), _afresh(Ranks(higher - lower, of - lower)))


def record_pairs(lower: np.ndarray, higher: np.ndarray, k: int) -> OrderedPairs:
    """Upper k-records of one sequence."""
    gap = upper_records(higher - lower, k)
    return OrderedPairs(upper_records(lower, k), upper_records(higher, k), _afresh(gap))


def progressive_pair(lower: int, higher: int, removed: Sequence[int]) -> OrderedPairs:
    gap = progressive_ranks([higher - lower], removed[lower:])
    return OrderedPairs(
        progressive_ranks([lower], removed), progressive_ranks([higher], removed), _afresh(gap)
    )


def progressive_neighbours(removed: Sequence[int]) -> OrderedPairs:
    """Each failure of a progressive test but the last, with the next."""
    ranks = np.arange(1, len(removed))
    gap = Ranks(1, on_test(removed)[1:])
    return OrderedPairs(
        progressive_ranks(ranks, removed), progressive_ranks(ranks + 1, removed), _afresh(gap)
    )


def on_test(removed: Sequence[int]) -> np.ndarray:
    """The units still running just before each failure."""
    return np.cumsum(np.add(removed, 1)[::-1])[::-1]


def progressive_ranks(ranks: Sequence[int] | np.ndarray, removed: Sequence[int]) -> Law:
    """Failures of a test that withdraws `removed[i]` units at failure i + 1.

    The usual sum alternates in sign and loses every digit by 40 failures. Here each is a mixture of the
    order statistics of all the units, had none been withdrawn.
    """
    running = on_test(removed)
    units = int(running[0])
    shares = np.zeros((units, len(removed)))
    awaited = np.eye(1, len(removed))[0]
    for overall in range(units):
        # The next of all the units to fail is seen if it is one of those still on test.
        shares[overall] = awaited * np.minimum(running / (units - overall), 1)
        awaited = awaited - shares[overall] + np.append(0, shares[overall, :-1])
    shares = shares[:, np.subtract(ranks, 1)]
    overall_ranks = np.flatnonzero(shares.max(axis=1) > _NEGLIGIBLE) + 1

    def log_kernel(row: np.ndarray, odds: np.ndarray) -> np.ndarray:
        shape = np.broadcast_shapes(row.shape, odds.shape)
        row, odds = row.ravel(), np.broadcast_to(odds, shape).reshape(row.size, math.prod(shape[1:]))
        common = (units + 1) * special.log_expit(odds) - (units + 1) * odds
        density = np.zeros(odds.shape)
        for rank in overall_ranks:
            share = shares[rank - 1, row]
            some = np.flatnonzero(share > _NEGLIGIBLE)
            log_density = common[some] + rank * odds[some] - special.betaln(rank, units - rank + 1)
            density[some] += share[some, None] * np.exp(log_density)
        return np.log(np.maximum(density, 1e-300)).reshape(shape)

    return Tabulated(log_kernel, len(ranks))


def current_records(number: int) -> OrderedPairs:
    """The least and greatest values so far, once their range has widened `number` times.

    Their joint weight is (-ln(u + 1 - v))^(number - 1).
    """

    def log_kernel(row: np.ndarray, odds: np.ndarray) -> np.ndarray:
        log_failed = special.log_expit(odds)
        weight = np.maximum(special.gammainc(number, -log_failed), 1e-300)
        return np.log(weight) + 2 * log_failed - odds

    def beyond(row: np.ndarray, lower: np.ndarray, level: np.ndarray) -> np.ndarray:
        log_failed = special.log_expit(lower)
        log_outside = np.minimum(np.logaddexp(log_failed, special.log_expit(-level)), 0)
        whole = np.maximum(special.gammainc(number, -log_failed), 1e-300)
        return 1 - special.gammainc(number, -log_outside) / whole

    return OrderedPairs(
        Tabulated(log_kernel, 1), Tabulated(lambda row, odds: log_kernel(row, -odds), 1), beyond
    )


def _afresh(gap: Law) -> Beyond:
    """From the lower value on, the cumulative hazard starts anew, and the higher one follows `gap`."""

    def beyond(row: np.ndarray, lower: np.ndarray, level: np.ndarray) -> np.ndarray:
        hazard = np.maximum(special.log_expit(-lower) - special.log_expit(-level), 0)
        return 1 - gap.cdf(row, hazard + np.log(-np.expm1(-hazard)))

    return beyond
