"""The units of age that headers name."""

# Each unit's name in the report, then its other spellings. A header such as "Year" or "Month" is a
# calendar label more often than an age, so only plurals name a column on their own.
_PLURALS = {
    "seconds": "secs",
    "minutes": "mins",
    "hours": "hrs",
    "days": "",
    "weeks": "wks",
    "months": "",
    "years": "yrs",
    "cycles": "",
    "km": "kms kilometres kilometers",
    "miles": "",
    "revolutions": "revs",
    "operations": "",
    "actuations": "",
    "landings": "",
}
_SINGULARS = {
    "seconds": "s sec second",
    "minutes": "min minute",
    "hours": "h hr hour",
    "days": "d day",
    "weeks": "wk week",
    "months": "mo month",
    "years": "y yr year",
    "cycles": "cycle",
    "miles": "mi mile",
    "revolutions": "rev",
}

PLURAL_UNITS = {word: unit for unit, others in _PLURALS.items() for word in (unit, *others.split())}
UNITS = PLURAL_UNITS | {word: unit for unit, others in _SINGULARS.items() for word in others.split()}


def known_unit(text: str) -> str | None:
    return UNITS.get(text.casefold().strip("()[]. ").removeprefix("in "))


def contradict(one: str, other: str) -> bool:
    """Whether two phrases name different units. All counts of use pass for one, as "cycles" often does."""
    counts = {"cycles", "revolutions", "operations", "actuations", "landings"}
    first, second = (
        {"cycles" if unit in counts else unit for word in text.split() if (unit := known_unit(word))}
        for text in (one, other)
    )
    return bool(first and second and first.isdisjoint(second))
