"""What BMOPPE's coefficients may be. Checking a config uses this, so it loads no NumPy."""

import math
from collections.abc import Iterable

from wearout.errors import InputError

MOST_COEFFICIENTS = 21
# The families that have an unbiased estimator. The exponential is BMOPPE with one coefficient.
BMOPPE_CASES = ("bmoppe", "lindley", "akash", "sujatha", "exponential")


def checked_coefficients(given: Iterable[float]) -> tuple[float, ...]:
    try:
        values = () if isinstance(given, str) else tuple(map(float, given))
    except (TypeError, ValueError):
        values = ()
    if len(values) > MOST_COEFFICIENTS or not any(values) or not all(0 <= a < math.inf for a in values):
        raise InputError(
            f"the coefficients should be a list of up to {MOST_COEFFICIENTS} numbers, none below 0 and "
            "at least one above, such as [0, 0.1, 1]."
        )
    return values


def check_coefficients_suit(families: Iterable[str], *, given: bool, example: str) -> None:
    if "bmoppe" in families and not given:
        raise InputError(
            f'the family bmoppe needs "coefficients", such as {example}. '
            "The families lindley, akash and sujatha bring their own."
        )
    if given and "bmoppe" not in families:
        raise InputError('"coefficients" belong to the family bmoppe. Name that family, or leave them out.')
