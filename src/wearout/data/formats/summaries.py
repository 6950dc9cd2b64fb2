"""Rows that are no records: totals, subtotals, blocks of statistics and footnotes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearout.data.cells.numerals import numbers
from wearout.data.formats.table import Column, Table, matching
from wearout.data.wording import named_rows, quoted
from wearout.errors import InputError

FIGURE = re.compile(r"(?:[<>≤≥]=? ?)?[+-]?[.,]?\d[\d.,:/ '+-]{0,40}([eE][+-]?\d+)?")

_TOTAL = re.compile(r"((grand|overall|sub) ?)?(totals?|sum|summe|gesamt|mean|average|avg)\b.{0,20}", re.I)
_SUBTOTAL = r"(?i)\btotal:?$|^sub-? ?total\b|^total\b"
_STATISTICS: dict[str, Callable[[np.ndarray], float] | None] = {
    "totals?|sum": np.sum,
    "mean|average|avg": np.mean,
    "median": np.median,
    "min(imum)?": np.min,
    "max(imum)?": np.max,
    "count|n": len,
    r"s(t|td|tandard)?\.? ?d(ev|eviation)?|var(iance)?|range|cv|mttf|mtbf": None,
}
_SUMMARY = "a summary of the rows above"
_MOST_ROWS = 100
# Totals are often shown rounded.
_ROUNDING = 1e-3


def without_summaries(table: Table, *, is_typed: bool) -> Table:
    """`is_typed` is for text and workbooks, in which a sum may stand without a label."""
    for _ in range(_MOST_ROWS):
        if len(table.rows) < 2:
            break
        texts, is_last = table.texts(-1), table.rows[-1:]
        if _is_footnote(texts):
            table = table.leave_out(table.rows == is_last, "a footnote")
        elif length := _statistics(table, texts):
            table = table.leave_out(table.rows >= table.rows[-length], _SUMMARY)
        elif (subtotals := _subtotals(table, texts)) is not None:
            table = table.leave_out(subtotals, _SUMMARY)
        elif _is_total(table, texts) or (is_typed and _is_bare_total(table, texts)):
            table = table.leave_out(table.rows == is_last, _SUMMARY)
        else:
            break
    return table


def _is_footnote(texts: Sequence[str]) -> bool:
    first, *rest = texts
    is_sentence = bool(rest) and len(re.findall(r"[^\W\d_]{2,}", first)) > 1 and len(first.split()) > 2
    return not any(rest) and (is_sentence or first.startswith(("# ", "```")))


def _statistic_named(text: str) -> str | None:
    return next((name for name in _STATISTICS if re.fullmatch(f"(?i)({name})[.:]?", text)), None)


def _statistics(table: Table, texts: Sequence[str]) -> int:
    """How many of the last rows are such as "Mean" and "Max", with the values to prove it."""
    labelled = (column for column, text in zip(table.columns, texts, strict=True) if text[:1].isalpha())
    for column in labelled:
        names: list[str] = []
        while len(names) < min(len(table.rows) - 3, 12):
            if not (name := _statistic_named(column.text(-len(names) - 1))):
                break
            names.insert(0, name)
        known = {at - len(names): of for at, name in enumerate(names) if (of := _STATISTICS[name])}
        # On its own, "Max" or "N" is as likely to be a load or a no.
        if not known or (len(names) == 1 and _STATISTICS[names[0]] in (np.min, np.max, len)):
            continue
        if column.equal_to(*(column.text(at) for at in range(-len(names), 0))).sum() > len(names):
            continue
        for values in map(_values, table.columns):
            above = values[: -len(names)][~np.isnan(values[: -len(names)])]
            if len(np.unique(above)) > 2 and all(
                np.isclose(values[at], of(above), _ROUNDING, 0) for at, of in known.items()
            ):
                return len(names)
    return 0


def _subtotals(table: Table, texts: Sequence[str]) -> np.ndarray | None:
    """The rows such as "North Total" that each add up those since the last. One always ends the table."""
    for column, text in zip(table.columns, texts, strict=True):
        if not re.search(_SUBTOTAL, text):
            continue
        codes, words = column.distinct
        is_labelled = matching(words, _SUBTOTAL)[codes]
        ends = np.flatnonzero(is_labelled)
        starts = np.append(0, ends[:-1] + 1)
        for values in map(_values, table.columns):
            running = np.append(0, np.cumsum(np.where(is_labelled, 0, np.nan_to_num(values))))
            # A total straight after another is the grand total.
            sums = running[ends] - np.where(starts == ends, 0, running[starts])
            if (ends - starts).max() > 1 and sums.any() and np.allclose(values[ends], sums, _ROUNDING, 0):
                return is_labelled
    return None


def _is_total(table: Table, texts: Sequence[str]) -> bool:
    """Whether the last row is a total, and not just a record with a label such as "Total"."""
    labelled = [at for at, text in enumerate(texts) if _TOTAL.fullmatch(text)]
    if not labelled:
        return False
    column, label = table.columns[labelled[0]], texts[labelled[0]]
    if column.equal_to(label).sum() > 1:
        return False
    if any(_ends_in_sum(_values(column), _ROUNDING) for column in table.columns):
        return True
    if len(label.split()) < 3 and (_has_gaps(table, texts) or FIGURE.fullmatch(column.text(0))):
        return True
    table.origin.warnings.append(
        f"{named_rows(table.rows[-1:]).capitalize()} says {quoted(label)} but is not the sum of the rows "
        "above, so it was kept. Delete it if it is no record."
    )
    return False


def _is_bare_total(table: Table, texts: Sequence[str]) -> bool:
    """Whether the last row holds nothing but exact sums, of enough rows to rule out chance."""
    filled = [column for column, text in zip(table.columns, texts, strict=True) if text]
    if len(table.rows) < 4 or not filled or not all(map(FIGURE.fullmatch, filter(None, texts))):
        return False
    for column in sorted(filled, key=lambda column: not column.is_numeric):
        values = _values(column)
        # In a schedule that doubles, every value is the sum of those before it.
        if not _ends_in_sum(values, 1e-9) or values[-1] <= 1 or _ends_in_sum(values[:-1], 1e-9):
            return False
    if _has_gaps(table, texts) and len(filled) > 1:
        return True
    if len(filled) == 1 and len(np.unique(values[~np.isnan(values)])) < 6:
        return False
    table.origin.warnings.append(
        f"{named_rows(table.rows[-1:]).capitalize()} is the exact sum of the rows above, and was left out as "
        "their total. If it is a record, move it up. If not, delete it."
    )
    return True


def _has_gaps(table: Table, texts: Sequence[str]) -> bool:
    return any(above and not text for above, text in zip(table.texts(0), texts, strict=True))


def _values(column: Column) -> np.ndarray:
    """The column's finite numbers, with NaN in place of anything else, and nothing noted of it."""
    quiet = replace(column, origin=replace(column.origin, notes=[], warnings=[]))
    if not column.is_numeric:
        codes, words = column.distinct
        bare = pc.replace_substring_regex(words, r"^[<>≤≥]=? ?| ?\+$", "")
        quiet.cells = pa.chunked_array([pc.if_else(matching(bare, r"^[-+.,\d]"), bare, "").take(codes)])
    try:
        values = numbers(quiet)
    except InputError:
        return np.full(len(column.rows), np.nan)
    # Larger ones would overflow when added up.
    return np.where(np.abs(values) < 1e290, values, np.nan)


def _ends_in_sum(values: np.ndarray, tolerance: float) -> bool:
    return bool(values[-1] > 0 and abs(np.nansum(values[:-1]) - values[-1]) <= tolerance * values[-1])
