"""The sets of records that get an answer: each `by` group, and each of the file's own groups."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Self

import numpy as np
import pandas as pd

from wearout.data.cells.labels import BLANK
from wearout.data.totals import Totals

NO_EXPOSURE = "there is no exposure, and so nothing to estimate a rate from. Fill in the hours."
NOT_AT_A_FAILURE = (
    "a record with no failures cannot have ended at a failure. If the exposure was fixed, write "
    '"stopped: time" and leave "shape" out. If one test ran until a failure, add its records into one.'
)
NO_SCATTER = (
    "the shape can be estimated only from two or more records that differ in exposure per failure. "
    'Add records, or give "shape" as a number.'
)


@dataclass(frozen=True)
class Pools:
    names: np.ndarray
    totals: Totals

    @classmethod
    def of(cls, records: pd.DataFrame, *, with_labels: bool) -> Self:
        pool, names = pd.factorize(records["group"].astype(str), sort=True)
        names = names.to_numpy(dtype=object)
        failures, exposure = records["failures"].to_numpy(float), records["hours"].to_numpy(float)
        if with_labels and (records["label"] != "").any():
            label, labels = pd.factorize(own_labels(records), sort=True)
            pool, names = np.append(pool, label + len(names)), np.append(names, labels.to_numpy(dtype=object))
            failures, exposure = np.tile(failures, 2), np.tile(exposure, 2)
        return cls(names, Totals.pooled(pool, len(names), failures, exposure))

    def take(self, wanted: np.ndarray) -> Self:
        return type(self)(self.names[wanted], self.totals.take(np.flatnonzero(wanted)))

    def refusals(self, *, stopped_at_failure: bool) -> np.ndarray:
        """Why each pool has no estimate, or ""."""
        is_cut_short = stopped_at_failure & (self.totals.total(self.totals.failures == 0) > 0)
        return notes({NO_EXPOSURE: self.totals.records == 0, NOT_AT_A_FAILURE: is_cut_short}, "No estimate: ")


def own_labels(records: pd.DataFrame) -> pd.Series:
    """The file's group column. Where only some files have one, the others' records are a group too."""
    return records["label"].astype(str).replace("", BLANK)


def notes(applies: dict[str, np.ndarray], opening: str = "") -> np.ndarray:
    """For each pool, the first of these texts that applies, or ""."""
    texts = np.array([*(opening + text for text in applies), ""], dtype=object)
    return texts[np.select(list(applies.values()), list(range(len(applies))), len(applies))]


def model_columns(options: SimpleNamespace) -> dict[str, str]:
    return {"model": "exponential" if options.shape == 1 else "gamma", "estimator": "mle"}
