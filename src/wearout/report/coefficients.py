"""What every page says of a BMOPPE family's coefficients."""

from collections.abc import Iterable

from wearout.report import words
from wearout.report.parts import Notice


def listed(coefficients: Iterable[float]) -> str:
    """As config.yaml has them."""
    return f"[{', '.join(f'{value:.15g}' for value in coefficients)}]"


def notice(described: list[str], unit: str, *, unit_name: str) -> Notice:
    """`described` has phrases such as "[1, 1] for the Lindley"."""
    return Notice(
        "The coefficients were fixed by you, not fitted.",
        f"They are {words.listed(described)}, and they depend on the {unit_name}"
        f"{f' ({unit})' if unit else ''}: the same data in another unit give another answer. "
        "If they were chosen by looking at these data, then the bounds and the AICc are too hopeful, and "
        "an unbiased estimate is no longer unbiased.",
    )
