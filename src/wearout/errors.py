"""The one error that users are meant to see."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Data or options that cannot be used. The message says where, and what to do."""


def did_you_mean(given: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or lists them all."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(str(given).casefold(), by_folded, n=1)
    if nearest:
        return f'Did you mean "{by_folded[nearest[0]]}"?'
    return f"Choose from: {', '.join(by_folded.values())}."
