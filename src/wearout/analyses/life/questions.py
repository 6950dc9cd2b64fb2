"""What `b_lives`, `times` and `requirement` ask, in every kind that takes them."""

from typing import TYPE_CHECKING, Self

from pydantic import model_validator

from wearout.analyses.option_types import Age, Fraction, Percent
from wearout.data.options import Section


class LifeRequirement(Section):
    b_life: Percent | None = None
    at_least: Age | None = None
    time: Age | None = None
    reliability: Fraction | None = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        given = {name for name, value in self if value is not None}
        if given not in ({"b_life", "at_least"}, {"time", "reliability"}):
            raise ValueError("write either {b_life: 10, at_least: 1500} or {time: 1500, reliability: 0.9}.")
        return self

    @property
    def quantity(self) -> tuple[str, float]:
        """The `quantity` and `at` of the results row that is judged."""
        return ("b_life", self.b_life) if self.b_life else ("reliability", self.time or 0.0)

    @property
    def threshold(self) -> float:
        return self.at_least or self.reliability or 0.0

    @property
    def age_and_share(self) -> tuple[float, float]:
        """Either form asks that so large a share survive to an age."""
        at = self.quantity[1]
        return (self.threshold, 1 - at / 100) if self.b_life else (at, self.threshold)


class LifeQuestions:
    # Each kind declares these options itself, in its own words.
    if TYPE_CHECKING:
        b_lives: tuple[float, ...]
        times: tuple[float, ...]
        requirement: LifeRequirement | None

    @property
    def lead(self) -> tuple[str, float]:
        """The `quantity` and `at` that the page leads with."""
        if self.requirement:
            return self.requirement.quantity
        if self.times and not self.b_lives:
            return ("reliability", self.times[0])
        return ("b_life", self.b_lives[0] if self.b_lives else 10.0)

    @property
    def asked_b_lives(self) -> tuple[float, ...]:
        return self._with_lead("b_life", self.b_lives)

    @property
    def asked_times(self) -> tuple[float, ...]:
        return self._with_lead("reliability", self.times)

    def _with_lead(self, quantity: str, listed: tuple[float, ...]) -> tuple[float, ...]:
        lead_quantity, at = self.lead
        return tuple(dict.fromkeys((*listed, at))) if quantity == lead_quantity else listed
