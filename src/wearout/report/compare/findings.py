"""One comparison's results rows, as the page looks them up."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

from wearout.analyses.compare.comparisons import Comparison, comparisons
from wearout.analyses.compare.options import WEIBULL, CompareOptions
from wearout.analyses.compare.result_rows import RATIO, RECOMMENDED
from wearout.inference.significance import rejects
from wearout.pipeline.outcome import Outcome
from wearout.report import words
from wearout.report.fleet import group_name
from wearout.report.parts import time_unit

# A results row, with its columns as attributes.
Row = Any
# The answer turns to the shapes only on firm evidence, or two tests would double the false alarms.
_SURE_OF_SHAPES = 0.01


@dataclass(frozen=True)
class Pair:
    name: str
    over: str
    under: str
    ratio: Row

    @property
    def title(self) -> str:
        return f"{self.over} ÷ {self.under}"


@dataclass(frozen=True)
class Findings:
    comparison: Comparison
    options: CompareOptions
    unit: str
    # The whole analysis's rows, by group and quantity.
    index: dict[tuple[str, str], list[Row]]

    @classmethod
    def of(cls, outcome: Outcome) -> list[Findings]:
        assert outcome.dataset is not None
        index = defaultdict(list)
        for row in outcome.results.itertuples():
            index[row.group, row.quantity].append(row)
        options, unit = cast(CompareOptions, outcome.options), time_unit(outcome)
        return [cls(each, options, unit, index) for each in comparisons(outcome.dataset.records)]

    def rows(self, quantity: str, group: str | None = None, **wanted: object) -> list[Row]:
        """Without a `group`, those about the whole comparison."""
        found = self.index.get((self.comparison.name if group is None else group, quantity), [])
        return [row for row in found if all(getattr(row, name) == value for name, value in wanted.items())]

    def row(self, quantity: str, group: str | None = None, **wanted: object) -> Row:
        """The first such row, which is the recommended one, or None."""
        return next(iter(self.rows(quantity, group, **wanted)), None)

    @property
    def level(self) -> float:
        return round(1 - self.options.confidence, 12)

    @property
    def confidence(self) -> str:
        return words.given_percent(self.options.confidence)

    @property
    def test(self) -> Row:
        return self.row(RECOMMENDED[self.options.model][0])

    @property
    def is_tested(self) -> bool:
        return not math.isnan(self.test.p_value)

    @property
    def shapes_differ(self) -> bool:
        shapes = self.row("equal_shapes") if self.options.model == WEIBULL else None
        return shapes is not None and rejects(shapes.p_value, min(self.level, _SURE_OF_SHAPES))

    @property
    def warnings(self) -> dict[str, str]:
        return {row.method: row.note for row in self.rows("warning")}

    @cached_property
    def pairs(self) -> list[Pair]:
        comparison, options = self.comparison, self.options
        if comparison.obstacle(options.model) or comparison.unknown_label(options):
            return []
        places, labels = comparison.pairs(options), comparison.labels
        return [
            Pair(name, labels[over], labels[under], self.row(RATIO[options.model], name))
            for name, (over, under) in zip(comparison.pair_names(places), places, strict=True)
        ]

    @property
    def clearest_pairs(self) -> list[Pair]:
        """Those that have a ratio, and then by the strength of the evidence."""
        tested = [pair for pair in self.pairs if not math.isnan(pair.ratio.p_value)]
        return sorted(
            tested,
            key=lambda pair: (
                not self.differs(pair.ratio),
                math.isnan(pair.ratio.estimate),
                -self.row("pair_test", pair.name).estimate,
            ),
        )

    def named(self, label: str) -> str:
        """Labels such as B or 220 need a noun to make sense in a sentence."""
        speak = all(group_name(each, ()) == each for each in self.comparison.labels)
        return label if speak else f"group {label}"

    def differs(self, row: Row) -> bool:
        return rejects(row.p_value, self.level)

    def p_value(self, row: Row) -> str:
        return words.p_value(row.p_value, self.level)


def shown_ratio(estimate: float, lower: float, upper: float) -> words.Bounded:
    """Never rounded onto or across 1."""
    return words.bounded(estimate, lower, upper, threshold=1)
