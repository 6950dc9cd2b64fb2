"""The failure histories of repairable systems, as a batch of samples. A sample is one system or a pool."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from wearout.numerics import segments


@dataclass(frozen=True)
class Histories:
    """Samples are runs of systems, and systems are runs of cells in order of time.

    A cell holds `count` failures in (`start`, `stop`]. A failure at a known time has `start` equal to `stop`.
    Failures whose times were lost make one cell, from 0 to the first known time.
    """

    sample_offsets: np.ndarray
    # For each system: its name, its age when observation ended (0 if unknown), and if a failure ended it.
    name: np.ndarray
    end: np.ndarray
    ends_at_failure: np.ndarray
    system_offsets: np.ndarray
    start: np.ndarray
    stop: np.ndarray
    count: np.ndarray
    # The cells are intervals that cover each system's whole life, whether or not they hold failures.
    grouped: bool

    @classmethod
    def from_records(cls, records: pd.DataFrame, *, ignore_ends: bool = False) -> tuple[np.ndarray, Self]:
        """The labels of the groups, and one sample for each, of all its systems."""
        group, system = (_sorted_codes(records[name]) for name in ("group", "system"))
        time, is_end = records["time"].to_numpy(dtype=float), (records["event"] == "end").to_numpy()
        order = np.lexsort([np.nan_to_num(time), is_end, system, group])
        group, system, time, is_end = group[order], system[order], time[order], is_end[order]
        opens_group = np.diff(group, prepend=-1) != 0
        opens_system = opens_group | (np.diff(system, prepend=-1) != 0)
        offsets = np.append(np.flatnonzero(opens_system), len(order))
        owner = segments.owners(offsets)

        grouped = "count" in records
        counted_end = is_end & (grouped or not ignore_ends)
        is_known = ~is_end & ~np.isnan(time)
        end = segments.largest(np.where(is_known | counted_end, time, 0.0), offsets)
        ends_at_failure = (segments.total(counted_end, offsets) == 0) & (not grouped)
        if grouped:
            start = np.where(opens_system, 0.0, np.roll(time, 1))
            stop, count, is_cell = time, records["count"].to_numpy(dtype=float)[order], time > start
        else:
            is_lost = np.isnan(time)
            first_known = segments.smallest(np.where(is_known, time, end[owner]), offsets)
            start, stop = np.nan_to_num(time), np.where(is_lost, first_known[owner], time)
            count = np.where(is_lost, segments.total(is_lost, offsets)[owner], 1.0)
            is_cell = is_known | (is_lost & opens_system)

        def labels(name: str, first: np.ndarray) -> np.ndarray:
            return records[name].iloc[order[first]].to_numpy(dtype=object)

        return labels("group", opens_group), cls(
            np.append(np.flatnonzero(opens_group[opens_system]), len(end)),
            labels("system", opens_system),
            end,
            ends_at_failure,
            segments.offsets_from(np.bincount(owner[is_cell], minlength=len(end))),
            start[is_cell],
            stop[is_cell],
            count[is_cell],
            grouped,
        )

    def __len__(self) -> int:
        return len(self.sample_offsets) - 1

    def regroup(self, systems: np.ndarray, sizes: np.ndarray) -> Self:
        """New samples: runs of these `sizes` from the listed systems."""
        lengths = np.diff(self.system_offsets)[systems]
        cells = segments.ranges(self.system_offsets[systems], lengths)
        return type(self)(
            segments.offsets_from(sizes),
            self.name[systems],
            self.end[systems],
            self.ends_at_failure[systems],
            segments.offsets_from(lengths),
            self.start[cells],
            self.stop[cells],
            self.count[cells],
            self.grouped,
        )

    def take(self, samples: np.ndarray) -> Self:
        sizes = self.systems[samples]
        return self.regroup(segments.ranges(self.sample_offsets[samples], sizes), sizes)

    def apart(self) -> Self:
        """Each system as a sample of its own."""
        return replace(self, sample_offsets=np.arange(len(self.end) + 1))

    def over_systems(self, values: np.ndarray) -> np.ndarray:
        """Each sample's total of a value of its systems."""
        return segments.total(values, self.sample_offsets)

    def over_cells(self, values: np.ndarray) -> np.ndarray:
        return segments.total(values, self.cell_offsets)

    @cached_property
    def cell_offsets(self) -> np.ndarray:
        return self.system_offsets[self.sample_offsets]

    @cached_property
    def sample_of_system(self) -> np.ndarray:
        return segments.owners(self.sample_offsets)

    @cached_property
    def sample_of_cell(self) -> np.ndarray:
        return segments.owners(self.cell_offsets)

    @cached_property
    def system_of_cell(self) -> np.ndarray:
        return segments.owners(self.system_offsets)

    @cached_property
    def is_timed(self) -> np.ndarray:
        """The cells that are one failure at a known time."""
        return (self.start == self.stop) & (self.stop > 0)

    @cached_property
    def systems(self) -> np.ndarray:
        return np.diff(self.sample_offsets)

    @cached_property
    def failures(self) -> np.ndarray:
        return self.over_cells(self.count)

    @cached_property
    def timed_failures(self) -> np.ndarray:
        return self.over_cells(self.is_timed)

    @cached_property
    def last_end(self) -> np.ndarray:
        return segments.largest(self.end, self.sample_offsets)

    @cached_property
    def all_end_at_failures(self) -> np.ndarray:
        return self.over_systems(self.ends_at_failure) == self.systems

    @cached_property
    def is_failure_truncated(self) -> np.ndarray:
        """One system, watched up to its last failure."""
        return (self.systems == 1) & self.all_end_at_failures

    @cached_property
    def is_time_truncated(self) -> np.ndarray:
        """Timed failures up to one set age. Several such systems add up to a single process."""
        is_odd = self.ends_at_failure | (self.end != self.last_end[self.sample_of_system])
        adds_up = (self.systems == 1) | (self.timed_failures == self.failures)
        return (self.over_systems(is_odd) == 0) & adds_up & (not self.grouped)


def _sorted_codes(labels: pd.Series) -> np.ndarray:
    """Codes in the order of the labels' text, so that sums do not depend on the order of the categories."""
    return labels.cat.categories.argsort().argsort()[labels.cat.codes.to_numpy()]
