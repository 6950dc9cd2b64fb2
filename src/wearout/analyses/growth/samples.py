"""What gets a fit of its own: each group's pool of systems, each of its systems, or both."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from wearout.data.histories import Histories
from wearout.estimation.power_law import PowerLawFits, fit_power_law
from wearout.results import Tables, rows

MODEL = "power_law"
NO_END = "No estimate: truncation is time, but a system has no end row."


@dataclass(frozen=True)
class Samples:
    # Each `by` group, with all its systems.
    group_labels: np.ndarray
    groups: Histories
    # The samples to fit, and the group that each comes from.
    labels: np.ndarray
    data: Histories
    group_of: np.ndarray
    needs_ends: bool

    @classmethod
    def of(cls, records: pd.DataFrame, options: Any) -> Self:
        """A system that is alone in its group has the group's label. Others add their own name to it."""
        group_labels, groups = Histories.from_records(records, ignore_ends=options.truncation == "failure")
        is_shared = groups.systems > 1
        whole = np.flatnonzero(~is_shared | options.fits_pools)
        in_whole = np.flatnonzero((~is_shared | options.fits_pools)[groups.sample_of_system])
        apart = np.flatnonzero((is_shared & options.fits_systems)[groups.sample_of_system])
        parent = groups.sample_of_system[apart]
        names = [
            f"{group} / {name}" if group else name
            for group, name in zip(group_labels[parent], groups.name[apart], strict=True)
        ]
        return cls(
            group_labels,
            groups,
            np.array([*group_labels[whole], *names], dtype=object),
            groups.regroup(np.append(in_whole, apart), np.append(groups.systems[whole], np.ones_like(apart))),
            np.append(whole, parent),
            options.truncation == "time",
        )

    def fit(self) -> PowerLawFits:
        fits = fit_power_law(self.data)
        unended = (self.data.over_systems(self.data.ends_at_failure) > 0) & self.needs_ends
        return PowerLawFits(
            self.data, np.where(unended, np.nan, fits.shape), np.where(unended, NO_END, fits.reasons)
        )

    def stored_fits(self, earlier: Tables) -> PowerLawFits:
        stored = earlier["fits"].set_index("group").loc[self.labels]
        return PowerLawFits(self.data, stored["shape"].to_numpy(), stored["reason"].to_numpy(dtype=object))

    def system_named(self, name: str) -> np.ndarray:
        """For each group, the sample that is this system alone, or -1."""
        first_name = self.data.name[self.data.sample_offsets[:-1]]
        found = np.flatnonzero((self.data.systems == 1) & (first_name == name))
        samples = np.full(len(self.groups), -1)
        samples[self.group_of[found]] = found
        return samples


def model_rows(labels: np.ndarray, quantity: Any, **columns: Any) -> pd.DataFrame:
    return rows(group=labels, model=MODEL, quantity=quantity, **{"estimator": "mle"} | columns)
