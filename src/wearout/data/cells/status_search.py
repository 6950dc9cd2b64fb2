"""Signs that not every row is a failure, in a file that has no column headed as the status."""

import re
from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from wearout.data.cells.labels import loosely
from wearout.data.cells.statuses import ASKS, FAILED, FLAGS, SUSPENDED, WORDS, is_ticked, words_of
from wearout.data.columns.headers import LIST_OF_SURVIVORS, base_words, plain_words
from wearout.data.columns.roles import Fields
from wearout.data.formats.table import Column, matching
from wearout.data.wording import quoted
from wearout.errors import InputError

_NAMES_SURVIVORS = r"\b(un)?cens|\bsuspen(ded|sions)|\bsuspension (times?|ages?)|\bsurviv"
_NAMES_OUTCOME = (
    r"fail|event|^[cde]$|\b(state|result|flag|ind|indicator|delta|mode|cause|dead|died|broken|end|removal)\b"
    r"|^(is )?(active|replaced|returned|claim|claimed|scrapped|retired|ok)$"
)
# Status words that are as likely to be a side, a size or a remark.
_EVERYDAY_WORDS = {"left", "right", "ok", "s", "c", "e"}
_PLANNED = r"^(preventi|preventati|scheduled|planned)"
_MOST_WORDS = 50
_SURVIVAL = (
    r"(?i)\b(run[ -]?outs?|suspen(ded|dido|du)|censored|zensiert|durchläufer|dnf|intact|surviv(ed|or)"
    r"|still (running|working|operating|in service)|(did not|didn't) (fail|break)|not failed"
    r"|no (failure|crack|fracture|break)s?|un(broken|failed)|test (stopped|terminated|ended))\b"
)
_PAIRS = [{"f", "p"}, {"good", "bad"}, {"ok", "nok"}, {"ok", "ng"}, {"", "+"}, {"", ">"}, {"=", ">"}]
_FOREIGN_FLAGS = [{"ja", "nein"}, {"oui", "non"}, {"si", "false"}, {"sí", "false"}]
_FOREIGN_STATUS = r"^(ausfall|ausgefallen|zustand|estado|fallo|falla|état|etat|panne|stato|guasto)$"
_SHORT_REMARK = r"^\S+( +\S+){0,3}$"


def find_status(fields: Fields, role: str, words: Mapping[str, int] = WORDS) -> None:
    """Look among the unused columns before taking every row for a failure, which is the worst misreading.

    A column of nothing but status words gets the role. One that may be a status stops the reading.
    """
    own_words = words_of(fields.options.statuses)
    known = {**words, **own_words}
    groups = [fields.named(name, "by") for name in fields.options.by]
    others = {
        at: column
        for at, column in enumerate(fields.table.columns)
        if fields.used.get(at, "`where`") == "`where`" and not any(column is group for group in groups)
    }
    keys = {at: set(map(loosely, column.some_words(_MOST_WORDS))) for at, column in others.items()}
    certain = [
        at
        for at, found in keys.items()
        if (found <= known.keys() and {FAILED, SUSPENDED} <= {known[key] for key in found})
        or _answers_outright(others[at].header, found)
    ]
    if len(certain) == 1:
        fields.positions[role] = certain[0]
        return
    for at, column in others.items():
        header = quoted(column.header)
        doubt = (
            f"{header} may say which rows are failures. If it does, add `columns: {{{role}: {header}}}`. "
            f"If every row is a failure, add `columns: {{{role}: null}}`."
        )
        if "failures" in base_words(column.header) and fields.lacks("count"):
            doubt += f" If it counts them, add `columns: {{count: {header}}}`."
        if at in certain or _may_be_status(column, keys[at], known, dated=_is_dated_mode(fields, at)):
            raise InputError(f"{fields.origin.name}: column {doubt}")
        are_flags = len(keys[at]) == 2 and keys[at] - {"", "f", "x"} <= FLAGS.keys()
        if are_flags or keys[at] in _FOREIGN_FLAGS or len(_remarks_of_survival(column)):
            fields.origin.warnings.append(f"The unused column {doubt}")
    if own_words:
        raise InputError(
            f"{fields.origin.name}: `statuses` is set, but no column is recognised as {role}. "
            f"Say which it is with `columns: {{{role}: ...}}`."
        )


def _answers_outright(header: str, keys: set[str]) -> bool:
    are_flags = (len(keys) == 2 and keys <= FLAGS.keys()) or is_ticked(header, keys)
    return are_flags and any(re.fullmatch(pattern, base_words(header)) for pattern in ASKS.values())


def _remarks_of_survival(column: Column) -> pa.Array:
    if column.is_numeric:
        return pa.array([], pa.string())
    words = column.distinct[1]
    return words.filter(matching(words, _SURVIVAL))


def _is_dated_mode(fields: Fields, at: int) -> bool:
    """Whether this is the mode, and is given just where there is an end date. Its gaps then add nothing."""
    if at != fields.positions.get("mode") or "end" not in fields or "time" in fields:
        return False
    modes, ends = (fields.table.columns[fields.positions[role]] for role in ("mode", "end"))
    return np.array_equal(*(column.missing_words()[column.distinct[0]] for column in (modes, ends)))


def _may_be_status(column: Column, keys: set[str], known: Mapping[str, int], *, dated: bool) -> bool:
    header = base_words(column.header)
    if keys <= {""}:
        return False
    if any(known.get(key, FAILED) != FAILED for key in keys - _EVERYDAY_WORDS):
        return True
    # A longer remark may be about anything, as in "shaft run-out found at the strip-down".
    if keys in _PAIRS or matching(_remarks_of_survival(column), _SHORT_REMARK).any():
        return True
    # Beside "Failure", another reason for a removal is likely to be none.
    if len(keys) > 1 and (keys & {"failed", "failure"} or any(re.search(_PLANNED, key) for key in keys)):
        return True
    if re.search(f"{_NAMES_SURVIVORS}|status|failures|{_FOREIGN_STATUS}", header):
        return True
    if re.search(_NAMES_OUTCOME, header):
        # An empty failure date or mode usually marks a unit that has not failed.
        has_gaps = column.blank().any() if column.is_numeric else column.missing_words().any()
        return bool((has_gaps and not dated) or keys & {"0", "false", "n", "s", "c", "ok"})
    return False


def warn_of_other_suspensions(fields: Fields) -> None:
    """Beside a column "Failed", a column "Survivors" holds units that would be lost."""
    for column in fields.unused().values():
        if re.search(_NAMES_SURVIVORS, base_words(column.header)) and "status" not in fields.options.columns:
            fields.origin.warnings.append(
                f"Column {quoted(column.header)} was not used: the status came from "
                f"{quoted(fields['status'].header)}. If it counts more units, give them rows of their own."
            )


def warn_if_named_for_survivors(fields: Fields) -> None:
    name = plain_words(fields.origin.name.rpartition("/")[2])
    if fields.lacks("status") and re.search(LIST_OF_SURVIVORS, name):
        fields.origin.warnings.append(
            "Its name speaks of survivors, but without a status column every row was read as a failure. "
            "Add that column, or confirm it with `columns: {status: null}`."
        )
