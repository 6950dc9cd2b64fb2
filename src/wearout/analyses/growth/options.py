"""The options of `kind: growth`."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from wearout.analyses.kind import Options
from wearout.analyses.option_types import Positive
from wearout.data.options import ONE_OR_MORE, Label, Section


class GrowthRequirement(Section):
    mtbf: Positive | None = None
    ratio: Positive | None = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if (self.mtbf is None) == (self.ratio is None):
            raise ValueError("write either {mtbf: 200} or {ratio: 1.5}.")
        return self


def _two_systems(names: tuple[str, ...]) -> tuple[str, ...]:
    if len(names) != 2 or names[0] == names[1]:
        raise ValueError("name two different systems, such as [old, new] for new's MTBF over old's.")
    return names


class GrowthOptions(Options):
    truncation: Literal["auto", "failure", "time"] = Field(
        "auto",
        description="What ended the test. `auto`: a system's `end` row, or else its last failure. "
        "`failure` ignores `end` rows; `time` requires them.",
    )
    requirement: GrowthRequirement | None = Field(
        None,
        description="`{mtbf}` or `{ratio}`: the least acceptable value, which gets a test and a verdict.",
    )
    ratio: Annotated[tuple[Label, ...], ONE_OR_MORE, AfterValidator(_two_systems)] | None = Field(
        None, description="`[a, b]`: system b's MTBF over system a's."
    )
    pool: bool | None = Field(
        None,
        description="`true`: one fit to all the systems. `false`: one fit to each. Default: the pooled fit "
        "answers and each system's stands beside it; pooled alone with `by`; not pooled with `ratio`.",
    )
    times: Annotated[
        tuple[Positive, ...], ONE_OR_MORE, AfterValidator(lambda times: tuple(dict.fromkeys(times)))
    ] = Field(
        (),
        description="Ages at which the expected failures and the MTBF are wanted. "
        "Each is also taken as the length of a mission, for its reliability.",
    )
    goodness_tests: bool | None = Field(
        None, description="Simulate the p-values of the tests of fit. Default: yes, but not with `by`."
    )
    nonparametric: bool | None = Field(
        None, description="List the mean cumulative function. Default: yes, but not with `by`."
    )

    @model_validator(mode="before")
    @classmethod
    def _keeps_compared_systems_together(cls, given: Any) -> Any:
        """A ratio needs both systems in one group, and gives each its own rows in any case."""
        if not isinstance(given, dict) or not given.get("ratio") or "by" not in given:
            return given
        by = given["by"] if isinstance(given["by"], list | tuple) else [given["by"]]
        return given | {"by": [name for name in by if str(name).casefold() != "system"]}

    @model_validator(mode="after")
    def _has_systems_to_compare(self) -> Self:
        if self.required_ratio and not self.ratio:
            raise ValueError("a required ratio needs two systems to compare. Add, say, ratio: [old, new].")
        return self

    @property
    def required_mtbf(self) -> float | None:
        return self.requirement.mtbf if self.requirement else None

    @property
    def required_ratio(self) -> float | None:
        return self.requirement.ratio if self.requirement else None

    @property
    def fits_pools(self) -> bool:
        return not self.ratio if self.pool is None else self.pool

    @property
    def fits_systems(self) -> bool:
        return bool(self.ratio) or not (self.by if self.pool is None else self.pool)

    @property
    def simulation(self) -> tuple[int, int] | None:
        """Replicates and seed, where the tests of fit use them."""
        wanted = not self.by if self.goodness_tests is None else self.goodness_tests
        return (self.replicates, self.seed) if wanted else None

    @property
    def wants_nonparametric(self) -> bool:
        return not self.by if self.nonparametric is None else self.nonparametric
