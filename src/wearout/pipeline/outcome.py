"""A finished analysis, as the report receives it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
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

    def rows(self, quantity: str, **wanted: object) -> pd.DataFrame:
        """The results rows of a quantity whose other columns have the wanted values."""
        rows = self.results.take(self._places.get(quantity, []))
        for column, value in wanted.items():
            rows = rows[rows[column] == value]
        return rows

    @cached_property
    def _places(self) -> dict[str, np.ndarray]:
        return self.results.groupby("quantity", sort=False).indices
