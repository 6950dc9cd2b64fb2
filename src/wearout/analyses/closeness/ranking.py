"""Each failure's or record's chance of being the closest of all to a quantile."""

import math
from dataclasses import dataclass

import numpy as np

from wearout.analyses.closeness.contender import Contender
from wearout.distributions import ordered_pairs
from wearout.distributions.baselines import Baselines
from wearout.inference.closeness import OneSample, closeness, closest_of_all


@dataclass(frozen=True)
class Field:
    """The members of a sequence that have any chance, and each of them paired with the next."""

    numbers: np.ndarray
    neighbours: ordered_pairs.OrderedPairs | None
    runs_downward: bool

    def chances(self, baselines: Baselines, target: np.ndarray) -> np.ndarray:
        """A row for each baseline and its target, and a column for each member."""
        if self.neighbours is None:
            return np.ones((len(baselines), 1))
        owner, pair = np.indices((len(baselines), len(self.numbers) - 1)).reshape(2, -1)
        baselines = baselines.turned() if self.runs_downward else baselines
        contest = OneSample(self.neighbours, pair, baselines.take(owner))
        beats_next = closeness(contest, np.arange(len(owner)), target[owner])
        return closest_of_all(beats_next.reshape(len(baselines), -1))


def field_of(member: Contender, units: int, quantile: float) -> Field:
    if member.withdrawals:
        numbers = np.arange(member.failures) + 1
        neighbours = ordered_pairs.progressive_neighbours(member.withdrawals) if len(numbers) > 1 else None
    elif member.form in ("upper_record", "lower_record"):
        k = member.k or 1
        expected = -k * (math.log(quantile) if member.lower_record else math.log1p(-quantile))
        numbers = _around(expected, expected, math.inf)
        neighbours = ordered_pairs.record_pairs(numbers[:-1], numbers[1:], k)
    else:
        numbers = _around(units * quantile, units * quantile * (1 - quantile), units)
        neighbours = ordered_pairs.rank_pairs(numbers[:-1], numbers[1:], units) if units > 1 else None
    return Field(numbers, neighbours, bool(member.lower_record))


def _around(mean: float, variance: float, last: float) -> np.ndarray:
    """The closest is the last before the target or the first after it. Their count has these moments."""
    reach = 7 * math.sqrt(variance) + 20
    return np.arange(max(1, math.floor(mean - reach)), int(min(last, math.ceil(mean + reach))) + 1)
