"""The options that say how to read a file. Imported on every run, so it needs only pydantic."""

import re
from datetime import date
from os import PathLike
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator, model_validator


def _listed(value: Any) -> Any:
    if hasattr(value, "tolist"):  # NumPy and pandas
        value = value.tolist()
    return list(value) if isinstance(value, list | tuple | range) else [value]


def _as_text(value: Any) -> Any:
    return str(value) if isinstance(value, bool | int | float | date | PathLike) else value


def _as_date(value: Any) -> Any:
    if not isinstance(value, str | int) or re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)):
        return value
    from wearout.data.cells.dates import moment

    days = {day.date() for order in ("dmy", "mdy") if (day := moment(str(value).casefold(), order))}
    if len(days) != 1:
        doubt = "could have the day or the month first" if days else "is not a date"
        raise ValueError(f'"{value}" {doubt}. Write it as 2024-01-31.')
    return days.pop()


# A single value stands for a list of one.
ONE_OR_MORE = BeforeValidator(_listed)
# Labels match whether written as numbers or as text.
Label = Annotated[str, BeforeValidator(_as_text)]
Labels = Annotated[tuple[Label, ...], ONE_OR_MORE]


def _entries(value: Any) -> Any:
    if isinstance(value, dict):
        return value.values()
    return value if isinstance(value, list | tuple) else [value]


class Section(BaseModel):
    """A mapping in config.yaml, in which an unknown name is a mistake."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @field_validator("*", mode="wrap")
    @classmethod
    def _yes_is_no_number(cls, given: Any, validate: Any) -> Any:
        """pydantic would take `shape: yes` for a shape of 1."""
        value = validate(given)
        for typed, read in zip(_entries(given), _entries(value), strict=False):
            if isinstance(typed, bool) and type(read) in (int, float):
                raise ValueError("takes a number, not yes or no.")
        return value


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
    as_of: Annotated[date, BeforeValidator(_as_date)] | None = Field(
        None, description="The date at which units without an `end` were still running."
    )
    return_ages: Literal["interval", "exact"] = Field(
        "interval",
        description="In a table of shipments and returns: whether a unit failed at some time in its month "
        "of return, or at that month's end.",
    )
    by: Labels = Field((), description="A column or columns: repeat the analysis for each group.")

    @property
    def install_base(self) -> tuple[str, ...]:
        """The paths and patterns that are read besides `data`."""
        return ()


class Survivors(Section):
    """One entry of `population`: units of one age, or an install base."""

    count: int | None = Field(None, ge=0, le=2**53)
    total: int | None = Field(None, ge=1, le=2**53)
    age: float | None = Field(None, gt=0)
    group: Label | None = None
    data: Labels = ()
    columns: dict[str, Label | None] = {}
    sheet: Label | None = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        given = {name for name, value in self if value not in (None, (), {})}
        is_counted = given - {"group"} in ({"count", "age"}, {"total", "age"})
        is_counted |= self.count == 0 and given <= {"count", "group"}
        if not is_counted and given - {"columns", "sheet"} != {"data"}:
            raise ValueError(
                "write {count: 950, age: 8000} for the survivors, {total: 1000, age: 8000} for all the "
                "units, or the name of a file that lists every unit."
            )
        return self


_ALSO_CALLED = {"survivors": "count", "size": "total", "time": "age", "file": "data"}


def _named_file(value: Any) -> Any:
    if isinstance(value, dict):
        renamed = {_ALSO_CALLED.get(name, name): entry for name, entry in value.items()}
        return renamed if len(renamed) == len(value) else value
    is_path = isinstance(value, PathLike) or (isinstance(value, str) and not value.isdecimal())
    return {"data": value} if is_path else {"count": value} if isinstance(value, str | int) else value


_Entry = Annotated[Survivors, BeforeValidator(_named_file, json_schema_input_type=Survivors | str)]


class PopulationOptions(ReadOptions):
    population: Annotated[tuple[_Entry, ...], ONE_OR_MORE] = Field(
        (),
        description="The survivors, where `data` lists only failures: `{count, age}`, `{total, age}`, "
        "or an install-base file that is joined on `id`.",
    )

    @model_validator(mode="after")
    def _has_one_population(self) -> Self:
        files = [entry for entry in self.population if entry.data]
        counted = [entry for entry in self.population if entry.count or entry.total]
        if files and len(files) < len(self.population):
            raise ValueError("population takes either counts or files. Keep one of the two.")
        if any((entry.columns, entry.sheet) != (files[0].columns, files[0].sheet) for entry in files):
            raise ValueError("the files of population must share their `columns` and `sheet`.")
        if any((entry.group is None) == bool(self.by) for entry in counted):
            raise ValueError("each entry of population needs a `group` with `by`, and takes none without.")
        return self

    @property
    def install_base(self) -> tuple[str, ...]:
        return tuple(pattern for entry in self.population for pattern in entry.data)
