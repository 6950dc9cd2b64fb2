"""The options that say how to read a file. Imported on every run, so it needs only pydantic."""

from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _as_text(value: Any) -> Any:
    return str(value) if isinstance(value, bool | int | float | date) else value


# A single value stands for a list of one.
ONE_OR_MORE = BeforeValidator(_listed)
# Labels match whether written as numbers or as text.
Label = Annotated[str, BeforeValidator(_as_text)]
Labels = Annotated[tuple[Label, ...], ONE_OR_MORE]


class Section(BaseModel):
    """A mapping in config.yaml, in which an unknown name is a mistake."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


class Statuses(Section):
    failed: Labels = ()
    suspended: Labels = ()
    left: Labels = ()
    interval: Labels = ()


class ReadOptions(Section):
    columns: dict[str, Label | None] = Field(
        {}, description="Your header for each column that is named otherwise, or `null` if there is none."
    )
    sheet: Label | None = Field(None, description="The workbook sheet to read.")
    where: dict[Label, Labels] = Field(
        {}, description="Keep only rows with these values: `{column: values}`."
    )
    statuses: Statuses | None = Field(
        None, description="Your own status words: `{failed: [...], suspended: [...]}`."
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(None, description="How to read 01/02/2024.")
    decimal: Literal["point", "comma"] | None = Field(
        None, description="The decimal mark, for a file that does not show what 1,234 or 1.234 means."
    )
    encoding: str | None = Field(
        None, description="The code page of text files that are not Unicode, such as `cp1251`."
    )
    as_of: date | None = Field(
        None, description="The date at which units without an `end` were still running."
    )
    by: Labels = Field((), description="A column or columns: repeat the analysis for each group.")
