"""The rows of a rate analysis that the page asks for, and their numbers as text."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wearout.analyses.rate.curves import pooled_evidence
from wearout.analyses.rate.evidence import Evidence
from wearout.analyses.rate.options import RateOptions
from wearout.report import words
from wearout.report.findings import CommonFindings, Row


@dataclass(frozen=True)
class Findings(CommonFindings):
    options: RateOptions

    @property
    def threshold(self) -> float | None:
        return self.options.requirement.mtbf if self.options.requirement else None

    @property
    def mtbf_header(self) -> str:
        return words.titled_with_unit("MTBF", self.unit)

    @property
    def rate_name(self) -> str:
        return "failure rate" if self.options.shape == 1 else "gamma rate"

    @property
    def per_unit(self) -> str:
        return f"per {words.singular(self.unit) or 'unit of exposure'}"

    @cached_property
    def evidence(self) -> Evidence:
        return pooled_evidence(self.records, self.outcome.tables, self.options)

    @cached_property
    def answers(self) -> pd.DataFrame:
        """Each pool's MTBF row, indexed by its label, with its totals and verdict."""
        pools = self.judged(self.of_groups("mtbf"))
        for quantity in ("failures", "exposure"):
            pools[quantity] = self.of_groups(quantity)["estimate"]
        return pools

    @cached_property
    def groups(self) -> pd.DataFrame:
        """The named groups by risk. One that is shown to fail outranks one that has too little data."""
        groups = self.answers.drop(index="", errors="ignore")
        return groups.sort_values(["severity", "estimate", "lower"], kind="stable")

    def pooled(self, quantity: str, **wanted: object) -> Row | None:
        """The first such row for all the records together, which has the recommended method."""
        return next(self.rows(quantity, group="", **wanted).itertuples(), None)

    def shown(self, row: Row) -> words.Bounded:
        """A row's numbers as text. None rounds across the requirement or the tested rate."""
        if row.quantity == "annualised_rate" and self.annualises_in_percent:
            shown = words.bounded(100 * row.estimate, 100 * row.lower, 100 * row.upper)
            return words.Bounded(*(text and f"{text}%" for text in vars(shown).values()))
        thresholds = {"mtbf": self.threshold, "requirement": self.threshold, "rate": self.options.rate}
        return words.bounded(row.estimate, row.lower, row.upper, threshold=thresholds.get(row.quantity))

    @cached_property
    def annualises_in_percent(self) -> bool:
        """As data sheets do, unless units typically fail more than once a year."""
        return not self.rows("annualised_rate")["estimate"].median() >= 1

    def exposure(self, text: str) -> str:
        return words.with_unit(text, self.unit)

    def totals(self, failures: float, exposure: float) -> str:
        amount = self.exposure(summed(exposure)) if self.unit else f"an exposure of {summed(exposure)}"
        return f"{words.counted(failures, 'failure')} in {amount}"


def summed(exposure: float) -> str:
    """A sum of the user's numbers, without the noise of adding them."""
    return words.given(float(f"{exposure:.12g}"))
