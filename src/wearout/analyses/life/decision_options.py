"""The options of `kind: life` that ask for a decision."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from wearout.data.options import Section

DEFAULT_PERIODS, MOST_PERIODS = 4, 360
# Beyond this the planned cost is lost in rounding.
MOST_COST_RATIO = 1e12

Amount = Annotated[float, Field(gt=0)]


class Costs(Section):
    planned: Amount
    unplanned: Amount

    @model_validator(mode="after")
    def _are_comparable(self) -> Self:
        if self.unplanned > MOST_COST_RATIO * self.planned:
            raise ValueError("the unplanned cost is over 10¹² times the planned. Give both in one currency.")
        return self

    @property
    def ratio(self) -> float:
        return self.planned / self.unplanned


class DecisionOptions(Section):
    horizon: Amount | None = Field(
        None, description="Forecast the failures while each survivor gains this much age, in the data's unit."
    )
    usage: Amount | None = Field(
        None, description="The age that a unit gains in a month. It divides `horizon` into months."
    )
    periods: Annotated[int, Field(ge=1, le=MOST_PERIODS)] | None = Field(
        None, description=f"Without `usage`, the equal parts of `horizon`. Default: {DEFAULT_PERIODS}."
    )
    costs: Costs | None = Field(
        None,
        description="`{planned, unplanned}`: the whole cost of replacing a unit before it fails, and after. "
        "Gives the replacement age of least cost.",
    )

    @model_validator(mode="after")
    def _divides_a_horizon(self) -> Self:
        for name in ("usage", "periods"):
            if getattr(self, name) and not self.horizon:
                raise ValueError(
                    f'"{name}" divides a forecast. Add "horizon", the further age to look ahead.'
                )
        if self.usage and self.periods:
            raise ValueError('"usage" and "periods" both divide the horizon. Keep one of the two.')
        if self.horizon and self.usage and self.horizon > MOST_PERIODS * self.usage:
            raise ValueError(
                f'"horizon" is {self.horizon / self.usage:,.0f} months at this "usage", and the most is '
                f"{MOST_PERIODS}. Give both in the data's unit: usage is the age gained in a month."
            )
        return self

    @property
    def period_ends(self) -> tuple[float, ...]:
        """The further age at which each period ends. Empty without a horizon."""
        if not self.horizon:
            return ()
        length = self.usage or self.horizon / (self.periods or DEFAULT_PERIODS)
        # Rounding must not leave a sliver of a period at the end.
        count = math.ceil(self.horizon / length * (1 - 1e-9))
        return (*(length * period for period in range(1, count)), self.horizon)
