"""What every kind's page asks of its results."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from wearout.analyses.kind import Options
from wearout.pipeline.outcome import Outcome
from wearout.report import words
from wearout.report.parts import time_unit


@dataclass(frozen=True)
class CommonFindings:
    outcome: Outcome
    options: Options
    unit: str

    @classmethod
    def of(cls, outcome: Outcome) -> Self:
        return cls(outcome, outcome.options, time_unit(outcome))

    @property
    def confidence(self) -> str:
        return words.given_percent(self.options.confidence)

    @property
    def size(self) -> float:
        return round(1 - self.options.confidence, 12)

    @property
    def records(self) -> pd.DataFrame:
        assert self.outcome.dataset is not None
        return self.outcome.dataset.records

    def rows(self, quantity: str, **wanted: object) -> pd.DataFrame:
        return self.outcome.rows(quantity, **wanted)

    def of_groups(self, quantity: str) -> pd.DataFrame:
        """Each group's first row of a quantity, indexed by its label."""
        return self.rows(quantity).drop_duplicates("group").set_index("group")

    def total(self, quantity: str) -> float:
        return float(self.rows(quantity)["estimate"].sum())
