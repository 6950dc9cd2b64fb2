"""One comparison's results rows, as the page looks them up."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from wearout.analyses.compare.comparisons import Comparison, comparisons
from wearout.analyses.compare.options import WEIBULL, CompareOptions
from wearout.analyses.compare.result_rows import RATIO, RECOMMENDED
from wearout.inference.significance import rejects
from wearout.pipeline.outcome import Outcome
from wearout.report import words
from wearout.report.findings import Row
from wearout.report.fleet import group_name
from wearout.report.parts import time_unit

# The answer turns to a second test only on firm evidence, or it would double the false alarms.
_FIRM = 0.01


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
        return shapes is not None and rejects(shapes.p_value, self.firm_level)

    @property
    def firm_level(self) -> float:
        return min(self.level, _FIRM)

    @property
    def dissenting_ranks(self) -> Row:
        """The log-rank test if it and the recommended test decide differently, or None."""
        ranks = self.row("log_rank")
        if ranks is None or math.isnan(ranks.p_value) or not self.is_tested or self.shapes_differ:
            return None
        return ranks if self.differs(ranks) != self.differs(self.test) else None

    @property
    def ranks_contradict(self) -> bool:
        """Whether that dissent belongs in the answer: it is firm, or the Weibull fits poorly."""
        ranks = self.dissenting_ranks
        return ranks is not None and ("poor_fit" in self.warnings or rejects(ranks.p_value, self.firm_level))

    @property
    def only_pairs_differ(self) -> bool:
        return not self.differs(self.test) and any(self.differs(pair.ratio) for pair in self.pairs)

    @property
    def sole_reference(self) -> str | None:
        """The group that all others were set against, if that leaves some pairs out."""
        count = len(self.comparison.labels)
        return self.pairs[0].under if 0 < len(self.pairs) < count * (count - 1) // 2 else None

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
        """The tested pairs, by their p-values before adjustment. The statistic only breaks ties."""
        tests = {pair.name: self.row("pair_test", pair.name) for pair in self.pairs}
        tested = [pair for pair in self.pairs if not math.isnan(pair.ratio.p_value)]
        return sorted(tested, key=lambda pair: (tests[pair.name].p_value, -tests[pair.name].estimate))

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
