"""What `b_lives`, `times` and `requirement` ask, in every kind that takes them."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wearout.analyses.life.options import LifeRequirement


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
