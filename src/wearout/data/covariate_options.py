"""The options that say which columns are covariates. Imported on every run, so it needs only pydantic."""

from typing import Literal

from pydantic import Field

from wearout.data.options import Label, Labels, ReadOptions

ZERO_CELSIUS = 273.15


class CovariateOptions(ReadOptions):
    response: Label = Field(
        "time", description="The column that holds the life, or another positive response."
    )
    linear: Labels | None = Field(
        None,
        description="Columns that enter as straight lines or, if they hold text, as levels. "
        "Default without `smooth`: every spare column of numbers, or else the group.",
    )
    smooth: Labels = Field((), description="Columns that enter as cubic smoothing splines.")
    categorical: Labels = Field((), description="Columns whose numbers are labels, such as lots 1, 2 and 3.")
    transform: dict[Label, Literal["log", "inverse", "arrhenius"]] = Field(
        {}, description="`{column: log, inverse or arrhenius}`. `log` is a power law; `arrhenius` takes °C."
    )
    drop_incomplete: bool = Field(
        False, description="Leave out rows that lack a covariate, instead of stopping."
    )

    @property
    def covariates(self) -> tuple[str, ...]:
        """Those that the options name."""
        return tuple(dict.fromkeys((*(self.linear or ()), *self.smooth, *self.categorical, *self.transform)))

    @property
    def guesses_covariates(self) -> bool:
        return self.linear is None and not self.smooth


def refusal(transform: str | None, value: float) -> str:
    """Why the transform cannot take this value, or nothing."""
    if transform == "arrhenius" and value <= -ZERO_CELSIUS:
        return "is not above absolute zero, and `arrhenius` takes degrees Celsius"
    if transform in ("log", "inverse") and value <= 0:
        return f"is not above zero, as the transform `{transform}` needs"
    return ""
