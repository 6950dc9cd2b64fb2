"""Whether each unit failed: from words, or from ones and zeros whose sense the header decides."""

import re
from collections.abc import Mapping

import numpy as np

from wearout.data.cells.labels import loosely
from wearout.data.columns.headers import plain_words
from wearout.data.formats.table import Column, spread
from wearout.data.options import Statuses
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
FLAGS = {"1": True, "true": True, "y": True, "t": True, "0": False, "false": False, "n": False}
_SAYS_FAILED = r"\b(fail(ed|ure)?|event|dead|died|death|broken|observed|uncensored|delta)\b"
_SAYS_SUSPENDED = (
    r"\b(censor(ed)?|suspen(ded|sion)|running|surviv(ed|or)|working|alive|active|ok|pass(ed)?)\b"
)
# Headers that answer the question outright, though too loosely to outrank another status column.
ASKS = {
    True: r"(is |has |did )?(fail|broke|broken|dead|died|defective|uncensored)",
    False: r"(is )?(still )?(running|working|operating|alive|surviving|in service|run ?out|passed|unfailed)"
    r"|not failed|no failure|did not fail",
}
_TICKS = {"x", "✓", "✔", "y", "true"}
_LEGEND = re.compile(r"\b(1|0|yes|no|true|false|y|n) ?(?:=|:|if) ?([a-z]+(?: [a-z]{3,})?)")


def read_statuses(
    column: Column, role: str, own: Statuses | None, words: Mapping[str, int] = WORDS
) -> np.ndarray:
    """Each row's position in STATUSES."""
    codes, typed = column.distinct[0], column.words
    keys = [loosely(word) for word in typed]
    own_words = words_of(own)
    # Beside "T" the letter F means false, and beside "S" the letter C may mean complete.
    flags = FLAGS | ({"f": False} if "t" in keys else {})
    if is_ticked(column.header, set(keys)):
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


def is_ticked(header: str, keys: set[str]) -> bool:
    """Under "Failed" or "Runout", people mark the rows that are and leave the others empty."""
    return len(keys) == 2 and "" in keys and bool(keys & _TICKS) and "status" not in plain_words(header)


def _ask_for_sense(column: Column, flag_of_word: list[bool | None]) -> None:
    spelt = {True: "1", False: "0"} | dict(zip(flag_of_word, column.words, strict=True))
    column.refuse(
        np.array([flag is not None for flag in flag_of_word])[column.distinct[0]],
        "the header does not say whether {cell} is a failure. Add "
        f"`statuses: {{failed: [{spelt[True]}], suspended: [{spelt[False]}]}}`, or the reverse.",
    )


def words_of(own: Statuses | None) -> dict[str, int]:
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
            return (status == FAILED) == FLAGS[loosely(flag)]
    words = re.sub(r"\b(yes no|no yes)\b", "", plain_words(header)).strip()
    for sense, pattern in ASKS.items():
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
