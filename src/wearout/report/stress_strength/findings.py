"""The rows of a stress-strength analysis that the page asks for, and their numbers as text."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wearout.analyses.stress_strength.options import StressStrengthOptions
from wearout.analyses.stress_strength.sides import SIDES
from wearout.distributions import family_named
from wearout.report import words
from wearout.report.findings import CommonFindings, Row

PLURALS = {"stress": "stresses", "strength": "strengths"}


@dataclass(frozen=True)
class Findings(CommonFindings):
    options: StressStrengthOptions

    @property
    def threshold(self) -> float | None:
        return self.options.requirement.reliability if self.options.requirement else None

    @property
    def family_title(self) -> str:
        return family_named(self.options.family).title

    @cached_property
    def groups(self) -> pd.DataFrame:
        """Each group's answer by risk, with the bounds that its verdict rests on."""
        groups = self.judged(
            self.outcome.kind.headline(self.outcome.results, self.options).set_index("group")
        )
        for side in SIDES:
            groups[side] = self.outcome.rows(f"{side}_units").set_index("group")["estimate"]
        return groups.sort_values(["severity", "estimate", "lower"], kind="stable")

    def row(self, quantity: str, **wanted: object) -> Row | None:
        """The first such row. Unless told otherwise, it is of the chosen family's maximum likelihood."""
        wanted = {"model": self.options.family, "estimator": "mle"} | wanted
        return next(self.outcome.rows(quantity, **wanted).itertuples(), None)

    def shown(self, row: Row) -> words.Bounded:
        """A reliability as text. It is not rounded across the requirement."""
        return words.bounded(row.estimate, row.lower, row.upper, threshold=self.threshold, share=True)
