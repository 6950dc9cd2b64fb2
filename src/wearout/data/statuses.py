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
_LEGEND = re.compile(r"\b(1|0|yes|no|true|false|y|n) ?(?:=|:|if) ?([a-z]+(?: [a-z]{3,})?)")
_MOST_WORDS = 50


def read_statuses(
    column: Column, role: str, own: Statuses | None, words: Mapping[str, int] = WORDS
) -> np.ndarray:
    """Each row's position in STATUSES."""
    codes, typed = column.distinct[0], column.words
    keys = [loosely(word) for word in typed]
    own_words = _own_words(own)
    known = dict(words)
    # Beside "T" the letter F means false, and beside "S" the letter C may mean complete.
    flags = _FLAGS | ({"f": False} if "t" in keys else {})
    for doubtful in [*flags, *(["c"] if "s" in keys else [])]:
        known.pop(doubtful, None)
    # Whoever gives the meaning of one flag may be reversing the usual sense, so the other is not assumed.
    if flags.keys() & set(keys) and not flags.keys() & own_words.keys():
        if (truth := _meaning_of_true(column.header, keys)) is None:
            is_flag = np.array([key in flags for key in keys])
            yes, no = (
                next((w for w, k in zip(typed, keys, strict=True) if flags.get(k) is f), str(int(f)))
                for f in (True, False)
            )
            column.refuse(
                is_flag[codes],
                "the header does not say whether {cell} is a failure. Add "
                f"`statuses: {{failed: [{yes}], suspended: [{no}]}}`, or the reverse.",
            )
        known |= {key: FAILED if flag == (truth == FAILED) else SUSPENDED for key, flag in flags.items()}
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


def _own_words(own: Statuses | None) -> dict[str, int]:
    meanings: dict[str, int] = {}
    for status, name in enumerate(STATUSES):
        for word in getattr(own, name, ()):
            if meanings.setdefault(loosely(word), status) != status:
                raise InputError(f"statuses: {quoted(word)} is listed with two meanings. Keep one.")
    return meanings


def _meaning_of_true(header: str, keys: list[str]) -> int | None:
    """The status that 1, yes and true stand for under this header, if it decides."""
    for flag, word in _LEGEND.findall(header.casefold()):
        if (status := WORDS.get(word)) in (FAILED, SUSPENDED):
            return FAILED if (status == FAILED) == _FLAGS[loosely(flag)] else SUSPENDED
    words = re.sub(r"\b(yes no|no yes)\b", "", plain_words(header)).strip()
    failed, suspended = re.search(_SAYS_FAILED, words), re.search(_SAYS_SUSPENDED, words)
    if (failed and suspended) or re.search(r"\b(not?|non|free)\b", words):
        return None
    if failed or suspended:
        return FAILED if failed else SUSPENDED
    return FAILED if re.fullmatch(r"status( [01] [01])?", words) and not {"y", "n"} & set(keys) else None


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
    keys = {
        at: set(map(loosely, column.distinct[1][:_MOST_WORDS].to_pylist())) for at, column in others.items()
    }
    certain = [
        at
        for at, found in keys.items()
        if found <= known.keys() and {FAILED, SUSPENDED} <= {known[key] for key in found}
    ]
    if len(certain) == 1:
        fields.positions[role] = certain[0]
        return
    for at, column in others.items():
        cure = (
            f"If it does, add `columns: {{{role}: {quoted(column.header)}}}`. "
            f"If every row is a failure, add `columns: {{{role}: null}}`."
        )
        if at in certain or _may_be_status(column, keys[at], known):
            raise InputError(
                f"{fields.origin.name}: column {quoted(column.header)} may say which rows are failures. "
                f"{cure}"
            )
        if len(keys[at]) == 2 and keys[at] - {"", "f", "x"} <= _FLAGS.keys():
            fields.origin.warnings.append(
                f"Column {quoted(column.header)} was not used, but may say which rows are failures. {cure}"
            )
    if own_words:
        raise InputError(
            f"{fields.origin.name}: `statuses` is set, but no column is recognised as {role}. "
            f"Say which it is with `columns: {{{role}: ...}}`."
        )


def _may_be_status(column: Column, keys: set[str], known: Mapping[str, int]) -> bool:
    header = base_words(column.header)
    if keys <= {""}:
        return False
    if any(
        len(key) > 1 and key not in ("left", "right", "ok") and known.get(key, FAILED) != FAILED
        for key in keys
    ):
        return True
    if re.search(r"cens|\bsuspen(ded|sions)|\bsuspension (times?|ages?)|status|\bsurviv", header):
        return True
    if re.search(
        r"fail|event|\b(state|result|flag|ind|indicator|delta|mode|cause|dead|died|broken|end|removal)\b|^[cde]$",
        header,
    ):
        # An empty failure date or mode usually marks a unit that has not failed.
        says_no = keys & {"0", "false", "n", "s", "c", "ok"} or column.missing_words().any()
        return bool(says_no) or ("failures" in header and "count" not in header)
    return False
