"""The options of `kind: stress_strength`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from wearout.analyses.kind import Options
from wearout.analyses.option_types import Coefficients, FamilyName
from wearout.data.options import Label, Section
from wearout.distributions.coefficients import check_coefficients_suit

# Fitted beside the chosen family, to show how much the answer owes to the form of its tails.
OTHER_FAMILIES = ("weibull", "lognormal", "normal", "gamma")


class SideCoefficients(Section):
    stress: Coefficients
    strength: Coefficients


class StrengthRequirement(Section):
    reliability: Annotated[float, Field(gt=0, lt=1)]


class StressStrengthOptions(Options):
    unit: Label | None = Field(None, description="The unit of stress and strength, for the report's words.")
    stress: Label = Field("stress", description="The label, in the group column, of the stresses.")
    strength: Label = Field("strength", description="The label of the strengths.")
    family: FamilyName = Field("weibull", description="The distribution that is fitted to each of the two.")
    coefficients: SideCoefficients | None = Field(
        None, description="For the family `bmoppe`, each side's constants a₀, a₁, …. They depend on the unit."
    )
    requirement: StrengthRequirement | None = Field(
        None, description="`{reliability}`, the least chance that strength exceeds stress: gets a verdict."
    )
    goodness_tests: bool | None = Field(
        None, description="Run the simulated goodness-of-fit tests. Default: yes, but not with `by`."
    )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.stress == self.strength:
            raise ValueError(f'"stress" and "strength" both name the group "{self.stress}". Change one.')
        check_coefficients_suit(
            [self.family], given=bool(self.coefficients), example="{stress: [1, 1], strength: [0, 0.1, 1]}"
        )
        return self

    @property
    def fitted_families(self) -> tuple[str, ...]:
        """The first gives the answer."""
        return tuple(dict.fromkeys((self.family, *(() if self.by else OTHER_FAMILIES))))

    @property
    def wants_goodness_tests(self) -> bool:
        return not self.by if self.goodness_tests is None else self.goodness_tests
