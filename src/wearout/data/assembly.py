"""The steps that every shape shares, from files to one table of records."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
from pandas.api.types import union_categoricals

from wearout.data.cells.labels import apply_where, labels, lookalike_warning, one_label
from wearout.data.cells.numerals import refuse_assumed_marks
from wearout.data.columns.headers import Shape
from wearout.data.columns.roles import Fields, assign_roles, check_mapping
from wearout.data.dataset import PLACE, Dataset, Reading, Source
from wearout.data.exports.latest_rows import latest_rows
from wearout.data.exports.repeats import find_repeats
from wearout.data.formats.loading import load
from wearout.data.options import ReadOptions
from wearout.data.shortcuts import are_distinct
from wearout.data.wording import counted, listed, place, row_error
from wearout.errors import InputError

# Gives a file's content columns. The index holds each record's position in the table, so a parser may
# leave rows out or make two records of one.
Parser = Callable[[Fields], pd.DataFrame]


def assemble(
    data: Sequence[Source] | pd.DataFrame, options: ReadOptions, shape: Shape, parse: Parser
) -> Dataset:
    return assemble_files(open_files(data, options, shape), parse)


def open_files(data: Sequence[Source] | pd.DataFrame, options: ReadOptions, shape: Shape) -> list[Fields]:
    tables = load(data, shape, options)
    if not tables:
        raise InputError("data: names no file. Give a file, a list of files or a glob that matches some.")
    check_mapping(tables, shape, options)
    return [Fields(table, shape, options, assign_roles(table, shape, options)) for table in tables]


def assemble_files(files: Sequence[Fields], parse: Parser) -> Dataset:
    tables, shape, options = [fields.table for fields in files], files[0].shape, files[0].options
    files, warnings = apply_where(files, options.where)
    filled = [fields for fields in files if len(fields.table.rows)]
    parts = _with_same_columns([_records(fields, parse) for fields in filled], filled, shape)
    if not any(map(len, parts)):
        cure = "Loosen `where`." if options.where else "Add rows of data under the headers."
        reasons = [
            note for fields in files[:1] for note in fields.origin.notes if note.startswith("Left out")
        ]
        names = listed(fields.origin.name for fields in files)
        raise InputError(" ".join([f"{names}: no rows to analyse.", *reasons, cure]))

    refuse_assumed_marks([fields.origin for fields in files])
    repeats, overlaps = find_repeats(filled, parts)
    records = _joined([part for at, part in enumerate(parts) if at not in repeats and len(part)])
    ids_differ = "id" in records and are_distinct(pa.array(records["id"]))
    records, doubts = (records, []) if ids_differ else latest_rows(records, filled)
    warnings += doubts
    for name, kind in sorted(zip(records, records.dtypes, strict=True), key=lambda pair: str(pair[0])):
        if isinstance(kind, pd.CategoricalDtype) and name not in ("file", "status"):
            warnings += lookalike_warning(kind.categories)
    origins = [fields.origin for fields in files]
    reading = Reading(
        files=tuple(f"{t.origin.name}: {t.origin.form}, {counted(len(t.rows), 'row')}" for t in tables),
        notes=_by_file([(origin.name, origin.notes) for origin in origins], name_all=False),
        warnings=(
            *overlaps,
            *_by_file([(origin.name, origin.warnings) for origin in origins], name_all=True),
            *_uneven_columns(filled, shape),
            *dict.fromkeys(warnings),
        ),
        unit=_common_unit(filled),
    )
    defaults = {name: value for name, value in shape.defaults.items() if isinstance(value, float)}
    return Dataset(_without_defaults(records, shape), reading, defaults, ids_differ)


def with_warnings(dataset: Dataset, warnings: Iterable[str]) -> Dataset:
    reading = dataset.reading
    return replace(dataset, reading=replace(reading, warnings=(*reading.warnings, *warnings)))


def place_of(records: pd.DataFrame) -> str:
    """The first record's file, and the rows of all the records that are in it."""
    file = records["file"].iloc[0]
    return place(file, records["row"][records["file"] == file].unique())


def _records(fields: Fields, parse: Parser) -> pd.DataFrame:
    rows = fields.table.rows
    by = [fields.named(name, "by") for name in fields.options.by]
    if all(column.is_numeric for column in by):
        content, group = parse(fields), labels(by, len(rows))
    else:
        # Encoding words is half the work in a fleet, and Arrow does it without holding up Python.
        with ThreadPoolExecutor(1) as helper:
            labelling = helper.submit(labels, by, len(rows))
            content, group = parse(fields), labelling.result()
    fields.describe()
    if not content.index.equals(pd.RangeIndex(len(rows))):
        group, rows = group[content.index].remove_unused_categories(), rows[content.index]
    columns = {name: values.array for name, values in content.items()}
    file = one_label(fields.origin.name, len(rows))
    return pd.DataFrame({"group": group, **columns, "file": file, "row": rows}, copy=False)


def _with_same_columns(
    parts: list[pd.DataFrame], files: Sequence[Fields], shape: Shape
) -> list[pd.DataFrame]:
    owners = {name: fields for fields, part in zip(files, parts, strict=True) for name in part}
    for fields, part in zip(files, parts, strict=True):
        for name in owners.keys() - set(part):
            if name not in shape.defaults:
                raise InputError(
                    f"{fields.origin.name}: has no {name} column, but {owners[name].origin.name} has. "
                    "Add one, or analyse the files apart."
                )
            part[name] = shape.defaults[name]
    order = [name for name in owners if name not in (*shape.defaults, *PLACE)]
    order += [name for name in shape.defaults if name in owners]
    order += PLACE
    return [part if list(part) == order else part[order] for part in parts]


def _joined(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    if len(parts) == 1:
        return parts[0]
    columns = {}
    for name, first in parts[0].items():
        pieces = [part[name] for part in parts]
        if not isinstance(first.dtype, pd.CategoricalDtype):
            columns[name] = pd.concat(pieces, ignore_index=True)
        else:
            # Fixed categories, such as the statuses, keep their order.
            differ = not all(piece.cat.categories.equals(first.cat.categories) for piece in pieces)
            columns[name] = union_categoricals(pieces, sort_categories=differ)
    return pd.DataFrame(columns, copy=False)


def _without_defaults(records: pd.DataFrame, shape: Shape) -> pd.DataFrame:
    """A column of nothing but its default says no more than no column, and must give the same records."""
    idle = [
        name
        for name, default in shape.defaults.items()
        if name in records and (records[name].isna() | (records[name] == default)).all()
    ]
    return records.drop(columns=idle) if idle else records


def _by_file(remarks: Sequence[tuple[str, list[str]]], *, name_all: bool) -> tuple[str, ...]:
    """Each remark once, with the files that it is about."""
    names: dict[str, list[str]] = {}
    for name, texts in remarks:
        for text in dict.fromkeys(texts):
            names.setdefault(text, []).append(name)
    return tuple(
        f"{listed(about)}: {text}" if name_all or len(about) < len(remarks) else text
        for text, about in names.items()
    )


def _uneven_columns(files: Sequence[Fields], shape: Shape) -> list[str]:
    """A column that only some files have may have been lost in an export."""
    interchangeable = {name for need in shape.needs for name in need}
    files = [fields for fields in files if fields.shape is shape]
    warnings = []
    for role in shape.roles:
        lacking = [fields.origin.name for fields in files if not fields.tells(role.name)]
        if role.decisive and role.name not in interchangeable and 0 < len(lacking) < len(files):
            warnings.append(f"{listed(lacking)}: There is no {role.name} column, as there is in other files.")
    return warnings


def _common_unit(files: Sequence[Fields]) -> str | None:
    units = {fields.unit: fields.origin.name for fields in files if fields.unit}
    if len(units) > 1:
        mixed = listed(f"{name} is in {unit}" for unit, name in units.items())
        raise InputError(f"{mixed}. Convert the files to one unit, and say so in their headers.")
    return next(iter(units), None)


def refuse_records(records: pd.DataFrame, wrong: np.ndarray | pd.Series, problem: str) -> None:
    """Raise for a fault that shows only once the files are joined."""
    if wrong.any():
        faulty = records[wrong]
        file = faulty["file"].iloc[0]
        raise row_error(file, faulty["row"][faulty["file"] == file].unique(), problem)
