"""What every reader returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import pandas as pd

# Where a record stands in today's files. Every other column is content.
PLACE = ("file", "row")


@dataclass(frozen=True)
class Source:
    """A file to read: the name that messages use, and its bytes."""

    name: str
    content: bytes
    # Rows to pass over, whose faults `wearout check` has already told.
    faulty_rows: tuple[int, ...] = ()


Files: TypeAlias = Sequence[Source] | pd.DataFrame


@dataclass(frozen=True)
class Reading:
    """How the input was understood, in words for the report. It holds only what JSON can."""

    # One line a file: its name, form and number of rows.
    files: tuple[str, ...] = ()
    # What each column was taken for, how statuses were read, and which rows were left out and why.
    notes: tuple[str, ...] = ()
    # What the user should check, such as a file exported twice.
    warnings: tuple[str, ...] = ()
    # The time unit, if a header or the use of dates gave one.
    unit: str | None = None


@dataclass(frozen=True)
class Dataset:
    """Cleaned records, one for each row kept, in the order of the files.

    `records` has the categorical columns "group" (the `by` label, "" without `by`) and "file", the
    integer "row" (as a spreadsheet numbers it), and the columns of its input shape.
    """

    records: pd.DataFrame
    reading: Reading
    # For each optional numeric column of the shape, the value that its absence stands for.
    defaults: Mapping[str, float] = field(default_factory=dict)
    # Whether the reader has found every "id" to differ, which is slow to find out twice.
    ids_differ: bool = False
