"""What one cell of a study simulates, as the user states it."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from wearout.analyses.option_types import Positive
from wearout.data.options import ONE_OR_MORE, Label, Labels, Section

MOST_UNITS = 1_000_000
# These are amended name by name. Every other entry of a grid takes the place of the study's own.
_AMENDED = ("of", "truth", "contamination")


def _plain(value: Any) -> Any:
    """Tuples, and NumPy's arrays and numbers, as what a config file would hold."""
    if isinstance(value, Mapping):
        return {str(name): _plain(part) for name, part in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(part) for part in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _has_share(contamination: dict[str, Any]) -> dict[str, Any]:
    share = contamination.get("share", 0)
    if not all(isinstance(part, int | float) and 0 <= part <= 1 for part in as_list(share)):
        raise ValueError(f'the "share" is a fraction from 0 to 1, such as 0.1, and "{share}" is not.')
    if not all(isinstance(part, bool) for part in as_list(contamination.get("fixed", False))):
        raise ValueError(f'"fixed" is true or false, and "{contamination["fixed"]}" is not.')
    return contamination


def as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


PLAIN = BeforeValidator(_plain)
Count = Annotated[int, Field(ge=0, le=MOST_UNITS)]
Entries = Annotated[dict[str, Any], PLAIN]
Method = Annotated[
    Entries, BeforeValidator(lambda given: {"kind": given} if isinstance(given, str) else given)
]
Contamination = Annotated[Entries, AfterValidator(_has_share)]
Sizes = Annotated[tuple[Annotated[int, Field(ge=1, le=MOST_UNITS)], ...], ONE_OR_MORE, PLAIN]
Samples = Annotated[int, Field(ge=2, le=10_000_000)]


class Censoring(Section):
    failures: Annotated[tuple[Positive, ...], ONE_OR_MORE] = ()
    time: Annotated[tuple[Positive, ...], ONE_OR_MORE] = ()
    removed: Annotated[tuple[Count, ...], ONE_OR_MORE] = ()
    ages: Annotated[tuple[Positive, ...], ONE_OR_MORE] = ()
    shares: Annotated[tuple[Positive, ...], ONE_OR_MORE] = ()
    inspections: Annotated[tuple[Positive, ...], ONE_OR_MORE] = ()
    lost: Annotated[tuple[Count, ...], ONE_OR_MORE] = ()

    @model_validator(mode="after")
    def _is_one_scheme(self) -> Self:
        given = {name for name, value in self if value} - {"lost", "shares"}
        if len(given) > 1 and given != {"failures", "time"}:
            raise ValueError(f"{' and '.join(sorted(given))} are different schemes. Give one of them.")
        if self.shares and len(self.shares) != len(self.ages):
            raise ValueError('give one of the "shares" for each of the "ages", or leave them out.')
        if any(failures > 1 and failures % 1 for failures in self.failures):
            raise ValueError('"failures" is a whole number, or a share of the units below 1.')
        return self


Schemes = Annotated[tuple[Censoring, ...], ONE_OR_MORE, PLAIN]


class Design(Section):
    """Also an entry of the grid, of which only what was given counts."""

    name: Label | None = None
    of: Method = Field({})
    truth: Entries = Field({})
    n: Sizes = ()
    censoring: Schemes = ()
    contamination: Contamination = Field({})
    labels: Labels = ()
    samples: Samples = 1000
    confidence: float = 0.95
    replicates: int = 1999
    seed: int = 1

    @model_validator(mode="before")
    @classmethod
    def _takes_empty_for_none(cls, given: Any) -> Any:
        """`censoring: null` in a grid is a cell without censoring."""
        if not isinstance(given, Mapping):
            return given
        unknown = sorted(map(str, given.keys() - cls.model_fields.keys()))
        # A mere slip of the pen gets the usual "Did you mean".
        if unknown and not get_close_matches(unknown[0], cls.model_fields, cutoff=0.8):
            raise ValueError(
                f'a cell cannot set "{unknown[0]}", only {", ".join(cls.model_fields)}. '
                "Write a parameter as {truth: {shape: 2}}, and an option of the method as {of: {b_lives: 1}}."
            )
        nothing = {"censoring": [], "contamination": {"share": 0}}
        filled = {name: nothing.get(name) if value is None else value for name, value in given.items()}
        return {name: value for name, value in filled.items() if value is not None}

    @property
    def given(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_unset=True)

    def overlaid(self, above: "Design") -> "Design":
        below, changes = self.given, above.given
        for name in changes.keys() & below.keys() & set(_AMENDED):
            old, new = below[name], changes[name]
            families = {entries["family"] for entries in (old, new) if "family" in entries}
            if name != "of" and len(families) > 1:
                # Another family has other parameters.
                old = {key: value for key, value in old.items() if key in ("share", "fixed")}
            changes[name] = old | new
        return Design.model_validate(below | changes)
