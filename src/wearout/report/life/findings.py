"""The rows of a life analysis that the page asks for, and their numbers as text."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wearout.analyses.life.bounds import methods_for
from wearout.analyses.life.curves import Curves, group_curves
from wearout.analyses.life.options import LifeOptions
from wearout.distributions import model_named
from wearout.report import words
from wearout.report.findings import CommonFindings, Row


@dataclass(frozen=True)
class Findings(CommonFindings):
    options: LifeOptions
    _listed: dict[str, list[Row]] = field(default_factory=dict)
    _curves: dict[str, Curves] = field(default_factory=dict)

    @property
    def family(self) -> str:
        """The family that gives the answer."""
        return self.options.fitted_families[0]

    @cached_property
    def leads_with_share(self) -> bool:
        """Whether the answer is a reliability. If not, it is a B-life."""
        return self.options.lead[0] == "reliability"

    @cached_property
    def threshold(self) -> float | None:
        return self.options.requirement.threshold if self.options.requirement else None

    @property
    def lead_unit(self) -> str:
        return "" if self.leads_with_share else self.unit

    @property
    def lead_name(self) -> str:
        return self.name_of(*self.options.lead)

    @property
    def lead_header(self) -> str:
        """For a column or an axis of answers."""
        return self.header_of(*self.options.lead)

    @property
    def age_title(self) -> str:
        return words.titled_with_unit("Age", self.unit)

    @property
    def fit_label(self) -> str:
        return f"{words.capitalised(family_title(self.family))} fit"

    @cached_property
    def headline(self) -> pd.DataFrame:
        return self.outcome.kind.headline(self.outcome.results, self.options)

    @cached_property
    def answers(self) -> pd.DataFrame:
        """Each group's answer, with two-sided bounds."""
        return self.headline.drop_duplicates("group")

    def row(self, quantity: str, **wanted: object) -> Row | None:
        """The first such row. A page asks for dozens, and filtering a frame for each would be slow."""
        if quantity not in self._listed:
            self._listed[quantity] = list(self.rows(quantity).itertuples())
        rows = self._listed[quantity]
        return next((row for row in rows if all(getattr(row, key) == wanted[key] for key in wanted)), None)

    def fitted(self, quantity: str, family: str, **wanted: object) -> pd.DataFrame:
        """Maximum-likelihood rows under the first interval method."""
        return self.rows(quantity, model=family, estimator="mle", method=self._method(family), **wanted)

    def answer_under(self, family: str) -> Row | None:
        quantity, at = self.options.lead
        return self.row(quantity, model=family, estimator="mle", at=at, method=self._method(family))

    def _method(self, family: str) -> str:
        return methods_for(family, self.options.intervals)[0]

    @property
    def assumed_shape(self) -> str:
        return f"a Weibull shape of {words.given(self.options.shape or 1)}"

    @property
    def fallback_family(self) -> str:
        """The one whose bounds need no failures."""
        return "weibull" if self.options.shape else "exponential"

    @property
    def fallback_condition(self) -> str:
        shape = self.options.shape
        return f"the Weibull shape is {words.given(shape)}" if shape else "the failure rate is constant"

    @property
    def fallback_caveat(self) -> str:
        """To follow "These figures"."""
        if self.options.shape:
            return f"assume {self.assumed_shape}, and are only as good as that."
        return "assume that units do not age, and mean little if they do."

    def fallback(self, quantity: str) -> pd.DataFrame:
        """What can be said of groups without an estimate. These rows exist whatever `intervals` lists."""
        return self.rows(quantity, model=self.fallback_family, estimator="mle", method="calibrated")

    def fallback_answers(self) -> pd.DataFrame:
        if self.family == self.fallback_family and self.options.requirement:
            # These can decide the verdict without an estimate.
            return self.rows("requirement", model=self.family)
        quantity, at = self.options.lead
        rows = self.fallback(quantity)
        return rows[rows["at"] == at]

    def curves(self, group: str) -> Curves:
        if group not in self._curves:
            self._curves[group] = group_curves(self.records, self.outcome.tables, self.options, group)
        return self._curves[group]

    def shown(self, row: Row) -> words.Bounded:
        """A row's numbers as text. None rounds across the requirement, nor a shape across 1."""
        if row.quantity == "requirement" or (row.quantity, row.at) == self.options.lead:
            threshold, share = self.threshold, self.leads_with_share
        else:
            threshold, share = (
                1 if row.quantity == "shape" else None,
                row.quantity in ("reliability", "fraction"),
            )
        return words.bounded(row.estimate, row.lower, row.upper, threshold=threshold, share=share)

    def age(self, text: str) -> str:
        return words.with_unit(text, self.unit)

    def with_lead_unit(self, text: str) -> str:
        return words.with_unit(text, self.lead_unit)

    def name_of(self, quantity: str, at: float) -> str:
        """Such as "B10 life", "reliability at 8,000 hours" or "shape"."""
        if quantity == "b_life":
            return f"B{words.given(at)} life"
        if quantity == "reliability":
            return f"reliability at {self.given_age(at)}"
        return quantity.replace("_", " ")

    def header_of(self, quantity: str, at: float) -> str:
        name = words.capitalised(self.name_of(quantity, at))
        is_age = quantity.startswith(("b_life", "mean_life", "scale", "threshold"))
        return words.titled_with_unit(name, self.unit if is_age else "")

    def given_age(self, time: float) -> str:
        return self.age(words.given(time)) if self.unit else f"age {words.given(time)}"


def family_title(name: str) -> str:
    return model_named(name).title


def reason(note: object) -> str:
    """Why there is no estimate, to follow a colon."""
    # The page gives the bound at a constant rate itself, so it need not announce it.
    announcement = " An exponential fit exists.| Only a one-sided bound is possible.*"
    text = re.sub(f"^no estimate: | Given: .*|{announcement}", "", str(note), flags=re.IGNORECASE)
    return text.removesuffix(".") + "."


def first(rows: pd.DataFrame) -> Row | None:
    return next(rows.itertuples(), None)
