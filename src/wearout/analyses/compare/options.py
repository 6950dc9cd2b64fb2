"""The options of `kind: compare`."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from wearout.analyses.kind import Options
from wearout.data.options import ONE_OR_MORE, Label, Labels, Section

WEIBULL, INVERSE_GAUSSIAN, TOTALS = "weibull", "inverse_gaussian", "weibull_totals"
_OF_TOTALS = ("shape", "sided", "order", "base", "power_at", "predict", "predict_from", "prior")
# Options that do nothing without another.
_NEEDS = {"base": "order", "predict_from": "predict", "prior": "predict"}


def _one_message(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    try:
        return validate(value)
    except ValidationError:
        raise ValueError(f'"{value}" should be a ratio above 0, or one for each group: {{B: 2}}.') from None


def _distinct(values: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(value for at, value in enumerate(values) if value not in values[:at])


Ratio = Annotated[float, Field(gt=0)]
Alternative = Annotated[Ratio | dict[Label, Ratio], WrapValidator(_one_message)]
Base = Literal["one_moment", "two_moment"]
_DISTINCT = AfterValidator(_distinct)


class Prior(Section):
    shape: float = Field(0.0, ge=0)
    scale: float = Field(0.0, ge=0)


class CompareOptions(Options):
    model: Literal["weibull", "inverse_gaussian", "weibull_totals"] = Field(
        "weibull", description="Only `weibull` takes suspensions, inspections and late entry."
    )
    reference: Label | None = Field(
        None,
        description="Set each group against this one alone. "
        "Default: every pair; for `weibull_totals`, the last group in alphabetical order.",
    )
    goodness_tests: bool | None = Field(
        None, description="Test each group's fit by simulation. Default: yes, but not with `by`."
    )
    shape: Annotated[float, Field(ge=0.1, le=100)] | None = Field(
        None, description="The known Weibull shape, which `weibull_totals` needs."
    )
    sided: Literal["two", "one"] = Field(
        "two", description="For `weibull_totals`: `one` looks only for lives longer than the reference's."
    )
    order: Annotated[int, Field(ge=0, le=100)] | None = Field(
        None, description="For `weibull_totals`: add the Laguerre series of this order beside the exact law."
    )
    base: Annotated[tuple[Base, ...], Field(min_length=1), ONE_OR_MORE, _DISTINCT] = Field(
        ("one_moment", "two_moment"),
        description="The series' gamma bases: with the Weibull's mean and shape, or its mean and variance.",
    )
    power_at: Annotated[tuple[Alternative, ...], ONE_OR_MORE, _DISTINCT] = Field(
        (0.5, 2.0),
        description="For `weibull_totals`: true ratios to the reference at which power is wanted. "
        "A number applies to each group in turn; `{A: 1.5, B: 2}` to several at once.",
    )
    predict: Annotated[int, Field(ge=1, le=1_000_000)] | None = Field(
        None, description="For `weibull_totals`: predict the total of this many further lifetimes."
    )
    predict_from: Labels = Field((), description="The groups that the prediction pools. Default: all.")
    prior: Prior | None = Field(
        None,
        description="`{shape, scale}` of an inverse gamma prior on the Weibull scale, for the prediction. "
        "Default: both 0, which is free of the time unit.",
    )

    @model_validator(mode="after")
    def _suit_the_model(self) -> Self:
        fields = type(self).model_fields
        given = [name for name in _OF_TOTALS if getattr(self, name) != fields[name].default]
        if self.model != TOTALS and given:
            raise ValueError(f'"{given[0]}" is an option of "model: {TOTALS}". Add that, or leave it out.')
        if self.model == TOTALS and self.shape is None:
            raise ValueError(
                f'{TOTALS} needs the known Weibull "shape". If it is not known, use "model: weibull".'
            )
        for name, needed in _NEEDS.items():
            if name in given and needed not in given:
                raise ValueError(f'"{name}" does nothing without "{needed}". Add that, or leave it out.')
        if self.model != TOTALS and (self.replicates + 1) * (1 - self.confidence) < 1 - 1e-9:
            raise ValueError(
                f"with {self.replicates} replicates no test could show a difference at this confidence. "
                f'Set "replicates" to {round(100 / (1 - self.confidence)) - 1} or so.'
            )
        return self

    @property
    def wants_goodness_tests(self) -> bool:
        return not self.by if self.goodness_tests is None else self.goodness_tests

    @property
    def series(self) -> tuple[tuple[int, str], ...]:
        """The order and base of each Laguerre series."""
        return () if self.order is None else tuple((self.order, base) for base in self.base)
