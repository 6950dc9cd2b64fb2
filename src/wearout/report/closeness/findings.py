"""The rows of a closeness analysis that the page asks for, and their numbers as text."""

import math
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wearout.analyses.closeness.infer import ranking_method
from wearout.analyses.closeness.options import ClosenessOptions
from wearout.report import words
from wearout.report.closeness import names
from wearout.report.findings import CommonFindings, Row


@dataclass(frozen=True)
class Findings(CommonFindings):
    options: ClosenessOptions

    @cached_property
    def answers(self) -> pd.DataFrame:
        """Each group's answer for the first quantile."""
        return self.outcome.kind.headline(self.outcome.results, self.options).drop_duplicates("group")

    @property
    def is_fitted(self) -> bool:
        return self.outcome.dataset is not None and not self.options.baseline.parameters

    @property
    def target(self) -> str:
        options = self.options
        return (
            names.described(options.target) if options.target else f"the {names.b_life(options.quantiles[0])}"
        )

    @property
    def noun(self) -> str:
        return names.member_noun(self.options.field) if self.options.field else ""

    @property
    def rivals(self) -> tuple[str, str]:
        first, second = (names.described(self.options.contenders[role]) for role in ("first", "second"))
        return (f"{first} (first)", f"{second} (second)") if first == second else (first, second)

    def ranking(self, quantile: float) -> pd.DataFrame:
        return self.rows("closest", method=ranking_method(quantile))


def chance(share: float) -> str:
    """To a tenth of a percent, and further where that would round it to none, half or all."""
    if min(share, 1 - share) < 0.01 or math.isnan(share):
        return words.percent(share)
    if is_even(share):
        return "50%"
    decimals = next(places for places in range(1, 8) if round(100 * share, places) != 50)
    return f"{share:.{decimals}%}"


def is_even(share: float) -> bool:
    """Within the error of the integrals."""
    return abs(share - 0.5) < 1e-7


def span(row: Row) -> str:
    """Empty without bounds."""
    if math.isnan(row.lower) or math.isnan(row.upper):
        return ""
    return f"{math.floor(1000 * row.lower) / 10:.1f}% to {math.ceil(1000 * row.upper) / 10:.1f}%"


def reason(note: object) -> str:
    """Why there is no estimate, to follow a colon."""
    return words.sentence(str(note)).removeprefix("No estimate: ")
