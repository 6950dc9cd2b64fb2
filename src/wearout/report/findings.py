"""What every kind's page asks of its results."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import pandas as pd

from wearout.analyses.kind import Options
from wearout.pipeline.outcome import Outcome
from wearout.report import fleet, words
from wearout.report.parts import time_unit
from wearout.results import verdicts

# One row of the results, from `itertuples`.
Row = Any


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
    def threshold(self) -> float | None:
        """What the requirement asks of the answer, in a kind that has one."""
        return None

    @property
    def bounds_name(self) -> str:
        """Of the bounds that are plotted and ranked. With a requirement, they are those that judge it."""
        return fleet.bounds_name(self.confidence, judged=bool(self.threshold))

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

    def judged(self, answers: pd.DataFrame) -> pd.DataFrame:
        """Answers indexed by group, with each one's `verdict`, its `severity` and the bounds it rests on."""
        answers = answers.copy()
        if self.threshold:
            # A two-sided bound could cross the requirement in a row that says "met".
            answers[["lower", "upper"]] = self.of_groups("requirement")[["lower", "upper"]]
        answers["verdict"] = verdicts(self.outcome.results).reindex(answers.index, fill_value="")
        return answers.assign(severity=answers["verdict"].map(fleet.VERDICT_ORDER).astype(float))

    def named(self, labels: Sequence[str] | pd.Index | pd.Series) -> str:
        return fleet.named(pd.Index(labels), self.options.by)

    def without_estimates(self, answers: pd.DataFrame, why: Callable[[object], str]) -> list[str]:
        """A line for each reason why some of the answers, indexed by group, have no estimate."""
        return [
            f"No estimate for {self.named(alike.index)}: {why(note)}"
            for note, alike in answers[answers["estimate"].isna()].groupby("note", sort=False)
        ]


def reason(note: object) -> str:
    """Why there is no estimate, to follow a colon."""
    return str(note).removeprefix("No estimate: ")
