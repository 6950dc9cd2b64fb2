"""Many pools of merged records in one set of arrays: what the statistics of totals work on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wearout.numerics import segments


@dataclass(frozen=True)
class Totals:
    """Each record is so many `failures` in so much `exposure`. Pool i starts at `offsets[i]`."""

    failures: np.ndarray
    exposure: np.ndarray
    offsets: np.ndarray

    @classmethod
    def pooled(cls, pool: np.ndarray, pools: int, failures: np.ndarray, exposure: np.ndarray) -> Totals:
        """From records in any order, each with its pool's number. Those without exposure say nothing."""
        order = np.lexsort([exposure, failures, pool])
        order = order[exposure[order] > 0]
        offsets = segments.offsets_from(np.bincount(pool[order], minlength=pools))
        return cls(failures[order], exposure[order], offsets)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @property
    def records(self) -> np.ndarray:
        return np.diff(self.offsets)

    @cached_property
    def total_failures(self) -> np.ndarray:
        return self.total(self.failures)

    @cached_property
    def total_exposure(self) -> np.ndarray:
        return self.total(self.exposure)

    @cached_property
    def expected(self) -> np.ndarray:
        """Each record's failures at its pool's rate."""
        return self.each_record(self.total_failures) * (self.exposure / self.each_record(self.total_exposure))

    def total(self, of_records: np.ndarray) -> np.ndarray:
        return segments.total(of_records, self.offsets)

    def each_record(self, of_pools: np.ndarray) -> np.ndarray:
        return np.repeat(of_pools, self.records)

    def take(self, pools: np.ndarray) -> Totals:
        kept = segments.ranges(self.offsets[pools], self.records[pools])
        return Totals(self.failures[kept], self.exposure[kept], segments.offsets_from(self.records[pools]))
