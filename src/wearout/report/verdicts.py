"""How every kind words a verdict, and the one-sided bound that it rests on."""

from dataclasses import replace

from wearout.report import words
from wearout.results import MET, NOT_MET


def deciding_bound(shown: words.Bounded, verdict: str) -> words.Bounded:
    """The upper bound alone where the requirement is not met, and otherwise the lower."""
    return replace(shown, lower="") if verdict == NOT_MET else replace(shown, upper="")


def judgement(
    verdict: str, shown: words.Bounded, required: str, *, confidence: str, subject: str, unit: str = ""
) -> str:
    """Such as "With 95% confidence that age is at least 1,530 hours, which meets the 1,500 required."."""
    bound = deciding_bound(shown, verdict).between
    if not bound:
        return (
            f"The data give no lower limit on {subject} with {confidence} confidence, "
            f"against the {words.with_unit(required, unit)} required."
        )
    standing = "which meets" if verdict == MET else "short of"
    return (
        f"With {confidence} confidence {subject} is {words.with_unit(bound, unit)}, "
        f"{standing} the {required} required."
    )


def not_ruled_out(shown: words.Bounded, *, subject: str, unit: str = "") -> str:
    """The other half of an undecided verdict."""
    reach = f": {subject} could be as high as {words.with_unit(shown.upper, unit)}" if shown.upper else ""
    return f"The requirement is not ruled out either{reach}."
