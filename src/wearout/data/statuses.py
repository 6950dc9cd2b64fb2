"""Whether each unit failed: from words, or from ones and zeros whose sense the header decides."""

import re
from collections.abc import Mapping

import numpy as np

from wearout.data.headers import base_words, plain_words
from wearout.data.labels import loosely
from wearout.data.options import Statuses
from wearout.data.roles import Fields
from wearout.data.table import Column, spread
from wearout.data.wording import all_quoted, listed, quoted
from wearout.errors import InputError

STATUSES = ("failed", "suspended", "left", "interval")
FAILED, SUSPENDED, LEFT, INTERVAL = range(4)

_SPELLINGS = {
    FAILED: "failed, f, fail, failure, broken, dead, died, exact, event, uncensored",
    SUSPENDED: "suspended, s, suspension, susp, censored, c, censor, right, right censored, running, "
    "still running, survived, survivor, surviving, working, operating, in service, active, alive, ok, pass, "
    "passed, unfailed, not failed, no failure, runout, run out",
    LEFT: "left, left censored",
    INTERVAL: "interval, interval censored",
}
WORDS = {word: status for status, words in _SPELLINGS.items() for word in words.split(", ")}
_FLAGS = {"1": True, "true": True, "y": True, "t": True, "0": False, "false": False, "n": False}
_SAYS_FAILED = r"\b(fail(ed|ure)?|event|dead|died|death|broken|observed|uncensored|delta)\b"
_SAYS_SUSPENDED = (
    r"\b(censor(ed)?|suspen(ded|sion)|running|surviv(ed|or)|working|alive|active|ok|pass(ed)?)\b"
)
# Headers that answer the question outright, though too loosely to outrank another status column.
_ASKS = {
    True: r"(is |has |did )?(fail|broke|broken|dead|died|defective|uncensored)",
    False: r"(is )?(still )?(running|working|operating|alive|surviving|in service|run ?out|passed|unfailed)"
    r"|not failed|no failure|did not fail",
}
_TICKS = {"x", "✓", "✔", "y", "true"}
_LEGEND = re.compile(r"\b(1|0|yes|no|true|false|y|n) ?(?:=|:|if) ?([a-z]+(?: [a-z]{3,})?)")
_NAMES_SURVIVORS = r"\b(un)?cens|\bsuspen(ded|sions)|\bsuspension (times?|ages?)|\bsurviv"
_NAMES_OUTCOME = (
    r"fail|event|^[cde]$|\b(state|result|flag|ind|indicator|delta|mode|cause|dead|died|broken|end|removal)\b"
    r"|^(is )?(active|replaced|returned|claim|claimed|scrapped|retired|ok)$"
)
# Status words that are as likely to be a side, a size or a remark.
_EVERYDAY_WORDS = {"left", "right", "ok", "s", "c", "e"}
_PLANNED = r"^(preventi|preventati|scheduled|planned)"
_MOST_WORDS = 50


def read_statuses(
    column: Column, role: str, own: Statuses | None, words: Mapping[str, int] = WORDS
) -> np.ndarray:
    """Each row's position in STATUSES."""
    codes, typed = column.distinct[0], column.words
    keys = [loosely(word) for word in typed]
    own_words = _own_words(own)
    # Beside "T" the letter F means false, and beside "S" the letter C may mean complete.
    flags = _FLAGS | ({"f": False} if "t" in keys else {})
    if _is_ticked(column.header, set(keys)):
        flags = {key: bool(key) for key in keys}
    known = {
        word: status
        for word, status in words.items()
        if word not in flags and (word != "c" or "s" not in keys)
    }
    # Whoever gives the meaning of one flag may be reversing the usual sense, so the other is not assumed.
    if flags.keys() & set(keys) and not flags.keys() & own_words.keys():
        true_is_failure = _true_is_failure(column.header)
        if true_is_failure is None:
            _ask_for_sense(column, [flags.get(key) for key in keys])
        known |= {key: FAILED if flag == true_is_failure else SUSPENDED for key, flag in flags.items()}
    known |= own_words
    meanings = np.array([known.get(key, -1) for key in keys], np.int8)
    if (meanings < 0).any():
        unknown = [word for word, meaning in zip(typed, meanings, strict=True) if meaning < 0]
        column.refuse(
            (meanings < 0)[codes],
            f"{{cell}} is not a known {role}. Correct it, or list {all_quoted(unknown)} under "
            f"`statuses: {{failed: [...], suspended: [...]}}`. If this is no {role} column, add "
            f"`columns: {{{role}: null}}`.",
        )
    _note_meanings(column, typed, meanings)
    return spread(meanings, codes)


def _is_ticked(header: str, keys: set[str]) -> bool:
    """Under "Failed" or "Runout", people mark the rows that are and leave the others empty."""
    return len(keys) == 2 and "" in keys and bool(keys & _TICKS) and "status" not in plain_words(header)


def _ask_for_sense(column: Column, flag_of_word: list[bool | None]) -> None:
    spelt = {True: "1", False: "0"} | dict(zip(flag_of_word, column.words, strict=True))
    column.refuse(
        np.array([flag is not None for flag in flag_of_word])[column.distinct[0]],
        "the header does not say whether {cell} is a failure. Add "
        f"`statuses: {{failed: [{spelt[True]}], suspended: [{spelt[False]}]}}`, or the reverse.",
    )


def _own_words(own: Statuses | None) -> dict[str, int]:
    meanings: dict[str, int] = {}
    for status, name in enumerate(STATUSES):
        for word in getattr(own, name, ()):
            if meanings.setdefault(loosely(word), status) != status:
                raise InputError(f"statuses: {quoted(word)} is listed with two meanings. Keep one.")
    return meanings


def _true_is_failure(header: str) -> bool | None:
    """Whether 1, yes and true mean a failure under this header, if it decides."""
    for flag, word in _LEGEND.findall(header.casefold()):
        if (status := WORDS.get(word)) in (FAILED, SUSPENDED):
            return (status == FAILED) == _FLAGS[loosely(flag)]
    words = re.sub(r"\b(yes no|no yes)\b", "", plain_words(header)).strip()
    for sense, pattern in _ASKS.items():
        if re.fullmatch(pattern, words):
            return sense
    failed, suspended = re.search(_SAYS_FAILED, words), re.search(_SAYS_SUSPENDED, words)
    if (failed and suspended) or re.search(r"\b(not?|non|free)\b", words):
        return None
    if failed or suspended:
        return bool(failed)
    return True if re.fullmatch(r"status( [01] [01])?", words) else None


def _note_meanings(column: Column, typed: list[str], meanings: np.ndarray) -> None:
    readings = [
        f"{quoted(word)} as {STATUSES[meaning]}"
        for word, meaning in sorted(zip(typed, meanings, strict=True))
        if word.casefold() not in (STATUSES[meaning], "failure", "end")
    ]
    if readings:
        column.origin.notes.append(f"Under {quoted(column.header)}, read {listed(readings)}.")


def find_status(fields: Fields, role: str, words: Mapping[str, int] = WORDS) -> None:
    """Look among the unused columns before taking every row for a failure, which is the worst misreading.

    A column of nothing but status words gets the role. One that may be a status stops the reading.
    """
    own_words = _own_words(fields.options.statuses)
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
        if at in certain or _may_be_status(column, keys[at], known):
            raise InputError(f"{fields.origin.name}: column {doubt}")
        if len(keys[at]) == 2 and keys[at] - {"", "f", "x"} <= _FLAGS.keys():
            fields.origin.warnings.append(f"The unused column {doubt}")
    if own_words:
        raise InputError(
            f"{fields.origin.name}: `statuses` is set, but no column is recognised as {role}. "
            f"Say which it is with `columns: {{{role}: ...}}`."
        )


def _answers_outright(header: str, keys: set[str]) -> bool:
    are_flags = (len(keys) == 2 and keys <= _FLAGS.keys()) or _is_ticked(header, keys)
    return are_flags and any(re.fullmatch(pattern, base_words(header)) for pattern in _ASKS.values())


def _may_be_status(column: Column, keys: set[str], known: Mapping[str, int]) -> bool:
    header = base_words(column.header)
    if keys <= {""}:
        return False
    if any(known.get(key, FAILED) != FAILED for key in keys - _EVERYDAY_WORDS):
        return True
    # Beside "Failure", another reason for a removal is likely to be none.
    if len(keys) > 1 and (keys & {"failed", "failure"} or any(re.search(_PLANNED, key) for key in keys)):
        return True
    if re.search(f"{_NAMES_SURVIVORS}|status|failures", header):
        return True
    if re.search(_NAMES_OUTCOME, header):
        # An empty failure date or mode usually marks a unit that has not failed.
        has_gaps = column.blank().any() if column.is_numeric else column.missing_words().any()
        return bool(has_gaps or keys & {"0", "false", "n", "s", "c", "ok"})
    return False


def warn_of_other_suspensions(fields: Fields) -> None:
    """Beside a column "Failed", a column "Survivors" holds units that would be lost."""
    for column in fields.unused().values():
        if re.search(_NAMES_SURVIVORS, base_words(column.header)) and "status" not in fields.options.columns:
            fields.origin.warnings.append(
                f"Column {quoted(column.header)} was not used: the status came from "
                f"{quoted(fields['status'].header)}. If it counts more units, give them rows of their own."
            )
