"""What a header says: the role of its column in a shape, and its unit."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from wearout.data.units import PLURAL_UNITS, known_unit

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_MULTIPLE = r"(hundred|thousand|million|billion)s?|k|kilo|mega|x?10+"
# In the name of a file or a sheet.
LIST_OF_SURVIVORS = r"\b(suspensions|survivors|run ?outs|unfailed)\b"
# How firmly a header claims a role. The lowest wins.
MAPPED, NAMED, SYNONYM = range(3)

Mapped = Mapping[str, str | None]
# For each role that some header claims: how firm the best claim is, and the columns that make it.
Claims = dict[str, tuple[int, list[int]]]


@dataclass(frozen=True)
class Role:
    name: str
    # Patterns for a header's plain words: those that mean this role, and those that only hint at it.
    synonyms: str = ""
    hints: str = ""
    numeric: bool = False
    # Whether the numbers depend on it. Only then are two claims to it worth a question.
    decisive: bool = True


@dataclass(frozen=True)
class Shape:
    name: str
    roles: tuple[Role, ...]
    # Each set of roles that is enough, the usual one first.
    needs: tuple[tuple[str, ...], ...]
    # The value of each optional record column in a file that lacks it.
    defaults: Mapping[str, float | str] = field(default_factory=dict)
    # Whether a blank line in a one-column file is a record.
    keeps_blank_lines: bool = False
    # Adds the claims that take several headers to make, and the roles that only it gives.
    arrange: Callable[[Sequence[str], Mapped, Claims], Claims] | None = None
    layout_roles: tuple[str, ...] = ()

    def claims(self, headers: Sequence[str], mapped: Mapped) -> Claims:
        found = {}
        for name, header in mapped.items():
            if header is not None and (positions := find_header(header, headers)):
                found[name] = (MAPPED, positions)
        taken = {position for _, positions in found.values() for position in positions}
        free = {at: role_words(text) for at, text in enumerate(headers) if at not in taken}
        for firmness in (NAMED, SYNONYM):
            for role in self.roles:
                pattern = plain_words(role.name) if firmness == NAMED else role.synonyms
                if not pattern or role.name in found or mapped.get(role.name, "") is None:
                    continue
                if positions := [at for at, words in free.items() if re.fullmatch(pattern, words)]:
                    found[role.name] = (firmness, positions)
                    free = {at: words for at, words in free.items() if at not in positions}
        return self.arrange(headers, mapped, found) if self.arrange else found

    def is_met_by(self, roles: Mapping[str, object]) -> bool:
        return any(all(name in roles for name in need) for need in self.needs)


@lru_cache(maxsize=4096)
def plain_words(header: str) -> str:
    """Lower-case words with single spaces, however they were joined."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", header))
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


@lru_cache(maxsize=4096)
def base_words(header: str) -> str:
    """The plain words outside brackets."""
    return plain_words(_BRACKETS.sub(" ", unicodedata.normalize("NFKC", header))) or plain_words(header)


def role_words(header: str) -> str:
    """The words that may give a column a role. A frequency in hertz is a test condition, and no count."""
    is_cycling = re.search(r"\bfreq.*\b([km]?hz|hertz|rpm|cpm)\b", plain_words(header))
    return "hertz" if is_cycling and "freq" in base_words(header) else base_words(header)


def find_header(wanted: str, headers: Sequence[str]) -> list[int]:
    """The columns that the user means by a name: as typed, or else in any case, or else without a unit."""
    for spelling in (str.strip, str.casefold, plain_words):
        key = spelling(wanted)
        if key and (found := [at for at, header in enumerate(headers) if spelling(header) == key]):
            return found
    key = plain_words(wanted)
    return [at for at, header in enumerate(headers) if key and base_words(header) == key]


def unit_of(header: str) -> str | None:
    """The unit in "Distance (km)", "Cycles to failure" or "time_h"."""
    words = base_words(header).split()
    named = next((PLURAL_UNITS[word] for word in words if word in PLURAL_UNITS), None)
    if named is None and len(words) > 1 and words[-2] != "or":
        named = known_unit(words[-1])
    brackets = _BRACKETS.search(unicodedata.normalize("NFKC", header))
    inside = brackets[1].strip() if brackets else ""
    if known_unit(inside):
        return known_unit(inside)
    is_multiple = re.search(rf"\d|\b({_MULTIPLE})\b", inside, re.IGNORECASE)
    if named and not any(map(known_unit, inside.split())):
        if multiples := [word for word in words if re.fullmatch(_MULTIPLE, word)]:
            return " ".join([*multiples, named])
        return f"{named} ({inside})" if is_multiple else named
    return inside or None
