"""A list of failures joined on `id` to a list of all units. Those that did not fail are the survivors."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wearout.data import lifetime_records
from wearout.data.assembly import assemble_files, open_files
from wearout.data.cells.dates import dates
from wearout.data.cells.modes import with_modes
from wearout.data.cells.statuses import SUSPENDED
from wearout.data.columns.headers import base_words, find_header, unit_of
from wearout.data.columns.lifetime_headers import BARE_END
from wearout.data.columns.roles import Fields, assign_roles
from wearout.data.columns.shapes import LIFETIMES
from wearout.data.dataset import Dataset, Files
from wearout.data.formats.loading import load
from wearout.data.formats.table import Column, matching
from wearout.data.options import PopulationOptions
from wearout.data.wording import FRAME, all_quoted, named_rows, quoted
from wearout.errors import InputError, did_you_mean

_ROLES = tuple(replace(role, decisive=True) if role.name == "id" else role for role in LIFETIMES.roles)
# The date on which a unit entered service may stand in the install base alone.
_FAILURES = replace(LIFETIMES, roles=_ROLES, needs=(("time",), ("start", "end"), ("end",)))
_OF_A_SURVIVOR = ("time", "start", "end", "entry", "count", "id")
_BASE = replace(
    LIFETIMES,
    name="install bases",
    roles=tuple(role for role in _ROLES if role.name in _OF_A_SURVIVOR),
    needs=(("time",), ("start",)),
)


def read_joined(data: Files, options: PopulationOptions, install_base: Files) -> Dataset:
    failures = open_files(data, options, _FAILURES)
    bases = _open_bases(install_base, options, by_dates=all("time" not in fields for fields in failures))
    for fields in (*failures, *bases):
        if "id" not in fields:
            cure = _own("id") if _is_base(fields) else "`columns: {id: ...}`"
            raise InputError(
                f"{fields.origin.name}: `population` is joined on id, but no column is recognised as that "
                f"among {all_quoted(fields.table.headers)}. Say which it is with {cure}."
            )
    known, listed = (_ids(files) for files in (bases, failures))
    failures = [_completed(fields, bases, known) for fields in failures]
    _doubt_units([*failures, *bases])
    return assemble_files([*failures, *(_survivors(fields, listed) for fields in bases)], _parse)


def _is_base(fields: Fields) -> bool:
    return fields.shape.name == _BASE.name


def _parse(fields: Fields) -> pd.DataFrame:
    return with_modes(fields, lifetime_records.parse(fields, given=SUSPENDED if _is_base(fields) else None))


def _own(role: str) -> str:
    return f"`population: {{data: ..., columns: {{{role}: ...}}}}`"


def _open_bases(files: Files, options: PopulationOptions, *, by_dates: bool) -> list[Fields]:
    entry, known = options.population[0], [*_OF_A_SURVIVOR, *options.by, *options.where]
    for name in entry.columns.keys() - set(known):
        raise InputError(f"population: has no column {quoted(name)}. {did_you_mean(name, known)}")
    shared = {name: header for name, header in options.columns.items() if name in known and header}
    shape = replace(_BASE, needs=_BASE.needs[::-1]) if by_dates else _BASE
    own = options.model_copy(update={"columns": shared | entry.columns, "sheet": entry.sheet})
    bases = []
    for table in load(files, shape, own):
        table.origin.name = "population" if table.origin.name == FRAME else table.origin.name
        # The analysis's own `columns` hold here too, as far as the headers are the same.
        columns = {name: header for name, header in shared.items() if find_header(header, table.headers)}
        seen = own.model_copy(update={"columns": columns | entry.columns})
        try:
            positions = assign_roles(table, shape, seen)
        except InputError as error:
            raise InputError(f"{error} For an install base, `columns` goes under `population`.") from None
        if "suspension_date" in positions:
            positions["end"] = positions["suspension_date"]
        # Here "Failed" may well hold yes and no.
        end = base_words(table.headers[positions["end"]]) if "end" in positions else ""
        if re.fullmatch(BARE_END, end) and "end" not in seen.columns:
            del positions["end"]
        positions = {role: at for role, at in positions.items() if role in _OF_A_SURVIVOR}
        bases.append(_with_typed_dates(Fields(table, shape, seen, positions)))
    return bases


def _with_typed_dates(base: Fields) -> Fields:
    """The whole file settles the order of day and month, which its failures or its survivors may not."""
    roles = [role for role in ("start", "end") if role in base and "start" in base]
    columns = list(base.table.columns)
    for role, moments in zip(
        roles, dates([base[role] for role in roles], base.options.date_order), strict=True
    ):
        columns[base.positions[role]] = replace(base[role], cells=pa.chunked_array([moments]), stored=None)
    return replace(base, table=replace(base.table, columns=tuple(columns)))


def _ids(files: Sequence[Fields]) -> pa.Array:
    return pa.concat_arrays([fields["id"].as_text() for fields in files])


def _completed(fields: Fields, bases: Sequence[Fields], known: pa.Array) -> Fields:
    """The failures, with the start dates and labels that only the install base has."""
    ids = fields["id"]
    ids.refuse(ids.blank(), "without an id the unit cannot be found in `population`. Fill it in.")
    # Searched from the end, so that a unit's last row in the install base speaks for it.
    found = pc.index_in(ids.as_text(), known[::-1]).fill_null(-1).to_numpy()
    places, is_unknown = len(known) - 1 - found, found < 0

    wanted: dict[str, pa.Array] = {}
    if "time" not in fields and "start" not in fields:
        wanted["start"] = pa.concat_arrays([_starts(base, fields) for base in bases])
    for option, names in (("by", fields.options.by), ("where", fields.options.where)):
        for name in names:
            if name not in fields and not find_header(name, fields.table.headers):
                wanted[name] = pa.concat_arrays([base.named(name, option).as_text() for base in bases])
    _check_unknown(ids, is_unknown, known, list(wanted))

    columns, positions = list(fields.table.columns), dict(fields.positions)
    for name, cells in wanted.items():
        positions[name] = len(columns)
        columns.append(Column(fields.origin, name, pa.chunked_array([cells.take(places)]), ids.rows))
        fields.origin.notes.append(f"The column {quoted(name)} was taken from `population`, by id.")
    return replace(fields, table=replace(fields.table, columns=tuple(columns)), positions=positions)


def _starts(base: Fields, failures: Fields) -> pa.Array:
    if "start" not in base:
        raise InputError(
            f"{failures.origin.name}: gives dates of failure, but neither it nor {base.origin.name} gives "
            f"the dates on which units entered service. Say which column does with {_own('start')}."
        )
    return base["start"].cells.combine_chunks()


def _check_unknown(ids: Column, is_unknown: np.ndarray, known: pa.Array, needed: Sequence[str]) -> None:
    """A failure that is not found would count twice if the install base spells its id otherwise."""
    if not is_unknown.any():
        return
    is_alike = pc.is_in(_folded(ids.as_text()), _folded(known)).to_numpy(zero_copy_only=False)
    ids.refuse(
        is_unknown & is_alike,
        "{cell} is in `population` only in another spelling, such as other case or leading zeros. "
        "Spell the ids alike in both files.",
    )
    if needed:
        ids.refuse(is_unknown, f"{{cell}} is not in `population`, which gives its {needed[0]}. Add it there.")
    ids.origin.warnings.append(
        f"`population` lacks the ids in {named_rows(ids.rows[is_unknown])}. These units were counted besides "
        "it, and so twice if it lists them under other ids."
    )


def _folded(ids: pa.Array) -> pa.Array:
    plain = pc.replace_substring_regex(pc.utf8_lower(ids), r"\.0$|[^\pL\pN]", "")
    return pc.replace_substring_regex(plain, r"(^|\pL)0+", r"\1")


def _survivors(base: Fields, listed: pa.Array) -> Fields:
    ids = base["id"]
    is_listed = pc.is_in(ids.as_text(), listed).to_numpy(zero_copy_only=False)
    if "count" in base:
        base["count"].refuse(
            is_listed & (base.counts() > 1),
            "this id has failed, but stands for {cell} units. Give each unit a row and an id of its own.",
        )
    survivors = replace(base, table=base.table.leave_out(is_listed, "these units are in the data"))
    _doubt_survival(survivors)
    return survivors


def _doubt_survival(survivors: Fields) -> None:
    for column in survivors.table.columns:
        names_failure = "fail" in base_words(column.header)
        if column.is_numeric and not names_failure:
            continue
        codes, words = column.distinct
        says_failed = matching(words, r"(?i)^(failed|failure|broken|dead)$")
        if names_failure:
            says_failed = ~column.missing_words() & ~matching(words, r"(?i)^(0|no?|false|s)$")
        if (doubted := says_failed[codes]).any():
            column.origin.warnings.append(
                f"Column {quoted(column.header)} suggests a failure in {named_rows(column.rows[doubted])}. "
                "These units are not in the data, so they were counted as survivors."
            )


def _doubt_units(files: Sequence[Fields]) -> None:
    """Dates give days, and ages under a bare header may be in anything."""
    if any("time" not in fields for fields in files):
        for fields in (fields for fields in files if "time" in fields and not unit_of(fields["time"].header)):
            fields.origin.warnings.append(
                f"The ages under {quoted(fields['time'].header)} were taken to be in days, like those that "
                "come from dates. If they are, add (days) to the header."
            )
