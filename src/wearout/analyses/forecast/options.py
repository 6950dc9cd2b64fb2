"""The options of `kind: forecast`."""

from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, Field, model_validator

from wearout.analyses.kind import Options
from wearout.data.options import ONE_OR_MORE, Label

ModelName = Literal["ecfgm", "gm", "exgm", "cfgm", "fagm", "fagmo", "pfagm", "naive", "drift", "holt"]
# Three parameters and the first value leave a grey model nothing to check itself against in fewer.
GREY_LEAST_PERIODS = 5


def _each_once(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


class ForecastOptions(Options):
    unit: Label | None = Field(None, description="The unit of the values, for the report's words.")
    horizon: int = Field(3, ge=1, le=400, description="How many periods past the last to forecast.")
    holdout: int = Field(
        0,
        ge=0,
        le=400,
        description="Fit without this many last periods, and score the models on them. "
        "The forecasts continue the same fits.",
    )
    models: Annotated[tuple[ModelName, ...], ONE_OR_MORE, AfterValidator(_each_once)] = Field(
        get_args(ModelName),
        min_length=1,
        description="The models that forecast. Naive, drift and Holt are back-tested even if left out.",
    )
    order: float | None = Field(
        None, gt=0, le=10, description="The order of every fractional model. Default: each searches its own."
    )
    order_step: float = Field(0.01, ge=0.0001, le=1, description="The step of the search for the order.")
    max_order: float = Field(1.0, gt=0, le=10, description="The highest order searched.")
    min_training: int = Field(
        GREY_LEAST_PERIODS,
        ge=GREY_LEAST_PERIODS,
        description="The fewest periods that the back-test fits to.",
    )
    details: bool | None = Field(
        None,
        description="Give rows for each fitted period and each order searched. "
        "Default: yes, but not with `by`.",
    )

    @model_validator(mode="after")
    def _has_orders_to_search(self) -> Self:
        if self.max_order < self.order_step:
            raise ValueError('"max_order" is below "order_step", which leaves no order to try. Raise it.')
        return self

    @property
    def wants_details(self) -> bool:
        return not self.by if self.details is None else self.details
