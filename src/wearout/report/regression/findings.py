"""The rows of a regression that the page asks for, and their numbers as text."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wearout.analyses.regression.cases import places
from wearout.analyses.regression.groups import covariate_values, terms_of
from wearout.analyses.regression.options import RegressionOptions
from wearout.data.wording import place
from wearout.distributions import family_named
from wearout.estimation.regression.design import Term
from wearout.report import words
from wearout.report.findings import CommonFindings, Row

_FORMS = {"log": "log {}", "inverse": "1 / {}", "arrhenius": "{} as 1 / kT"}


@dataclass(frozen=True)
class Findings(CommonFindings):
    options: RegressionOptions

    @property
    def family_title(self) -> str:
        return family_title(self.options.family)

    @property
    def response(self) -> str:
        return "life" if self.options.response == "time" else self.options.response

    @property
    def predictor(self) -> str:
        """What the terms add up to."""
        if self.options.family != "birnbaum_saunders":
            return f"log {self.response}"
        return {"log": "log ", "sqrt": "root ", "identity": ""}[self.options.link] + f"mean {self.response}"

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        return terms_of(covariate_values(self.records, self.options), self.options)

    @cached_property
    def answers(self) -> pd.DataFrame:
        """The lead quantity at each use condition, with the bounds that its verdict rests on."""
        quantity, at = self.options.lead
        return self.judged(self.own(quantity, at=at, method=self.options.intervals[0]).set_index("group"))

    @property
    def threshold(self) -> float | None:
        return self.options.requirement.threshold if self.options.requirement else None

    @property
    def lead_name(self) -> str:
        return self.quantity_name(*self.options.lead)

    def quantity_name(self, quantity: str, at: float) -> str:
        if quantity == "b_life":
            return f"B{words.given(at)} life"
        if quantity == "reliability":
            return f"Reliability at {words.with_unit(words.given(at), self.unit)}"
        return {"mean_life": "Mean life", "mu": "Mean of log life (mu)"}.get(quantity, "Scale")

    def own(self, quantity: str, **wanted: object) -> pd.DataFrame:
        return self.rows(quantity, **{"model": self.options.family} | wanted)

    def row(self, quantity: str, **wanted: object) -> Row | None:
        """The first such row: of the first interval method and, unless told otherwise, the chosen family."""
        return next(self.own(quantity, **wanted).itertuples(), None)

    def starting_with(self, prefix: str, model: str | None = None) -> pd.DataFrame:
        results = self.outcome.results
        return results[
            results["quantity"].str.startswith(prefix) & (results["model"] == (model or self.options.family))
        ]

    def shown(self, row: Row, threshold: float | None = None) -> words.Bounded:
        is_share = row.quantity == "reliability"
        return words.bounded(row.estimate, row.lower, row.upper, threshold=threshold, share=is_share)

    @cached_property
    def places(self) -> pd.DataFrame:
        """The file and row of each listed case."""
        return places(self.records, self.outcome.tables["cases"])

    def place_of(self, case: float, group: str = "") -> str:
        """Its row, or the rows that are alike in every respect."""
        found = self.places[(self.places["case"] == case) & (self.places["group"] == group)]
        file = found["file"].iloc[0]
        text = place(file, found["row"][found["file"] == file].unique())
        return text if self.records["file"].nunique() > 1 else text.removeprefix(f"{file}, ")


def family_title(name: str) -> str:
    return "Gaussian additive" if name == "normal" else family_named(name).title


def term_form(term: Term) -> str:
    return _FORMS.get(term.transform or "", "{}").format(term.name)
