"""Progressive Type II tests: at each failure, a stage, some of the survivors are withdrawn.

Failures at one age cannot be put in order, so what is withdrawn at that age leaves after the last of them.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.numerics import segments

# The methods take each failure by itself, whatever the counts.
MOST_STAGES = 100_000


def why_not_progressive(data: Lifetimes) -> np.ndarray:
    """Empty for complete, Type II and progressive Type II samples."""
    reasons = {
        "there are no failures": data.failures == 0,
        "some failures were found at inspections": data.has_inspections,
        "some units entered late": data.has_late_entry,
        "some units were suspended at an age at which none failed": ~data.stopped_at_failures,
        f"there are over {MOST_STAGES:,} failures": data.failures > MOST_STAGES,
    }
    return np.select(list(reasons.values()), list(reasons), "").astype(object)


@dataclass(frozen=True)
class Schemes:
    """The stages of progressive samples, end to end."""

    age: np.ndarray
    removed: np.ndarray
    offsets: np.ndarray

    @classmethod
    def of(cls, data: Lifetimes) -> Self:
        failed = np.where(data.exact, data.count, 0).astype(int)
        removed = np.zeros(failed.sum())
        removed[np.cumsum(failed)[data.suspended] - 1] = data.count[data.suspended]
        return cls(data.lower.repeat(failed), removed, segments.offsets_from(data.failures.astype(int)))

    @property
    def failures(self) -> np.ndarray:
        return np.diff(self.offsets)

    @property
    def at_risk(self) -> np.ndarray:
        """Just before each failure."""
        leaving = self.removed + 1
        return self.each_stage(self.total(leaving)) - segments.running_total(leaving, self.offsets) + leaving

    def total(self, values: np.ndarray) -> np.ndarray:
        return segments.total(values, self.offsets)

    def each_stage(self, per_sample: np.ndarray) -> np.ndarray:
        return per_sample.repeat(self.failures)

    def running_total(self, values: np.ndarray) -> np.ndarray:
        """Sums of fractions that keep the same bits whatever other samples are in the batch."""
        sums = np.empty(len(values))
        for failures in np.unique(self.failures):
            stages = self.offsets[:-1][self.failures == failures, None] + np.arange(failures)
            sums[stages] = np.cumsum(values[stages], axis=1)
        return sums


@dataclass(frozen=True)
class Withdrawal:
    """What left each sample at one stage. A test that ended before that stage has an age of NaN."""

    age: np.ndarray
    units: np.ndarray
    # The failures so far, which ties can make more than the stage that was asked for.
    stage: np.ndarray

    @classmethod
    def at(cls, data: Lifetimes, stage: int) -> Self:
        failed = np.where(data.exact, data.count, 0)
        so_far, sample = segments.running_total(failed, data.offsets), segments.owners(data.offsets)
        is_stage = (so_far - failed < stage) & (stage <= so_far)
        age, last = np.full(len(data), np.nan), np.zeros(len(data), dtype=int)
        age[sample[is_stage]], last[sample[is_stage]] = data.lower[is_stage], so_far[is_stage]
        return cls(age, data.total(data.suspended & (data.lower == age[sample])), last)

    def take(self, samples: np.ndarray) -> "Withdrawal":
        return Withdrawal(self.age[samples], self.units[samples], self.stage[samples])
