"""Failures and suspensions side by side: two lists of ages, or two counts at each age."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from wearout.data.cells.numerals import amounts, counts
from wearout.data.cells.statuses import FAILED, SUSPENDED
from wearout.data.columns.roles import Fields
from wearout.data.wording import quoted
from wearout.errors import InputError


def two_lists(fields: Fields, parse: Callable[[Fields, int], pd.DataFrame]) -> pd.DataFrame:
    """`parse` reads rows that all have the given status."""
    roles = {FAILED: "time", SUSPENDED: "suspension_time"}
    ages = {status: amounts(fields[role], required=False) for status, role in roles.items()}
    filled = {status: ~np.isnan(values) for status, values in ages.items()}
    _refuse_doubts(fields, filled[FAILED] & filled[SUSPENDED], ages[SUSPENDED])
    fields.settle_unit(*roles.values(), "entry")
    fields.origin.note_left_out(fields.table.rows[~filled[FAILED] & ~filled[SUSPENDED]], "no age")
    fields.origin.notes.append(
        f"Each age under {quoted(fields['time'].header)} was read as a failure, and each under "
        f"{quoted(fields['suspension_time'].header)} as a suspension."
    )
    parts = []
    for status, role in roles.items():
        positions = {name: at for name, at in fields.positions.items() if name != "suspension_time"}
        positions["time"] = fields.positions[role]
        side = replace(fields, table=fields.table.keep(filled[status]), positions=positions, used={})
        part = parse(side, status)
        parts.append(part.set_axis(np.flatnonzero(filled[status])[part.index]))
        fields.used.update(side.used | fields.used)
    records = pd.concat(parts).sort_index(kind="stable")
    return records.fillna({"count": 1.0})


def _refuse_doubts(fields: Fields, on_one_row: np.ndarray, suspensions: np.ndarray) -> None:
    """Two bare lists are ages. Beside another column, two numbers on one row may be anything."""
    if "suspension_time" in fields.options.columns or not on_one_row.any():
        return
    first, second = (quoted(fields[role].header) for role in ("time", "suspension_time"))
    are_flags = np.isin(suspensions[~np.isnan(suspensions)], (0, 1)).all()
    is_present_age = re.search("(?i)current|present", second)
    if len(fields.table.columns) > 2 or are_flags or is_present_age:
        raise InputError(
            f"{fields.origin.name}: {first} and {second} could be read in several ways. "
            f"For two lists of ages, add `columns: {{time: {first}, suspension_time: {second}}}`. "
            f"For an age and its status, `columns: {{time: {first}, status: {second}}}`. "
            "For numbers of units, name the column of ages: `columns: {time: ...}`."
        )


def two_counts(fields: Fields) -> tuple[np.ndarray, np.ndarray]:
    """The units that failed and that were suspended on each row. An empty cell is none."""
    if not ("failures" in fields and "suspensions" in fields) or "count" in fields or "status" in fields:
        raise InputError(
            f"{fields.origin.name}: `failures` and `suspensions` go together, in place of a status and a "
            "count. Give both in `columns`, with `status: null` and `count: null` if need be."
        )
    columns = fields["failures"], fields["suspensions"]
    try:
        failures, suspensions = (np.nan_to_num(counts(column, required=False)) for column in columns)
    except InputError as error:
        cure = f"If {quoted(columns[0].header)} is the status, add `columns: {{status: ...}}`."
        error.args = (f"{error} {cure}",)
        raise
    fields.origin.notes.append(
        f"{quoted(columns[0].header)} and {quoted(columns[1].header)} were read as numbers of units."
    )
    return failures, suspensions
