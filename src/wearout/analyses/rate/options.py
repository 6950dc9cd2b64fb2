"""The options of `kind: rate`."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from wearout.analyses.kind import Options
from wearout.analyses.option_types import Positive
from wearout.data.options import ONE_OR_MORE, Section

ESTIMATE = "estimate"


def _one_message(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    try:
        return validate(value)
    except ValidationError:
        raise ValueError(f'"{value}" should be a number above 0, or the word estimate.') from None


class RateRequirement(Section):
    mtbf: Positive


class RateOptions(Options):
    stopped: Literal["time", "failure"] | None = Field(
        None,
        description="Whether the exposure was fixed (`time`) or each record ends at a `failure`. "
        "Default: `time`, unless a `shape` other than 1 calls for `failure`.",
    )
    shape: Annotated[Positive | Literal["estimate"], WrapValidator(_one_message)] = Field(
        1.0, description="The gamma shape of one life: 1 is a constant failure rate."
    )
    rate: Positive | None = Field(
        None,
        description="A rate to test, two-sided, in failures per unit of exposure. "
        "With a `shape` other than 1 it is the gamma rate, shape / MTBF.",
    )
    power_at: Annotated[tuple[Positive, ...], ONE_OR_MORE] = Field(
        (0.5, 0.75, 1.5, 2.0), description="Multiples of `rate` at which the test's power is wanted."
    )
    requirement: RateRequirement | None = Field(None, description="`{mtbf}`: gets a verdict.")
    goodness_tests: bool | None = Field(
        None,
        description="Simulate the test of equal rates where failures are few. "
        "Default: yes, but not with `by`.",
    )

    @model_validator(mode="after")
    def _shape_suits_stopping(self) -> Self:
        if self.stopped == "time" and self.shape != 1:
            raise ValueError(
                'a "shape" other than 1 needs records that each end at a failure. If they do, write '
                '"stopped: failure". If the exposure was fixed, leave "shape" out.'
            )
        return self

    @property
    def stopped_at_failure(self) -> bool:
        return self.stopped == "failure" or self.shape != 1

    @property
    def infers_stopping(self) -> bool:
        """Whether only the shape says that the records end at failures."""
        return self.stopped is None and self.stopped_at_failure

    @property
    def lists_labels(self) -> bool:
        """Whether the file's own groups get rows. With `by`, the results' `group` column is taken."""
        return not self.by

    @property
    def simulation(self) -> tuple[int, int] | None:
        """Replicates and seed, where the test of equal rates may use them."""
        wanted = not self.by if self.goodness_tests is None else self.goodness_tests
        return (self.replicates, self.seed) if wanted else None
