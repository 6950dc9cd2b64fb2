"""Giving each column of a table its role, by the `columns` option and by the headers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np

from wearout.data.cells.cell_units import cell_unit
from wearout.data.cells.numerals import counts
from wearout.data.columns.headers import Shape, base_words, find_header, role_words, unit_of
from wearout.data.formats.table import Column, Origin, Table, matching
from wearout.data.options import ReadOptions
from wearout.data.units import contradict, known_unit
from wearout.data.wording import all_quoted, listed, quoted
from wearout.errors import InputError, did_you_mean


@dataclass
class Fields:
    """A table's columns by role. It remembers which were used, so that the rest can be reported."""

    table: Table
    shape: Shape
    options: ReadOptions
    positions: dict[str, int]
    # The time unit, once a reader has settled it.
    unit: str | None = None
    used: dict[int, str] = field(default_factory=dict)
    # Roles that the layout settles without a column, as "1200+" does the status.
    implied: set[str] = field(default_factory=set)

    @property
    def origin(self) -> Origin:
        return self.table.origin

    def __contains__(self, role: str) -> bool:
        return role in self.positions

    def __getitem__(self, role: str) -> Column:
        self.used[self.positions[role]] = role
        return self.table.columns[self.positions[role]]

    def tells(self, role: str) -> bool:
        return role in self or role in self.implied

    def lacks(self, role: str) -> bool:
        """Whether no column has the role, and the user has not said that there is none."""
        return role not in self and role not in self.options.columns

    def named(self, name: str, option: str) -> Column:
        """The column that `by` or `where` names by its role or its header."""
        found = [] if self.options.columns.get(name) else find_header(name, self.table.headers)
        if not found and name in self:
            found = [self.positions[name]]
        if not found:
            raise InputError(
                f"{self.origin.name}: has no column {quoted(name)}, which `{option}` names. "
                f"{self.origin.garbled or did_you_mean(name, self.table.headers)}"
            )
        if len(found) > 1:
            raise InputError(f"{self.origin.name}: has several columns named {quoted(name)}. Rename one.")
        self.used.setdefault(found[0], f"`{option}`")
        return self.table.columns[found[0]]

    def unused(self) -> dict[int, Column]:
        return {at: column for at, column in enumerate(self.table.columns) if at not in self.used}

    def describe(self) -> None:
        """Note what each column was taken for, and warn of unused ones that look as if they matter."""
        names = {"`by`": "groups", "`where`": "filter"}
        headers: dict[str, list[str]] = {}
        for at, use in self.used.items():
            headers.setdefault(names.get(use, use), []).append(self.table.headers[at])
        uses = (f"{use} from {all_quoted(used)}" for use, used in headers.items())
        notes = [f"Columns: {', '.join(uses)}."]
        if unused := self.unused().values():
            notes.append(f"Columns not used: {', '.join(quoted(column.header) for column in unused)}.")
        self.origin.notes[:0] = notes
        for column in unused:
            self._warn_if_it_matters(column)

    def _warn_if_it_matters(self, column: Column) -> None:
        header, words = quoted(column.header), role_words(column.header)
        for role in self.shape.roles:
            is_hinted = role.hints and self.lacks(role.name) and re.search(role.hints, words)
            if is_hinted and (not role.numeric or _has_numbers(column)):
                self.origin.warnings.append(
                    f"Column {header} was not used. If it is the {role.name} column, add "
                    f"`columns: {{{role.name}: {header}}}`. If there is none, "
                    f"`columns: {{{role.name}: null}}`."
                )
                return
        if re.search(r"\b(units?|uom)$", words) and len({*map(known_unit, column.words)} - {None}) > 1:
            self.origin.warnings.append(
                f"Column {header} names several units, but all times were taken to be in one. Convert them."
            )

    def refuse_row_numbers(self, role: str) -> NoReturn:
        header = quoted(self[role].header)
        raise InputError(
            f"{self.origin.name}: column {header} could be the {role}, or just number the rows. "
            f"Add `columns: {{{role}: {header}}}` or `columns: {{{role}: null}}`."
        )

    def counts(self) -> np.ndarray:
        """The count column, with NaN for empty cells. Under "N" or "Failures", 1, 2, 3 may be no counts."""
        column = self["count"]
        count = counts(column, required=False)
        is_plain = "count" in self.options.columns or re.search(
            "count|qty|quant|freq|of (units|items|parts)|pieces|pcs|anzahl", base_words(column.header)
        )
        if not is_plain and len(count) > 2 and np.array_equal(count, np.arange(len(count)) + 1):
            self.refuse_row_numbers("count")
        return count

    def settle_unit(self, *roles: str) -> None:
        columns = [self[role] for role in roles if role in self]
        units = {unit: column.header for column in columns if (unit := unit_of(column.header))}
        for column in columns:
            if typed := cell_unit(column):
                unit, stated = known_unit(typed) or typed, unit_of(column.header)
                column.refuse(
                    np.full(len(column.rows), contradict(unit, stated or "")),
                    "{cell} is not in the unit of the header. Correct one of them.",
                )
                units[stated or unit] = column.header
        if len(units) > 1:
            raise InputError(
                f"{self.origin.name}: columns {all_quoted(units.values())} are in different units. "
                "Convert them to one."
            )
        self.unit = next(iter(units), None)


def _has_numbers(column: Column) -> bool:
    return column.is_numeric or bool(matching(column.distinct[1], r"^\d+([.,]\d+)?$").any())


def check_mapping(tables: Sequence[Table], shape: Shape, options: ReadOptions) -> None:
    """Each entry of `columns` must name a role, and a header that at least one of the files has."""
    known = [*(role.name for role in shape.roles), *shape.layout_roles, *options.by, *options.where]
    for name, header in options.columns.items():
        if name not in known:
            raise InputError(
                f"columns: {shape.name} have no column {quoted(name)}. {did_you_mean(name, known)}"
            )
        if header is not None and not any(find_header(header, table.headers) for table in tables):
            raise _no_such_header(tables[0], name, header)


def _no_such_header(table: Table, role: str, header: str) -> InputError:
    return InputError(
        f"{table.origin.name}: has no column {quoted(header)}, which `columns` gives for {role}. "
        f"{table.origin.garbled or did_you_mean(header, table.headers)}"
    )


def assign_roles(table: Table, shape: Shape, options: ReadOptions) -> dict[str, int]:
    claims = shape.claims(table.headers, options.columns)
    for name, header in options.columns.items():
        if header is not None and name not in claims:
            raise _no_such_header(table, name, header)
    if len(table.columns) == 1 and not claims and len(shape.needs[0]) == 1:
        return {shape.needs[0][0]: 0}
    met = [need for need in shape.needs if all(name in claims for name in need)]
    if not met:
        missing = [name for name in shape.needs[0] if name not in claims]
        example = ", ".join(f"{name}: ..." for name in missing)
        raise InputError(
            f"{table.origin.name}: no column is recognised as {listed(missing)} among "
            f"{all_quoted(table.headers)}. Say which it is with `columns: {{{example}}}`, or add a row of "
            f"headers if there is none.{table.origin.garbled and ' '}{table.origin.garbled}"
        )
    chosen = min(met, key=lambda need: min(claims[name][0] for name in need))
    spare = {name for need in shape.needs for name in need} - set(chosen)
    optional = {role.name for role in shape.roles if not role.decisive}
    positions = {}
    of_by = {at for name in options.by for at in find_header(name, table.headers)}
    for name, (_, claimants) in claims.items():
        # Within a group of `by`, its column has one value and so tells nothing apart.
        free = [at for at in claimants if at not in of_by] if name == "group" and name not in optional else []
        first, *rivals = free or claimants
        if name in spare or (rivals and name in optional):
            continue
        if rivals:
            headers = [table.headers[at] for at in (first, *rivals)]
            cure = f"Choose one, as in `columns: {{{name}: {quoted(headers[0])}}}`"
            raise InputError(
                f"{table.origin.name}: columns {all_quoted(headers)} could each be {name}. "
                f"{cure if len(set(headers)) == len(headers) else 'Rename or delete all but one'}."
            )
        positions[name] = first
    return positions
