"""The one results table that every stage of every kind adds rows to."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

COLUMNS = (
    *("group", "model", "estimator", "quantity", "at"),
    *("estimate", "se", "lower", "upper", "p_value", "method", "note"),
)
NUMBERS = ("at", "estimate", "se", "lower", "upper", "p_value")
# No two rows of one analysis share these, so two runs are compared by a join on them.
KEY = ("group", "model", "estimator", "quantity", "at", "method")

_TEXT: Any = pd.api.types.pandas_dtype("str")

MET, NOT_MET, UNDECIDED = "met", "not met", "undecided"

# What a stage returns: "results", and any tables of its own. Each has a "group" column.
Tables = dict[str, pd.DataFrame]


@dataclass(frozen=True)
class Coded:
    """A column of a few texts: each row has the one at its code."""

    texts: Sequence[str]
    codes: np.ndarray

    @property
    def shape(self) -> tuple[int, ...]:
        return self.codes.shape


def rows(**columns: Any) -> pd.DataFrame:
    """Rows from scalars and arrays of one length. Columns left out are empty: NaN or ""."""
    if unknown := columns.keys() - set(COLUMNS):
        raise TypeError(f"not results columns: {sorted(unknown)}")
    (length,) = np.broadcast_shapes((1,), *(np.shape(values) for values in columns.values()))
    table: dict[str, Any] = {}
    for name in COLUMNS:
        if name in NUMBERS:
            table[name] = np.full(length, columns.get(name, np.nan), dtype=float)
        else:
            table[name] = _texts(columns.get(name, ""), length)
    return pd.DataFrame(table, copy=False)


def _texts(values: Any, length: int) -> Any:
    """Where it can be, text is spread over the rows without a Python string for each."""
    if isinstance(values, str):
        return _TEXT.__from_arrow__(pa.repeat(pa.scalar(str(values), pa.large_string()), length))
    if isinstance(values, pd.Categorical) and len(values) == length and values.categories.dtype == _TEXT:
        return values.categories.array.take(values.codes, allow_fill=True)
    if isinstance(values, Coded):
        return _TEXT.__from_arrow__(pa.array(values.texts, pa.large_string()).take(values.codes))
    return pd.array(np.full(length, values, dtype=object), dtype=_TEXT)


def warning_rows(groups: Any, code: str, sentences: Any) -> pd.DataFrame:
    return rows(group=groups, quantity="warning", method=code, note=sentences)


def stack(parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Results rows, one part after another."""
    # An empty column that a stage assigned has no type of its own, and would turn text into objects.
    return pd.concat([rows(group=[]), *(part for part in parts if len(part))], ignore_index=True)


def combine(outputs: Iterable[Mapping[str, pd.DataFrame]]) -> Tables:
    """Join stage outputs, given in stage order, into tables that do not depend on the sharding."""
    parts: dict[str, list[pd.DataFrame]] = {"results": [stack([])]}
    for tables in outputs:
        for name, table in tables.items():
            parts.setdefault(name, []).append(table)
    return {
        name: pd.concat(tables, ignore_index=True).sort_values("group", kind="stable", ignore_index=True)
        for name, tables in parts.items()
    }


def judge(lower: Any, upper: Any, at_least: float) -> np.ndarray:
    """Verdicts from one-sided bounds. A missing bound decides nothing."""
    return np.select([np.asarray(lower) >= at_least, np.asarray(upper) < at_least], [MET, NOT_MET], UNDECIDED)


def verdicts(results: pd.DataFrame) -> pd.Series:
    """Each group's verdict, which is the note of its "requirement" row."""
    return results[results["quantity"] == "requirement"].set_index("group")["note"]


def overall_verdict(results: pd.DataFrame) -> str | None:
    """The verdict on all the records pooled, or else the worst of any group. None without a requirement."""
    by_group = verdicts(results)
    given = set(by_group[by_group.index == ""]) or set(by_group)
    return next((verdict for verdict in (NOT_MET, UNDECIDED, MET) if verdict in given), None)
