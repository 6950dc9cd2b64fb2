"""The rows of a forecast that the page asks for, and their numbers as text."""

import math
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wearout.analyses.forecast.headline import of_lead
from wearout.analyses.forecast.histories import Histories
from wearout.analyses.forecast.infer import NO_ESTIMATE
from wearout.analyses.forecast.options import ForecastOptions
from wearout.report import words
from wearout.report.findings import CommonFindings, Row

_TITLES = {"naive": "Naive", "drift": "Drift", "holt": "Holt"}


@dataclass(frozen=True)
class Findings(CommonFindings):
    options: ForecastOptions

    @cached_property
    def histories(self) -> Histories:
        return Histories.of(self.records)

    @cached_property
    def leads(self) -> pd.DataFrame:
        """The "lead" row of each group that has a forecast."""
        leads = self.of_groups("lead")
        return leads[leads["model"] != ""]

    @cached_property
    def refusals(self) -> pd.Series:
        """Why the other groups have none."""
        return self.of_groups("lead")["note"].drop(self.leads.index).str.removeprefix(NO_ESTIMATE)

    @cached_property
    def forecasts(self) -> pd.DataFrame:
        return of_lead(self.outcome.results, "forecast")

    @cached_property
    def predictions(self) -> pd.DataFrame:
        return of_lead(self.outcome.results, "prediction")

    @property
    def lead(self) -> str:
        """Without `by`, like all that follows."""
        return self.leads["model"].iloc[0]

    @property
    def criterion(self) -> str:
        return self.leads["method"].iloc[0]

    @cached_property
    def scores(self) -> pd.Series:
        """Each tested model's error over all steps, the lead first and then the least."""
        scores = self.by_model(self.criterion).dropna().sort_values(kind="stable")
        return scores.sort_index(key=lambda models: models != self.lead, kind="stable")

    def by_model(self, quantity: str, at: float = math.nan) -> pd.Series:
        rows = self.rows(quantity)
        return rows[rows["at"].isna() if math.isnan(at) else rows["at"] == at].set_index("model")["estimate"]

    def error(self, value: float, quantity: str) -> str:
        """A MAPE or a mean absolute error, for a sentence."""
        return error_cell(value, quantity) if quantity.endswith("mape") else self.amount(words.number(value))

    def amount(self, text: str) -> str:
        return f"{text}%" if self.unit == "%" else words.with_unit(text, self.unit)


def title(model: str) -> str:
    return _TITLES.get(model, model.upper())


def shown(row: Row) -> words.Bounded:
    if math.isnan(row.upper):
        return words.Bounded(words.number(row.estimate), "", "")
    text = words.bounded(row.estimate, row.lower, row.upper)
    return words.Bounded(text.estimate, text.lower or "0", text.upper)


def error_cell(value: float, quantity: str) -> str:
    if not quantity.endswith("mape"):
        return words.number(value)
    if math.isnan(value):
        return words.MISSING
    return f"{words.fixed(value) if value < 1000 else words.number(value, 2)}%"
