"""How messages name rows, cells and lists."""

from collections.abc import Iterable

import numpy as np

from wearout.errors import InputError

# What messages call data that came from no file.
FRAME = "DataFrame"
# The row of the first record, under a header in row 1.
FIRST_ROW = 2

_MOST_LISTED = 8
_MOST_SPANS = 100
_LONGEST_QUOTE = 60


def quoted(text: str) -> str:
    one_line = "".join(letter if letter.isprintable() else " " for letter in text[: _LONGEST_QUOTE + 1])
    return f'"{one_line}"' if len(text) <= _LONGEST_QUOTE else f'"{one_line[:_LONGEST_QUOTE]}…"'


def listed(items: Iterable[str], *, total: int | None = None) -> str:
    """Items as in a sentence, with a long list cut short. `total` counts items that were not passed."""
    words = list(items)
    shown = words[:_MOST_LISTED]
    if rest := (total or len(words)) - len(shown):
        shown.append(f"{rest:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def all_quoted(texts: Iterable[str]) -> str:
    return listed(map(quoted, texts))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def named_rows(rows: np.ndarray) -> str:
    return f"{'row' if len(rows) == 1 else 'rows'} {listed(map(str, rows[:_MOST_LISTED]), total=len(rows))}"


def spanned_rows(rows: np.ndarray) -> str:
    """With runs of rows as 5–90, so that all are named unless they are scattered in their hundreds."""
    breaks = np.flatnonzero(np.diff(rows) != 1)
    firsts, lasts = (rows[ends][:_MOST_SPANS] for ends in (np.append(0, breaks + 1), np.append(breaks, -1)))
    words = []
    for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True):
        words += [f"{first}–{last}"] if last > first + 1 else [*map(str, range(first, last + 1))]
    if rest := len(rows) - int((lasts - firsts + 1).sum()):
        words.append(f"{rest:,} more")
    joined = " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
    return f"{'row' if len(rows) == 1 else 'rows'} {joined}"


def place(file: str, rows: np.ndarray, header: str | None = None) -> str:
    where = f"{file}, {named_rows(rows)}"
    if file == FRAME:
        where += f" (iloc {rows[0] - FIRST_ROW}{', …' if len(rows) > 1 else ''})"
    return where if header is None else f"{where}, column {quoted(header)}"


class RowError(InputError):
    """A fault in certain rows. `wearout check` reads on without them, to find the other faults."""

    file: str
    rows: np.ndarray


def row_error(file: str, rows: np.ndarray, problem: str, header: str | None = None) -> RowError:
    error = RowError(f"{place(file, rows, header)}: {problem}")
    error.file, error.rows = file, rows
    return error
