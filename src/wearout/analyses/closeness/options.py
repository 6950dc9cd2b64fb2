"""The options of `kind: closeness`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from wearout.analyses.closeness.contender import Contender, Count, Removals, Units, check_removals
from wearout.analyses.kind import Options
from wearout.analyses.option_types import DISTINCT, Coefficients, FamilyName, Fraction, Positive
from wearout.data.options import ONE_OR_MORE, Label, Section
from wearout.distributions.coefficients import check_coefficients_suit


class Baseline(Section):
    family: FamilyName = "weibull"
    shape: Positive | None = None
    scale: Positive | None = None
    mu: float | None = None
    sigma: Positive | None = None
    rate: Positive | None = None
    coefficients: Coefficients | None = None
    # The rows to fit it to.
    group: Label | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        check_coefficients_suit([self.family], given=bool(self.coefficients), example="[0, 0.1, 1]")
        if self.parameters and self.group is not None:
            raise ValueError('give the parameters or the "group" to fit them to, not both.')
        return self

    @property
    def parameters(self) -> dict[str, float]:
        return {name: value for name, value in self if isinstance(value, float)}


class Extraction(Section):
    upper_record: Count | None = None
    lower_record: Count | None = None
    k: Count = 1
    group: Label | None = None

    @model_validator(mode="after")
    def _has_one_direction(self) -> Self:
        if bool(self.upper_record) == bool(self.lower_record):
            raise ValueError("write either {upper_record: 2, k: 2} or {lower_record: 2, k: 2}.")
        return self


class ClosenessOptions(Options):
    baseline: Baseline = Field(
        default_factory=Baseline,
        description="The life distribution, as `{family: weibull, shape: 2}`. Without parameters it is "
        "fitted to `data`, or to the rows of its `group`.",
    )
    quantile: Annotated[tuple[Fraction, ...], Field(min_length=1), ONE_OR_MORE, DISTINCT] | None = Field(
        None, description="The targets, as fractions failed. Default: 0.1, the B10 life."
    )
    n: Units | None = Field(
        None, description="Units on test: ranks all their failures. Default: the units in `data`."
    )
    removed: Removals | None = Field(
        None, description="For a progressive test, the units withdrawn at each failure."
    )
    first: Contender | None = Field(
        None,
        description="One of two variables to compare: `{rank, of}`, `{rank, removed}`, `{median_of}`, "
        "`{upper_record, k}`, `{lower_record, k}`, `{current_upper}`, `{current_lower}`, `{mean_of}`, "
        "`{estimator, of}` or `{alpha, beta, gamma, delta}`.",
    )
    second: Contender | None = Field(None, description="The other, in the same forms.")
    same_sample: bool | None = Field(
        None,
        description="Whether the two come from one test or sequence. Default: yes, but weighted "
        "variables and means are always independent.",
    )
    target: Contender | None = Field(
        None, description="A random target in place of `quantile`, in the same forms. `{}` is one new unit."
    )
    extract: Extraction | None = Field(
        None, description="`{upper_record, k}` or `{lower_record, k}`: lists the k-records of `data`."
    )
    goodness_tests: bool | None = Field(
        None, description="Test a fitted baseline by simulation. Default: yes, but not with `by`."
    )

    @model_validator(mode="after")
    def _asks_one_question(self) -> Self:
        if bool(self.first) != bool(self.second):
            raise ValueError(
                f'"{"second" if self.first else "first"}" is missing. Give both to compare two, or give '
                '"n" alone to find the closest of all failures.'
            )
        if self.first and (self.n or self.removed):
            raise ValueError(
                '"n" and "removed" rank the failures of one test. With "first" and "second", write "of" or '
                '"removed" inside each.'
            )
        if self.removed:
            check_removals(self.removed, self.n, "n")
        if not self.first and (self.target or self.same_sample is False):
            raise ValueError(f'"{"target" if self.target else "same_sample"}" needs "first" and "second".')
        if self.target and self.quantile:
            raise ValueError('"target" and "quantile" both say what to aim at. Leave one out.')
        for role, contender in self.contenders.items():
            if contender.values in ("records", "extremes") and not self.extract:
                raise ValueError(f'{role}.values needs "extract", such as {{upper_record: 2, k: 2}}.')
            is_second_median = role == "second" and self.first and self.first.is_even_median
            if contender.is_even_median and (role == "target" or contender.is_observed or is_second_median):
                raise ValueError(
                    f"{role}.median_of must be odd for a target, for values from the data, or beside "
                    "another even median."
                )
            if contender.estimator and (self.target or self.baseline.family != "exponential"):
                raise ValueError(f'{role}.estimator needs an exponential "baseline" and a "quantile".')
        return self

    @model_validator(mode="after")
    def _can_share_a_sample(self) -> Self:
        if not (self.first and self.second and self.is_one_sample):
            return self
        if self.first.sample is None or self.first.sample != self.second.sample:
            raise ValueError(
                '"first" and "second" cannot come from one sample: that takes two failures of one test, two '
                "records of one direction and k, the two current records of one number, or two estimators "
                'of one size. For independent ones, write "same_sample: false".'
            )
        if self.first.role_in_sample == self.second.role_in_sample:
            raise ValueError(
                '"first" and "second" are the same value of one sample. Change one, or write '
                '"same_sample: false".'
            )
        return self

    @property
    def quantiles(self) -> tuple[float, ...]:
        return () if self.target else self.quantile or (0.1,)

    @property
    def contenders(self) -> dict[str, Contender]:
        named = {"first": self.first, "second": self.second, "target": self.target}
        return {role: contender for role, contender in named.items() if contender}

    @property
    def is_one_sample(self) -> bool:
        if self.same_sample is None:
            return all(contender.sample for contender in (self.first, self.second) if contender)
        return self.same_sample

    @property
    def field(self) -> Contender | None:
        """One of the sequence whose members are all ranked. A rank without `of` stands for the data's."""
        if not self.first:
            return Contender.model_construct(rank=1, of=self.n, removed=self.removed)
        is_sequence = self.first.form in ("rank", "median_of", "upper_record", "lower_record")
        return self.first if is_sequence and self.is_one_sample and not self.target else None

    @property
    def wants_goodness_tests(self) -> bool:
        return not self.by if self.goodness_tests is None else self.goodness_tests

    @property
    def wants_bounds(self) -> bool:
        """Fitted weights would move with the baseline's shape, so its bounds say nothing of them."""
        return not self.by and not any(contender.fit for contender in self.contenders.values())
