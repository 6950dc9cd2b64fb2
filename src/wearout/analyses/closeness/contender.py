"""How the options describe a variable: a failure, a record, an estimator or a weighted life."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wearout.data.options import ONE_OR_MORE, Label, Section

POWERS = ("alpha", "beta", "gamma", "delta")
MOST_UNITS = 100_000
MOST_PROGRESSIVE_UNITS = 500

Units = Annotated[int, Field(ge=1, le=MOST_UNITS)]
Count = Annotated[int, Field(ge=1, le=1000)]
Power = Annotated[float, Field(gt=0, le=10_000)]
Removals = Annotated[tuple[Annotated[int, Field(ge=0)], ...], Field(min_length=1), ONE_OR_MORE]

# Each form, and the entries that may go with it.
_FORMS = {
    "rank": {"of", "removed"},
    "median_of": set(),
    "upper_record": {"k"},
    "lower_record": {"k"},
    "current_upper": set(),
    "current_lower": set(),
    "mean_of": set(),
    "estimator": {"of"},
    "weights": {*POWERS, "fit"},
}


def check_removals(removed: tuple[int, ...], units: int | None, name: str) -> None:
    total = len(removed) + sum(removed)
    if units not in (None, total):
        raise ValueError(
            f'"removed" has {len(removed)} failures and {sum(removed)} withdrawals, which make {total} '
            f'units, but "{name}" is {units}. Its last entry counts the units left when the test stops.'
        )
    if total > MOST_PROGRESSIVE_UNITS:
        raise ValueError(f'"removed" makes a test of {total} units. The most is {MOST_PROGRESSIVE_UNITS}.')


class Contender(Section):
    rank: Units | None = None
    of: Units | None = None
    removed: Removals | None = None
    median_of: Units | None = None
    upper_record: Count | None = None
    lower_record: Count | None = None
    k: Count | None = None
    current_upper: Annotated[int, Field(ge=1, le=100)] | None = None
    current_lower: Annotated[int, Field(ge=1, le=100)] | None = None
    mean_of: Count | None = None
    estimator: Literal["mle", "median_unbiased", "least_mse"] | None = None
    alpha: Power | None = None
    beta: Power | None = None
    gamma: Power | None = None
    delta: Power | None = None
    fit: Annotated[tuple[Literal["alpha", "beta", "gamma", "delta"], ...], ONE_OR_MORE] | None = None
    # Where the data hold values of this variable.
    group: Label | None = None
    values: Literal["all", "records", "extremes"] | None = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        given = {name for name, value in self if value is not None} - {"group", "values"}
        if strays := sorted(given - _FORMS[self.form] - {self.form}):
            raise ValueError(
                f'"{strays[0]}" does not go with the rest. Write one of {{rank: 2, of: 20}}, '
                "{upper_record: 3, k: 1}, {lower_record: 3, k: 1} or {alpha, beta, gamma, delta}."
            )
        if self.form in ("rank", "estimator") and not (self.of or self.removed):
            raise ValueError('"of" is missing. Give the number of units on test.')
        if self.removed:
            check_removals(self.removed, self.of, "of")
        if self.rank and self.rank > self.failures:
            raise ValueError(f'"rank" is {self.rank}, but the test has only {self.failures} failures.')
        return self

    @model_validator(mode="after")
    def _has_a_law(self) -> Self:
        alpha, beta, gamma, delta = self.powers
        for names, total in (('"alpha" and "delta"', alpha + delta), ('"beta" and "gamma"', beta + gamma)):
            if total <= 1:
                raise ValueError(f"{names} must add up to more than 1, or the weight's integral diverges.")
        for name in self.fit or ():
            if getattr(self, name) is not None:
                raise ValueError(f'"{name}" is both given and named in "fit". Leave one out.')
        if self.group is not None and self.values in ("records", "extremes"):
            raise ValueError(f'the {self.values} come from the rows of "extract". Name the "group" there.')
        if self.estimator and self.is_observed:
            raise ValueError('an estimator has no values in the data. Leave out "group" and "values".')
        return self

    @property
    def form(self) -> str:
        return next((form for form in _FORMS if getattr(self, form, None)), "weights")

    @property
    def powers(self) -> tuple[float, ...]:
        return tuple(getattr(self, name) or 1.0 for name in POWERS)

    @property
    def is_observed(self) -> bool:
        return bool(self.fit or self.values or self.group is not None)

    @property
    def is_even_median(self) -> bool:
        """If so, it is no failure but the mean of two."""
        return bool(self.median_of and self.median_of % 2 == 0)

    @property
    def units(self) -> int:
        return self.of or self.median_of or self.mean_of or self.failures + sum(self.removed or ())

    @property
    def failures(self) -> int:
        return len(self.removed) if self.removed else self.of or self.median_of or 0

    @property
    def withdrawals(self) -> tuple[int, ...]:
        """Empty for a test that runs every unit to failure."""
        return self.removed if self.removed and any(self.removed) else ()

    @property
    def number(self) -> int:
        """Its place in its sequence of failures or records."""
        middle = (self.median_of + 1) // 2 if self.median_of else 0
        record = self.upper_record or self.lower_record or self.current_upper or self.current_lower
        return self.rank or record or middle

    @property
    def sample(self) -> tuple[object, ...] | None:
        """Equal for two that can come from one sample."""
        match self.form:
            case "rank" | "median_of":
                return ("failures", self.units, self.withdrawals)
            case "upper_record" | "lower_record":
                return (self.form, self.k or 1)
            case "current_upper" | "current_lower":
                return ("current", self.number)
            case "estimator":
                return ("estimator", self.units)
        return None

    @property
    def role_in_sample(self) -> tuple[object, ...]:
        return (self.number, self.estimator, bool(self.current_upper), self.is_even_median)
