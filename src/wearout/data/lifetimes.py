"""Many samples of lifetimes in one set of arrays: what the statistical code works on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from wearout.numerics import segments

if TYPE_CHECKING:
    import pandas as pd


class Limits:
    """What the two limits of a failure age say of each case, however the cases are laid out."""

    lower: np.ndarray
    upper: np.ndarray

    @cached_property
    def exact(self) -> np.ndarray:
        return self.lower == self.upper

    @cached_property
    def suspended(self) -> np.ndarray:
        return np.isinf(self.upper)

    @cached_property
    def last_seen(self) -> np.ndarray:
        return np.where(self.suspended, self.lower, self.upper)


@dataclass(frozen=True)
class Lifetimes(Limits):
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
        groups, data = cls.as_recorded(records)
        by_label = np.argsort(groups.codes)
        return np.asarray(groups[by_label], dtype=object), data.take(by_label).in_order()

    @classmethod
    def as_recorded(cls, records: pd.DataFrame) -> tuple[pd.Categorical, Lifetimes]:
        """Each sample's group, and the samples, with neither they nor their cases in any set order."""
        column = records["group"]
        groups = (column if column.dtype == "category" else column.astype("category")).array
        count = records["count"].to_numpy(float) if "count" in records else np.ones(len(records))
        lower, upper, entry = limits(records)
        starts = segments.run_starts(groups.codes)
        if np.bincount(groups.codes[starts], minlength=1).max() > 1:
            order = np.argsort(groups.codes, kind="stable")
            groups = groups[order]
            lower, upper, entry, count = (each[order] for each in (lower, upper, entry, count))
            starts = segments.run_starts(groups.codes)
        data = cls(lower, upper, entry, count, np.append(starts, len(records)))
        # A unit suspended at the age it entered says nothing.
        if (lower <= entry).any():
            data = data._with_cases(np.flatnonzero(np.isfinite(upper) | (lower > entry)))
        return groups[starts], data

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

    def where(self, chosen: np.ndarray) -> Lifetimes:
        return self if chosen.all() else self.take(np.flatnonzero(chosen))

    def in_order(self) -> Lifetimes:
        """With each sample's cases sorted, and like cases merged."""
        data = self._sorted()
        starts = segments.run_starts(segments.owners(data.offsets), data.lower, data.upper, data.entry)
        if len(starts) == len(data.lower):
            return data
        count = segments.total(data.count, np.append(starts, len(data.lower)))
        return replace(data._with_cases(starts), count=count)

    def _sorted(self) -> Lifetimes:
        if self.entry.any() or self.inspected.any() or (self.lower <= 0).any():
            order = np.lexsort((self.entry, self.upper, self.lower, segments.owners(self.offsets)))
        else:
            # Positive floats sort as their bits do, which leaves the sign bit free to break ties.
            keys = (self.lower.view(np.uint64) << np.uint64(1)) | self.suspended
            if self.is_uncounted:
                segments.sort_each(keys, self.offsets)
                lower = (keys >> np.uint64(1)).view(float)
                return replace(self, lower=lower, upper=_endless(lower, (keys & np.uint64(1)).astype(bool)))
            order = np.argsort(keys)
            owner = segments.owners(self.offsets).astype(np.min_scalar_type(len(self)))
            order = order[np.argsort(owner[order], kind="stable")]
        return Lifetimes(
            self.lower[order], self.upper[order], self.entry[order], self.count[order], self.offsets
        )

    def _with_cases(self, cases: np.ndarray) -> Lifetimes:
        offsets = np.searchsorted(cases, self.offsets)
        return Lifetimes(self.lower[cases], self.upper[cases], self.entry[cases], self.count[cases], offsets)

    def _has(self, cases: np.ndarray) -> np.ndarray:
        return self.total(cases) > 0 if cases.any() else np.zeros(len(self), dtype=bool)

    def total(self, values: np.ndarray) -> np.ndarray:
        """Each sample's sum over its units."""
        return segments.total(values * self.count, self.offsets)

    def exposure(self, shape: float, age: np.ndarray | float) -> np.ndarray:
        """How many units of this age each sample's running time counts for, under a Weibull shape."""
        ages = self.each_case(np.broadcast_to(age, len(self)))
        return self.total((self.lower / ages) ** shape - (self.entry / ages) ** shape)

    def each_case(self, per_sample: np.ndarray) -> np.ndarray:
        return np.repeat(per_sample, self.sizes)

    @cached_property
    def sizes(self) -> np.ndarray:
        return np.diff(self.offsets)

    @cached_property
    def is_uncounted(self) -> bool:
        """Every case is one unit."""
        return bool((self.count == 1).all())

    @cached_property
    def inspected(self) -> np.ndarray:
        """Found failed at an inspection: left- or interval-censored."""
        return ~(self.exact | self.suspended)

    @cached_property
    def left(self) -> np.ndarray:
        """Found failed, and never seen working."""
        return self.inspected & (self.lower == self.entry)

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
        return self._has(self.inspected)

    @cached_property
    def has_late_entry(self) -> np.ndarray:
        return self._has(self.entry > 0)

    @cached_property
    def is_plain(self) -> np.ndarray:
        """Only exact and suspended ages, of units watched from new."""
        return ~(self.has_inspections | self.has_late_entry)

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
    time, status = records["time"].to_numpy(float), records["status"].array
    entry = records["entry"].to_numpy(float) if "entry" in records else np.zeros(len(records))
    upper = _endless(time, np.asarray(status == "suspended"))
    if "time_end" in records:
        upper = np.where(status == "interval", records["time_end"].to_numpy(float), upper)
    left = np.asarray(status == "left")
    return np.where(left, entry, time) if left.any() else time, upper, entry


def _endless(age: np.ndarray, suspended: np.ndarray) -> np.ndarray:
    """Upper limits. `np.where` takes several times as long when statuses alternate at random."""
    # Zero over zero is NaN, which fmin passes over.
    with np.errstate(all="ignore"):
        upper = np.divide(age, ~suspended)
    return np.fmin(upper, np.inf, out=upper)
