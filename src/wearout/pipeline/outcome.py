"""A finished analysis, as the report receives it."""

from dataclasses import dataclass

import pandas as pd

from wearout.analyses.kind import Kind, Options
from wearout.data.dataset import Dataset
from wearout.results import Tables


@dataclass(frozen=True)
class Outcome:
    name: str
    kind: Kind
    options: Options
    # None for a kind that reads no data.
    dataset: Dataset | None
    data_version: str | None
    # Every stage's tables, joined by `results.combine`.
    tables: Tables

    @property
    def results(self) -> pd.DataFrame:
        return self.tables["results"]
