"""A study's measures, side by side for each method, and which of them fall short."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy.special import bdtr

from wearout.analyses.study.options import StudyOptions
from wearout.analyses.study.subjects.subject import SIZE
from wearout.analyses.study.tally import KEY
from wearout.pipeline.outcome import Outcome

TOPIC = ["quantity", "point", "part"]
# The chance that a sound method is marked as falling short in any cell of the study.
FALSE_ALARM = 0.01
# The question is left open after a shortfall as rare as this, or where so few misses are to be expected.
_DOUBT, _FEWEST_MISSES = 0.05, 20
# A method may miss this many times as often as it should before that is worth a word.
_TOLERATED = 1.1
# By kind: the intervals that promise a coverage, but no equal share of misses on each side.
_UNEQUAL_TAILS = {
    "growth": ("shortest", "equal_height"),
    "rate": ("exact_lr", "chi_square"),
    "compare": ("exact",),
}
_MEASURES = (
    *("true_value", "bias", "sd", "rmse", "efficiency", "mean_se", "no_estimate_rate"),
    *("coverage", "lower_coverage", "upper_coverage", "width", "bound_ratio", "unbounded_rate"),
    *("rejection_rate", "met_rate", "not_met_rate", "truly_met_rate", "false_pass_rate"),
)


@dataclass(frozen=True)
class Findings:
    outcome: Outcome
    options: StudyOptions
    # A row for each key of each cell, with columns such as "coverage", "coverage_se" and "coverage_count".
    rows: pd.DataFrame

    @classmethod
    def of(cls, outcome: Outcome) -> Self:
        assert isinstance(outcome.options, StudyOptions)
        scores, names = outcome.tables["scores"], ["cell", *KEY]
        rows = scores.drop_duplicates(names)[[*names, "point", "hypothesis", "reason"]]
        for name in _MEASURES:
            renamed = {"value": name} | {part: f"{name}_{part}" for part in ("se", "lower", "upper", "count")}
            own = scores.loc[scores["measure"] == name, [*names, *renamed]].rename(columns=renamed)
            rows = rows.merge(own, "left", on=names)
        # The copy joins the many merged columns, which pandas would otherwise warn of.
        rows = rows.merge(outcome.tables["cells"].drop(columns=["settings", "groups"])).copy()
        return cls(outcome, outcome.options, _judged(rows, outcome.options.studied_kind.name))

    @property
    def cells(self) -> pd.DataFrame:
        return self.outcome.tables["cells"]

    @property
    def leading(self) -> pd.DataFrame:
        """For each cell that has it, the row of the recommended method for the main question."""
        return next(self.topics()).drop_duplicates("cell")

    def topics(self) -> Iterator[pd.DataFrame]:
        """The rows of each thing that was estimated or tested, the main one first."""
        for _, rows in self.rows.groupby(TOPIC, sort=False, dropna=False):
            yield rows


def _judged(rows: pd.DataFrame, kind: str) -> pd.DataFrame:
    """Add a flag for each promise that is broken by more than chance explains."""
    allowed, level = 1 - rows["confidence"], FALSE_ALARM / (3 * rows["cell"].nunique())

    def breaks(kept: pd.Series, count: pd.Series, allowed: pd.Series, level: float = level) -> pd.Series:
        trials = count.fillna(0).astype(int)
        chance = bdtr(np.rint(kept.fillna(1) * trials), trials, 1 - allowed)
        return (chance < level) & (1 - kept > _TOLERATED * allowed)

    is_even = ~rows["method"].isin(_UNEQUAL_TAILS.get(kind, ()))
    flags = {
        "covers_too_little": breaks(rows["coverage"], rows["coverage_count"], allowed),
        "lower_too_high": breaks(rows["lower_coverage"], rows["coverage_count"], allowed / 2) & is_even,
        "upper_too_low": breaks(rows["upper_coverage"], rows["coverage_count"], allowed / 2) & is_even,
        "rejects_too_often": breaks(1 - rows["rejection_rate"], rows["rejection_rate_count"], allowed)
        & (rows["hypothesis"] == SIZE),
        "passes_too_often": breaks(1 - rows["false_pass_rate"], rows["false_pass_rate_count"], allowed),
    }
    kept = rows["coverage"].fillna(1 - rows["rejection_rate"])
    count = rows["coverage_count"].fillna(rows["rejection_rate_count"])
    is_open = breaks(kept, count, allowed, _DOUBT / rows["cell"].nunique()) | (
        count * allowed < _FEWEST_MISSES
    )
    return rows.assign(**flags, is_open=is_open, falls_short=np.logical_or.reduce(list(flags.values())))
