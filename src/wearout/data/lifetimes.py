"""Many samples of lifetimes in one set of arrays: what the statistical code works on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from wearout.numerics import segments

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Lifetimes:
    """Each case is `count` units that were watched from age `entry` and failed between `lower` and `upper`.

    An exact failure has equal limits. A suspension's upper limit is infinite. A lower limit or an entry
    of 0 means that there is none. Sample i has the cases from `offsets[i]` up to `offsets[i + 1]`.
    """

    lower: np.ndarray
    upper: np.ndarray
    entry: np.ndarray
    count: np.ndarray
    offsets: np.ndarray

    @classmethod
    def from_records(cls, records: pd.DataFrame) -> tuple[np.ndarray, Lifetimes]:
        """The group labels, and a sample for each. Neither row order nor the use of counts leaves a trace."""
        groups = records["group"].astype("category").cat.remove_unused_categories()
        labels = groups.cat.categories.to_numpy(dtype=object)
        lower, upper, entry = limits(records)
        count = records["count"].to_numpy(float) if "count" in records else np.ones(len(records))
        sample = groups.cat.codes.to_numpy()

        order = _order(sample, lower, upper, entry)
        # A unit suspended at the age it entered says nothing.
        order = order[(np.isfinite(upper) | (lower > entry))[order]]
        keys = [key[order] for key in (sample, lower, upper, entry)]
        first = np.ones(len(order), dtype=bool)
        first[1:] = np.logical_or.reduce([key[1:] != key[:-1] for key in keys])
        starts = np.flatnonzero(first)
        sample, lower, upper, entry = (key[starts] for key in keys)
        count = segments.total(count[order], np.append(starts, len(order)))
        offsets = segments.offsets_from(np.bincount(sample, minlength=len(labels)))
        return labels, cls(lower, upper, entry, count, offsets)

    @classmethod
    def from_cases(
        cls,
        sample: np.ndarray,
        samples: int,
        lower: np.ndarray,
        upper: np.ndarray,
        entry: np.ndarray,
        count: np.ndarray,
    ) -> Lifetimes:
        """From cases in any order, each with the number of its sample. Those without units are left out."""
        kept = np.flatnonzero(count > 0)
        order = kept[np.argsort(sample[kept], kind="stable")]
        offsets = segments.offsets_from(np.bincount(sample[kept], minlength=samples))
        return cls(lower[order], upper[order], entry[order], count[order].astype(float), offsets)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def take(self, samples: np.ndarray | list[int]) -> Lifetimes:
        sizes = self.sizes[samples]
        cases = segments.ranges(self.offsets[samples], sizes)
        return Lifetimes(
            self.lower[cases],
            self.upper[cases],
            self.entry[cases],
            self.count[cases],
            segments.offsets_from(sizes),
        )

    def total(self, values: np.ndarray) -> np.ndarray:
        """Each sample's sum over its units."""
        return segments.total(values * self.count, self.offsets)

    def each_case(self, per_sample: np.ndarray) -> np.ndarray:
        return np.repeat(per_sample, self.sizes)

    @cached_property
    def sizes(self) -> np.ndarray:
        return np.diff(self.offsets)

    @cached_property
    def exact(self) -> np.ndarray:
        return self.lower == self.upper

    @cached_property
    def suspended(self) -> np.ndarray:
        return np.isinf(self.upper)

    @cached_property
    def inspected(self) -> np.ndarray:
        """Found failed at an inspection: left- or interval-censored."""
        return ~(self.exact | self.suspended)

    @cached_property
    def left(self) -> np.ndarray:
        """Found failed, and never seen working."""
        return self.inspected & (self.lower == self.entry)

    @cached_property
    def last_seen(self) -> np.ndarray:
        return np.where(self.suspended, self.lower, self.upper)

    @cached_property
    def units(self) -> np.ndarray:
        return segments.total(self.count, self.offsets)

    @cached_property
    def failures(self) -> np.ndarray:
        return self.total(~self.suspended)

    @cached_property
    def oldest(self) -> np.ndarray:
        return segments.largest(self.last_seen, self.offsets)

    @cached_property
    def has_inspections(self) -> np.ndarray:
        return self.total(self.inspected) > 0

    @cached_property
    def has_late_entry(self) -> np.ndarray:
        return self.total(self.entry > 0) > 0

    @cached_property
    def is_complete(self) -> np.ndarray:
        """Every unit was watched from new until it failed."""
        return (self.total(~self.exact) == 0) & ~self.has_late_entry

    @cached_property
    def stopped_at_failures(self) -> np.ndarray:
        """Complete, Type II or progressive Type II: units left only as another failed. Needs sorted cases."""
        follows_failure = np.zeros(len(self.lower), dtype=bool)
        follows_failure[1:] = self.exact[:-1] & (self.lower[1:] == self.lower[:-1])
        follows_failure[self.offsets[:-1][self.sizes > 0]] = False
        return (self.total(~self.exact & ~(self.suspended & follows_failure)) == 0) & ~self.has_late_entry


def limits(records: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each record's lower and upper limit and its entry age."""
    time, status = records["time"].to_numpy(float), records["status"]
    entry = records["entry"].to_numpy(float) if "entry" in records else np.zeros(len(records))
    upper = np.where(status == "suspended", np.inf, time)
    if "time_end" in records:
        upper = np.where(status == "interval", records["time_end"].to_numpy(float), upper)
    return np.where(status == "left", entry, time), upper, entry


def _order(sample: np.ndarray, lower: np.ndarray, upper: np.ndarray, entry: np.ndarray) -> np.ndarray:
    """Sort by all four keys. Without inspections or late entry, one quick sort of floats is enough."""
    suspended = np.isinf(upper)
    if entry.any() or not (suspended | (lower == upper)).all():
        return np.lexsort((entry, upper, lower, sample))
    # Floats that are not negative sort as their bits do, which leaves the sign bit free to break ties.
    by_age = np.argsort((lower.view(np.uint64) << np.uint64(1)) | suspended)
    return by_age[np.argsort(sample[by_age], kind="stable")]
