"""The observations that move an answer most."""

from dataclasses import dataclass

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.estimation.likelihood import Likelihood
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.inference.quantities import Quantity
from wearout.numerics import segments

REPORTED = 3
# One Newton step picks these, and refitting ranks them.
CANDIDATES = 5
CASES_AT_ONCE = 250_000


@dataclass(frozen=True)
class Influence:
    """A row for each sample and a column for each rank."""

    # The case's number in the batch, or -1 where the sample has no more cases.
    case: np.ndarray
    # The answer without one of its units. NaN if no estimate is left.
    without: np.ndarray


@np.errstate(all="ignore")
def most_influential(fits: Fits, quantity: Quantity) -> Influence:
    data = fits.data
    sample, at = segments.owners(data.offsets), np.full(len(data), quantity.at[0])
    answer = quantity.working(fits.location, fits.spread, at)
    shift = np.nan_to_num(np.abs(_first_order_shifts(fits, quantity, sample)), nan=-1)

    cases, without = np.full((len(data), CANDIDATES), -1), np.full((len(data), CANDIDATES), np.nan)
    for rank in range(CANDIDATES):
        largest = np.flatnonzero((shift == segments.largest(shift, data.offsets)[sample]) & (shift >= 0))
        chosen = largest[np.diff(sample[largest], prepend=-1) > 0]
        cases[sample[chosen], rank], shift[chosen] = chosen, -1
        count = data.count * fits.exists[sample]
        count[chosen] -= 1
        rest = Lifetimes.from_cases(sample, len(data), data.lower, data.upper, data.entry, count)
        refit = maximum_likelihood(fits.family, rest, several_starts=False)
        without[:, rank] = quantity.working(refit.location, refit.spread, at)

    moved = np.where(cases < 0, -1, np.nan_to_num(np.abs(without - answer[:, None]), nan=np.inf))
    order = np.argsort(-moved, axis=1, kind="stable")[:, :REPORTED]
    return Influence(
        np.take_along_axis(cases, order, 1), quantity.natural(np.take_along_axis(without, order, 1))
    )


def _first_order_shifts(fits: Fits, quantity: Quantity, sample: np.ndarray) -> np.ndarray:
    """How far one unit of each case pulls the answer, up to a factor for each sample."""
    data, at = fits.data, np.full(len(fits.data), quantity.at[0])
    by_spread = quantity.location_jet(quantity.working(fits.location, fits.spread, at), fits.spread, at)[2]
    response = fits.covariance[:, 0] - by_spread[:, None] * fits.covariance[:, 1]
    shifts = np.empty(len(sample))
    for start in range(0, len(sample), CASES_AT_ONCE):
        block = slice(start, start + CASES_AT_ONCE)
        owner = sample[block]
        each = np.arange(len(owner) + 1)
        alone = Lifetimes(data.lower[block], data.upper[block], data.entry[block], np.ones(len(owner)), each)
        score = Likelihood(fits.family, alone).jet(each[:-1], fits.location[owner], fits.spread[owner])[1:3]
        shifts[block] = (score.T * response[owner]).sum(axis=1)
    return shifts
