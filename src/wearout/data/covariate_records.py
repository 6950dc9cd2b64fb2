"""Lifetimes with the conditions that each unit ran under.

The records are those of `lifetime_records`, with a column for each covariate: finite numbers, or categories.
Its name is the covariate's after PREFIX, so that no header can take the place of another column.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from wearout.data import lifetime_records
from wearout.data.assembly import assemble
from wearout.data.cells.cell_units import cell_unit
from wearout.data.cells.labels import labels
from wearout.data.cells.numerals import numbers
from wearout.data.columns.headers import Shape, base_words, find_header, plain_words, role_words
from wearout.data.columns.roles import Fields
from wearout.data.columns.shapes import LIFETIMES
from wearout.data.covariate_options import CovariateOptions, refusal
from wearout.data.dataset import Dataset, Source
from wearout.data.formats.table import Column, matching
from wearout.data.wording import all_quoted, quoted
from wearout.errors import InputError

# It sorts after "id", so that a shard keeps units that differ only in their ids together.
PREFIX = "x:"
_FEW_LEVELS, MOST_LEVELS = 20, 100
_NUMERAL = r"^[+\-−]?[\d.,'’ ]*\d[\d.,'’ ]*([eE][+-]?\d+)?$"
_NAMES_THE_UNIT = r"^(serial|specimen|sample|replicate|rep|unit|index|row|unnamed \d+)$|\b(id|no|nr|number)$"
_NOT_CELSIUS = r"\b(k|kelvins?|f|deg ?f|fahrenheit)$"


def recognises(source: Source) -> bool:
    """Never: further columns do not say that the question is a regression."""
    return False


def read(data: Sequence[Source] | pd.DataFrame, options: CovariateOptions) -> Dataset:
    if isinstance(data, pd.DataFrame):
        options = _with_categories_of(data, options)
    shape, options = _without_claims_on_covariates(options)
    dataset = assemble(data, options, shape, partial(_parse, options=options, seen=[]))
    return lifetime_records.with_doubts(dataset, options)


def covariates_of(records: pd.DataFrame) -> dict[str, pd.Series]:
    return {name.removeprefix(PREFIX): records[name] for name in records.columns if name.startswith(PREFIX)}


def _with_categories_of(frame: pd.DataFrame, options: CovariateOptions) -> CovariateOptions:
    """A pandas category is a set of levels, even if they are numbers."""
    headers = [str(name) for name, kind in frame.dtypes.items() if isinstance(kind, pd.CategoricalDtype)]
    typed = [
        name for name in options.linear or () if find_header(name, headers) and name not in options.transform
    ]
    return options.model_copy(update={"categorical": (*options.categorical, *typed)})


def _without_claims_on_covariates(options: CovariateOptions) -> tuple[Shape, CovariateOptions]:
    """A covariate called "frequency" is no count, and one called "age" is not the time."""
    named = {base_words(name) for name in options.covariates}
    spared = f"(?!({'|'.join(map(re.escape, sorted(named)))})$)" if named else ""
    roles = tuple(
        replace(role, synonyms=f"{spared}({role.synonyms})") if role.synonyms else role
        for role in LIFETIMES.roles
    )
    columns: dict[str, str | None] = {role.name: None for role in roles if plain_words(role.name) in named}
    columns |= options.columns
    if options.response != "time":
        columns["time"] = options.response
    return replace(LIFETIMES, roles=roles), options.model_copy(update={"columns": columns})


def _parse(
    fields: Fields, options: CovariateOptions, seen: list[tuple[str, dict[str, bool]]]
) -> pd.DataFrame:
    # Taken first, so that the search for a status does not consider them.
    columns = {name: _named(fields, name) for name in options.covariates}
    records = lifetime_records.parse(fields)
    if options.guesses_covariates:
        columns |= _guessed(fields, has_others=bool(columns))
    _refuse_other_uses(fields, columns)
    _warn_of_frequency(fields)

    is_kept = np.bincount(records.index, minlength=len(fields.table.rows)) > 0
    values = {name: _values(name, column, options) for name, column in sorted(columns.items())}
    for name, found in values.items():
        is_missing = np.asarray(pd.isna(found)) & is_kept
        if options.drop_incomplete:
            fields.origin.note_left_out(fields.table.rows[is_missing], f"no value of {quoted(name)}")
            is_kept &= ~is_missing
        else:
            columns[name].refuse(
                is_missing,
                "the covariate has no value. Fill it in, or skip such rows with `drop_incomplete: true`.",
            )
    seen.append((fields.origin.name, {name: found.dtype == float for name, found in values.items()}))
    _refuse_unlike_files(*seen[0], *seen[-1])
    records = records if is_kept.all() else records[is_kept[records.index]]
    return records.assign(**{PREFIX + name: found[records.index] for name, found in values.items()})


def _named(fields: Fields, name: str) -> Column:
    """A header goes before a role: where `response` names another column, "time" may be a covariate."""
    if len(found := find_header(name, fields.table.headers)) == 1:
        column = fields.table.columns[found[0]]
    else:
        options = fields.options.model_dump(include={"linear", "smooth", "categorical", "transform"})
        column = fields.named(
            name, next((key for key, names in options.items() if name in (names or ())), "")
        )
    position = fields.table.columns.index(column)
    if fields.used.get(position, "`").startswith("`"):
        fields.used[position] = "a covariate"
    return column


def _warn_of_frequency(fields: Fields) -> None:
    if "count" in fields and "count" not in fields.options.columns:
        header = fields["count"].header
        if "freq" in base_words(header):
            fields.origin.warnings.append(
                f"Column {quoted(header)} was read as the number of units on each row. If it is a condition "
                "of the test, name it under `linear` or add `columns: {count: null}`. If it is that number, "
                f"add `columns: {{count: {quoted(header)}}}`."
            )


def _guessed(fields: Fields, *, has_others: bool) -> dict[str, Column]:
    """Spare columns of numbers, or else the group. Other text may be a remark on the failure."""
    free = {
        at: of for at, of in enumerate(fields.table.columns) if fields.used.get(at, "`where`") == "`where`"
    }
    spare = {
        at: column
        for at, column in free.items()
        if at not in fields.positions.values() and _holds_numbers(column) and _may_be_a_condition(column)
    }
    if not spare and not has_others and fields.positions.get("group") in free:
        spare = {fields.positions["group"]: free[fields.positions["group"]]}
    if not spare and not has_others:
        raise InputError(
            f"{fields.origin.name}: no column among {all_quoted(fields.table.headers)} is plainly a "
            "covariate. Name those that may drive life with `linear: [...]`, or use `kind: life`."
        )
    return {column.header: _named(fields, column.header) for column in spare.values()}


def _may_be_a_condition(column: Column) -> bool:
    words, hints = role_words(column.header), [role.hints for role in LIFETIMES.roles if role.hints]
    if not words or any(re.search(hint, words) for hint in (*hints, _NAMES_THE_UNIT)):
        return False
    try:
        values = numbers(column)
    except InputError as error:
        raise InputError(f"{error} If it is no covariate, name those that are with `linear`.") from None
    span = np.fmax.reduce(values) - np.fmin.reduce(values)
    numbers_the_rows = span == len(values) - 1 > 1 and (np.diff(np.sort(values)) == 1).all()
    return span > 0 and not numbers_the_rows


def _holds_numbers(column: Column) -> bool:
    """Judged by most cells, so that one slip of the pen does not turn measurements into labels."""
    if column.is_numeric or cell_unit(column):
        return True
    codes, words = column.distinct
    cells = np.bincount(codes, minlength=len(words)) * ~column.missing_words()
    return bool(2 * cells[matching(words, _NUMERAL)].sum() > cells.sum())


def _values(name: str, column: Column, options: CovariateOptions) -> np.ndarray | pd.Categorical:
    transform = options.transform.get(name)
    is_measured = transform or name in options.smooth
    if not is_measured and (name in options.categorical or not _holds_numbers(column)):
        return _levels(column, is_asked_for=name in options.categorical)
    try:
        values = numbers(column)
    except InputError as error:
        if is_measured:
            raise
        raise InputError(f"{error} If the column holds labels, list it under `categorical`.") from None
    column.refuse(np.isinf(values), "{cell} is not a finite number. Correct it, or delete the row.")
    least = np.fmin.reduce(values, initial=np.inf)
    if problem := refusal(transform, least):
        column.refuse(values == least, f"{{cell}} {problem}. Correct it, or drop the transform.")
    if transform == "arrhenius" and re.search(_NOT_CELSIUS, plain_words(cell_unit(column) or column.header)):
        raise InputError(
            f"{column.origin.name}: column {quoted(column.header)} seems not to be in degrees Celsius, which "
            "`arrhenius` takes. Convert it, and say so in its header."
        )
    return values


def _levels(column: Column, *, is_asked_for: bool) -> pd.Categorical:
    levels = labels([column], len(column.rows))
    # "None" and "-" are levels where a part has no coating.
    levels[column.equal_to("", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null")] = np.nan
    levels = levels.remove_unused_categories()
    if len(levels.categories) > MOST_LEVELS:
        raise InputError(
            f"{column.origin.name}: column {quoted(column.header)} has {len(levels.categories):,} different "
            f"labels, and a covariate may have {MOST_LEVELS}. Give numbers, merge labels, or use `by`."
        )
    if not is_asked_for and len(levels.categories) > max(_FEW_LEVELS, len(levels) / 2):
        raise InputError(
            f"{column.origin.name}: column {quoted(column.header)} has {len(levels.categories)} different "
            f"labels in {len(levels)} rows, and each would get a factor of its own. If they are dates, give "
            "days or years as numbers. If they are levels, list the column under `categorical`."
        )
    return levels


def _refuse_other_uses(fields: Fields, columns: dict[str, Column]) -> None:
    for name, column in columns.items():
        position = fields.table.columns.index(column)
        if any(column is fields.named(by, "by") for by in fields.options.by):
            problem = "is constant within each group of `by`, so it cannot be a covariate too"
        elif fields.used[position] != "a covariate":
            problem = f"is the {fields.used[position]} column, so it cannot be a covariate too"
        elif sum(other is column for other in columns.values()) > 1:
            problem = "is named in two spellings"
        else:
            continue
        raise InputError(f"{fields.origin.name}: {quoted(name)} {problem}. Name it only once.")


def _refuse_unlike_files(first: str, expected: dict[str, bool], file: str, found: dict[str, bool]) -> None:
    if unshared := sorted(expected.keys() ^ found.keys()):
        raise InputError(
            f"{first} and {file} do not both show {all_quoted(unshared)} to be a covariate. "
            "Name the covariates with `linear: [...]`."
        )
    if unlike := [name for name in expected if expected[name] != found[name]]:
        raise InputError(
            f"{first} and {file}: {all_quoted(unlike)} holds numbers in one and text in the other. "
            "Correct it, or list it under `categorical`."
        )
