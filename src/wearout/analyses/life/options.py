"""The options of `kind: life`."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wearout.analyses.kind import Options
from wearout.analyses.life.decision_options import DecisionOptions
from wearout.analyses.life.questions import LifeQuestions, LifeRequirement
from wearout.analyses.option_types import DISTINCT, Age, Coefficients, Percent, Tuning, distinct, family_among
from wearout.data.options import ONE_OR_MORE, PopulationOptions, Section
from wearout.distributions import COMPOUND_NAMES, LIFE_FAMILY_NAMES, family_named
from wearout.distributions.coefficients import BMOPPE_CASES, check_coefficients_suit

DEFAULT_FAMILIES = (
    *("weibull", "lognormal", "loglogistic", "exponential"),
    *("gamma", "inverse_gaussian", "birnbaum_saunders", "half_normal"),
)
HALF_NORMAL_ESTIMATORS = ("amle", "pivotal", "approximate_pivotal")
# The interval methods that invert the pivot of a progressive test, with the families that each serves.
PIVOT_FAMILIES = {"exact": ("half_normal", "exponential"), "linearised": ("half_normal",)}
COMPOUND_INTERVALS = ("calibrated", "likelihood", "wald")


LifeFamily = Annotated[
    str, family_among(LIFE_FAMILY_NAMES), Field(json_schema_extra={"enum": [*LIFE_FAMILY_NAMES]})
]
Estimator = Literal["mle", "rank_regression", "mde", "umvue", "amle", "pivotal", "approximate_pivotal"]
Interval = Literal["calibrated", "likelihood", "wald", "bootstrap", "exact", "linearised"]


class WithdrawnUnit(Section):
    stage: int = Field(ge=1, le=10**15)
    rank: int = Field(ge=1, le=10**15)

    @property
    def quantity(self) -> str:
        """Of the results rows that predict its life. Their `at` is the rank."""
        return f"withdrawn_at_{self.stage}"


class LifeOptions(LifeQuestions, DecisionOptions, PopulationOptions, Options):
    families: Annotated[tuple[LifeFamily, ...], Field(min_length=1), ONE_OR_MORE, DISTINCT] | None = Field(
        None,
        description="The distributions to fit; the first gives the answer. "
        "Default: weibull, lognormal, loglogistic, exponential, gamma, inverse_gaussian, birnbaum_saunders "
        "and half_normal; "
        "Weibull alone with `by` or `shape`.",
    )
    coefficients: Coefficients | None = Field(
        None, description="The constants a₀, a₁, … of the family `bmoppe`. They depend on the time unit."
    )
    estimators: Annotated[tuple[Estimator, ...], Field(min_length=1), ONE_OR_MORE, DISTINCT] = Field(
        ("mle",), description="Bounds and verdicts always come from `mle`; other estimates stand beside it."
    )
    tuning: Annotated[tuple[Tuning, ...], Field(min_length=1), ONE_OR_MORE, DISTINCT] | None = Field(
        None,
        description="For the estimator `mde`: from 0, which is maximum likelihood, to 1, the most robust. "
        "Default: 0.5.",
    )
    intervals: Annotated[tuple[Interval, ...], Field(min_length=1), ONE_OR_MORE, DISTINCT] = Field(
        ("calibrated",), description="The interval methods; the first gives the answer and the verdict."
    )
    b_lives: Annotated[tuple[Percent, ...], ONE_OR_MORE, DISTINCT] = Field(
        (10.0,), description="Percentages failed whose ages are wanted: 10 is the B10 life."
    )
    times: Annotated[tuple[Age, ...], ONE_OR_MORE, DISTINCT] = Field(
        (), description="Ages at which reliability is wanted."
    )
    requirement: LifeRequirement | None = Field(
        None, description="`{b_life, at_least}` or `{time, reliability}`: gets a verdict."
    )
    shape: float | None = Field(
        None,
        ge=0.1,
        le=50,
        description="The Weibull shape as known from elsewhere. It gives Weibayes bounds, which need no "
        "failures, and the test that would show a `requirement`.",
    )
    withdrawn: Annotated[tuple[WithdrawnUnit, ...], ONE_OR_MORE, DISTINCT] = Field(
        (),
        description="A list of `{stage, rank}`: of the units withdrawn at the `stage`-th failure, "
        "when would the `rank`-th have failed?",
    )
    known_sigma: Age | None = Field(
        None,
        description="The half-normal's `sigma` as known from elsewhere. It is tested, and adds predictions "
        "for `withdrawn`. The fit does not use it.",
    )
    goodness_tests: bool | None = Field(
        None, description="Run the simulated goodness-of-fit tests. Default: yes, but not with `by`."
    )
    nonparametric: bool | None = Field(
        None, description="List the Kaplan-Meier or Turnbull estimate. Default: yes, but not with `by`."
    )
    residuals: bool | None = Field(
        None, description="List each case's residual. Default: yes, but not with `by`."
    )

    @model_validator(mode="after")
    def _suits_families(self) -> Self:
        check_coefficients_suit(self.fitted_families, given=bool(self.coefficients), example="[0, 0.1, 1]")
        if "umvue" in self.estimators and not set(BMOPPE_CASES) & set(self.fitted_families):
            raise ValueError(f'the estimator umvue needs one of these "families": {", ".join(BMOPPE_CASES)}.')
        for option, served in self._restricted():
            if not set(served) & set(self.fitted_families):
                raise ValueError(f'{option} needs {" or ".join(served)} among the "families".')
        if self.tuning and "mde" not in self.estimators:
            raise ValueError('"tuning" is for the estimator mde. Add mde to "estimators", or leave it out.')
        if self.tunings and not self.robust_family:
            raise ValueError(
                'mde under "estimators" needs a family with two parameters, such as weibull without "shape".'
            )
        method, family = self.intervals[0], self.fitted_families[0]
        if family not in PIVOT_FAMILIES.get(method, [family]):
            raise ValueError(
                f'the first of "intervals" gives the answer, but {method} does not apply to {family}. List '
                f'{" or ".join(PIVOT_FAMILIES[method])} first under "families", or calibrated first here.'
            )
        return self

    @model_validator(mode="after")
    def _suits_shape(self) -> Self:
        if self.shape and self.fitted_families[0] != "weibull":
            raise ValueError(
                '"shape" is the Weibull\'s. List weibull first under "families", or leave it out.'
            )
        if self.shape and self.intervals[0] != "calibrated":
            raise ValueError('with "shape", list calibrated first under "intervals": it needs no failures.')
        return self

    @model_validator(mode="after")
    def _suits_compounds(self) -> Self:
        listed = [name for name in self.fitted_families if name in COMPOUND_NAMES]
        if listed and self.shape:
            raise ValueError(
                f'{listed[0]} under "families" fits its own shape. Leave out "shape", or that family.'
            )
        unserved = [
            *['"withdrawn"'] * bool(self.withdrawn),
            *(f'{name} under "estimators"' for name in self.estimators if name != "mle"),
            *(
                f'{name} first under "intervals"'
                for name in self.intervals[:1]
                if name not in COMPOUND_INTERVALS
            ),
        ]
        if unserved and self.fitted_families[0] in COMPOUND_NAMES:
            raise ValueError(
                f'{unserved[0]} does not work with {listed[0]} first under "families". List a family with '
                "one or two parameters first, such as weibull."
            )
        return self

    def _restricted(self) -> Iterator[tuple[str, tuple[str, ...]]]:
        """The choices that serve only some families, with those families."""
        for name in self.estimators:
            if name in HALF_NORMAL_ESTIMATORS:
                yield f'{name} under "estimators"', ("half_normal",)
        for method in self.intervals:
            if method in PIVOT_FAMILIES:
                yield f'{method} under "intervals"', PIVOT_FAMILIES[method]
        if self.known_sigma:
            yield '"known_sigma"', ("half_normal",)

    @property
    def fitted_families(self) -> tuple[str, ...]:
        listed = self.families or (("weibull",) if self.by or self.shape else DEFAULT_FAMILIES)
        # A compound family is judged against the Weibull.
        return distinct((*listed, "weibull")) if set(listed) & set(COMPOUND_NAMES) else listed

    @property
    def bootstrap(self) -> tuple[int, int] | None:
        """Replicates and seed, where an interval uses them."""
        return (self.replicates, self.seed) if "bootstrap" in self.intervals else None

    @property
    def tunings(self) -> tuple[float, ...]:
        """Empty without the estimator mde."""
        return (self.tuning or (0.5,)) if "mde" in self.estimators else ()

    @property
    def robust_family(self) -> str:
        """The first family that mde serves, if any."""
        unserved = (*COMPOUND_NAMES, *["weibull"] * bool(self.shape))
        free = (name for name in self.fitted_families if name not in unserved)
        return next((name for name in free if family_named(name).has_spread), "")

    @property
    def prediction_draws(self) -> tuple[int, int] | None:
        """Replicates and seed, where a prediction may use them."""
        return (self.replicates, self.seed) if self.withdrawn else None

    @property
    def wants_goodness_tests(self) -> bool:
        return self._unless_fleet(self.goodness_tests)

    @property
    def wants_nonparametric(self) -> bool:
        return self._unless_fleet(self.nonparametric)

    @property
    def wants_residuals(self) -> bool:
        return self._unless_fleet(self.residuals)

    def _unless_fleet(self, choice: bool | None) -> bool:
        return not self.by if choice is None else choice
