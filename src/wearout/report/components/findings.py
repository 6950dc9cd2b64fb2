"""The rows of a components analysis that the page asks for."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wearout.analyses.components.options import MLE, ComponentsOptions, Estimator
from wearout.analyses.components.selection import best_rows, by_group
from wearout.report import words
from wearout.report.life import findings as life

ESTIMATORS = {
    "mle": "maximum likelihood",
    "mde_system": "system-level divergence",
    "mde_component": "component-level divergence",
    "mde_kernel": "kernel divergence",
}


@dataclass(frozen=True)
class Findings(life.Findings):
    """A component's life is named and rounded as any life is."""

    options: ComponentsOptions  # type: ignore[assignment]

    @property
    def family(self) -> str:
        return self.options.family

    @property
    def rival(self) -> Estimator | None:
        """The estimator that the answer is checked against."""
        return MLE if self.options.fitted[0].tuning else self.options.robust

    @cached_property
    def signature(self) -> pd.DataFrame:
        return self.rows("signature").drop_duplicates("at")

    @cached_property
    def groups(self) -> pd.DataFrame:
        """Each group's answer, the shortest-lived first, with the bounds that its verdict rests on."""
        groups = self.judged(self.answers.set_index("group"))
        for quantity in ("units", "failures", "outliers", "down_weighted"):
            groups[quantity] = self.of_groups(quantity)["estimate"]
        groups["rival"] = self.answers_by(self.rival)["estimate"] if self.rival else float("nan")
        groups["conclusion"] = self.of_groups("conclusion")["note"].reindex(groups.index, fill_value="")
        return groups.sort_values(["severity", "estimate"], kind="stable")

    def best(self, estimator: Estimator) -> pd.DataFrame:
        return best_rows(self.outcome.results, estimator, self.options.fitted)

    def answers_by(self, estimator: Estimator) -> pd.DataFrame:
        return by_group(self.best(estimator), *self.options.lead)


def estimator_name(estimator: Estimator) -> str:
    tuning = "" if estimator == MLE else f" at tuning {words.given(estimator.tuning)}"
    return ESTIMATORS[estimator.name] + tuning
