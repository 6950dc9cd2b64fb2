"""The options of `kind: components`."""

from fractions import Fraction
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from wearout.analyses.kind import Options
from wearout.analyses.life.questions import LifeQuestions, LifeRequirement
from wearout.analyses.option_types import DISTINCT, Age, Percent, Tuning
from wearout.data.options import ONE_OR_MORE, Label

# Every subset of the components is visited.
MOST_IN_CUT_SETS = 20
MOST_IN_SIGNATURE = 500
# Thirds written as 0.333 pass.
_ROUNDING = 1.001e-3
_MODERATE_TUNING = 0.5


class Estimator(NamedTuple):
    name: str
    tuning: float = 0.0


MLE = Estimator("mle")


def _fraction(value: Any) -> Any:
    """YAML reads 1/4 as text."""
    try:
        return float(Fraction(value.replace(" ", ""))) if isinstance(value, str) else value
    except (ValueError, ZeroDivisionError, OverflowError):
        raise ValueError(f'"{value}" is neither a number nor a fraction such as 1/4.') from None


def _with_level(name: Any) -> Any:
    if name == "mde":
        raise ValueError('"mde" has three forms here. Write mde_system, mde_component or mde_kernel.')
    return name


def _summing_to_one(chances: tuple[float, ...]) -> tuple[float, ...]:
    if abs((total := sum(chances)) - 1) > _ROUNDING:
        raise ValueError(
            f"the signature sums to {total:.6g}, and must sum to 1. Entry i is the chance that the i-th "
            "component to fail stops the system. Write exact fractions, such as [1/3, 2/3, 0], or give "
            "`cut_sets` in its place."
        )
    if len(chances) > MOST_IN_SIGNATURE:
        raise ValueError(f"a signature can have at most {MOST_IN_SIGNATURE} entries.")
    return tuple(chance / total for chance in chances)


def _nested(cut_sets: Any) -> Any:
    if not isinstance(cut_sets, list | tuple) or not all(
        isinstance(cut, list | tuple | set) for cut in cut_sets
    ):
        raise ValueError(
            "write each cut set as a list of its own: [[1], [2, 3]] fails with component 1, or with both 2 "
            "and 3."
        )
    return cut_sets


def _countable(cut_sets: tuple[tuple[str, ...], ...]) -> tuple[tuple[str, ...], ...]:
    if (count := len({name for cut in cut_sets for name in cut})) > MOST_IN_CUT_SETS:
        raise ValueError(
            f"these cut sets name {count} components, and the most is {MOST_IN_CUT_SETS}. "
            "For a larger system, give `signature`."
        )
    return tuple(sorted({tuple(sorted(set(cut))) for cut in cut_sets}))


Chance = Annotated[float, Field(ge=0), BeforeValidator(_fraction, json_schema_input_type=float | str)]
Chances = Annotated[tuple[Chance, ...], ONE_OR_MORE, AfterValidator(_summing_to_one)]
CutSet = Annotated[tuple[Label, ...], Field(min_length=1)]
CutSets = Annotated[
    tuple[CutSet, ...], Field(min_length=1), BeforeValidator(_nested), AfterValidator(_countable)
]
EstimatorName = Annotated[
    Literal["mle", "mde_system", "mde_component", "mde_kernel"], BeforeValidator(_with_level)
]


class ComponentsOptions(LifeQuestions, Options):
    signature: Chances | None = Field(
        None, description="For each i, the chance that the i-th component to fail stops the system."
    )
    cut_sets: CutSets | None = Field(
        None, description="In place of `signature`: the sets of components whose failure stops the system."
    )
    family: Literal["weibull", "lognormal", "loglogistic"] = Field(
        "weibull", description="The distribution of a component's life."
    )
    estimators: Annotated[tuple[EstimatorName, ...], Field(min_length=1), ONE_OR_MORE, DISTINCT] = Field(
        ("mle", "mde_system"), description="The first gives the answer. `mle` is always fitted."
    )
    tuning: Annotated[tuple[Tuning, ...], Field(min_length=1), ONE_OR_MORE, DISTINCT] = Field(
        (_MODERATE_TUNING,),
        description="From 0, maximum likelihood, to 1, the most robust. A robust answer uses the "
        "first, and a check for outliers the one nearest 0.5.",
    )
    b_lives: Annotated[tuple[Percent, ...], ONE_OR_MORE, DISTINCT] = Field(
        (10.0,), description="Percentages of components failed whose ages are wanted."
    )
    times: Annotated[tuple[Age, ...], ONE_OR_MORE, DISTINCT] = Field(
        (), description="Ages at which a component's reliability is wanted."
    )
    requirement: LifeRequirement | None = Field(
        None, description="`{b_life, at_least}` or `{time, reliability}`, of a component: gets a verdict."
    )
    bootstrap: bool | None = Field(
        None,
        description="Simulate standard errors and bounds. Default: yes; with `by`, only if `mle` is not the "
        "first estimator, or for `mde_component` or `mde_kernel`.",
    )
    goodness_tests: bool | None = Field(
        None, description="Run the simulated goodness-of-fit tests. Default: yes, but not with `by`."
    )

    @model_validator(mode="after")
    def _describes_one_system(self) -> Self:
        if self.signature is None and self.cut_sets is None:
            raise ValueError(
                'describe the system by "signature" or "cut_sets". One component in series with three in '
                "parallel is `signature: [1/4, 1/4, 1/2, 0]`, or `cut_sets: [[1], [2, 3, 4]]`."
            )
        if self.signature and self.cut_sets:
            raise ValueError('give "signature" or "cut_sets", not both.')
        if self.bootstrap is False and self.estimators[0] in ("mde_component", "mde_kernel"):
            raise ValueError(
                f'the bounds of {self.estimators[0]} need "bootstrap". Allow it, or list another of the '
                '"estimators" first.'
            )
        return self

    @property
    def fitted(self) -> tuple[Estimator, ...]:
        """The first gives the answer."""
        return tuple(
            Estimator(name, tuning)
            for name in dict.fromkeys((*self.estimators, MLE.name))
            for tuning in ((0.0,) if name == MLE.name else self.tuning)
        )

    @property
    def robust(self) -> Estimator | None:
        """The estimator that is set against maximum likelihood, to show what outliers do.

        Unless it gives the answer, its tuning is the most moderate: a list often starts too low to show any.
        """
        tuned = [estimator for estimator in self.fitted if estimator.tuning]
        if not tuned or tuned[0] == self.fitted[0]:
            return next(iter(tuned), None)
        return min(tuned, key=lambda one: (one.name != tuned[0].name, abs(one.tuning - _MODERATE_TUNING)))

    @property
    def simulation(self) -> tuple[int, int] | None:
        """Replicates and seed, where the bootstrap is run."""
        is_needed = self.estimators not in (("mle",), ("mle", "mde_system"))
        is_wanted = (not self.by or is_needed) if self.bootstrap is None else self.bootstrap
        return (self.replicates, self.seed) if is_wanted else None

    @property
    def wants_goodness_tests(self) -> bool:
        return not self.by if self.goodness_tests is None else self.goodness_tests

    @property
    def wants_tuning_path(self) -> bool:
        return not self.by
