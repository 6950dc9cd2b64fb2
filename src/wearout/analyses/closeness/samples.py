"""The values in the data that each option points to."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearout.analyses.closeness.contender import Contender
from wearout.analyses.closeness.options import Extraction
from wearout.data.labelled_records import label_meant
from wearout.estimation.k_records import k_records, restarted_records
from wearout.results import rows


@dataclass(frozen=True)
class Observed:
    """Ages, each with its count and the place of its group among the settings. Sorted by both."""

    case: np.ndarray
    age: np.ndarray
    count: np.ndarray

    def total(self, values: np.ndarray | float, cases: int) -> np.ndarray:
        return np.bincount(self.case, values * self.count, minlength=cases)


def labelled(records: pd.DataFrame, label: str | None) -> pd.DataFrame:
    if label is None:
        return records
    return records[records["label"] == label_meant(label, list(records["label"].cat.categories))]


def observed(records: pd.DataFrame, contender: Contender, found: pd.DataFrame, labels: pd.Series) -> Observed:
    """`found` holds the results rows of the extraction."""
    if contender.values in ("records", "extremes"):
        quantity = "run_record" if contender.values == "records" else "run_extreme"
        values = found[found["quantity"] == quantity].rename(columns={"estimate": "time"})
    else:
        values = labelled(records, contender.group)
    case, age = pd.Index(labels).get_indexer(values["group"].astype(str)), values["time"].to_numpy(float)
    order = np.lexsort([age, case])
    order = order[case[order] >= 0]
    return Observed(case[order], age[order], _counts(values)[order])


def extraction_rows(records: pd.DataFrame, extract: Extraction) -> Iterator[pd.DataFrame]:
    sign, number = (1, extract.upper_record) if extract.upper_record else (-1, extract.lower_record)
    in_order = labelled(records, extract.group).sort_values("position")
    for label, group in in_order.groupby("group", observed=True):
        values = sign * group["time"].to_numpy().repeat(_counts(group).astype(int))
        found = (k_records(values, extract.k), *restarted_records(values, number or 1, extract.k))
        sizes = list(map(len, found))
        yield rows(
            group=label,
            quantity=np.repeat(["record", "run_record", "run_extreme"], sizes),
            at=np.concatenate([np.arange(size) + 1 for size in sizes]),
            estimate=sign * np.concatenate(found),
        )


def _counts(records: pd.DataFrame) -> np.ndarray:
    return records["count"].to_numpy(float) if "count" in records else np.ones(len(records))
