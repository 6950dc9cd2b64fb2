"""How many hours one unit of exposure is, for annualised rates and FIT."""

from dataclasses import dataclass

from wearout.data.columns.headers import plain_words
from wearout.data.units import known_unit

HOURS_A_YEAR = 8760.0
# FIT counts the failures in this many hours.
FIT_HOURS = 1e9

_HOURS = {
    "seconds": 1 / 3600,
    "minutes": 1 / 60,
    "hours": 1.0,
    "days": 24.0,
    "weeks": 168.0,
    "months": HOURS_A_YEAR / 12,
    "years": HOURS_A_YEAR,
}
# Words that leave a unit's length alone. Any other might not: "thousand hours", "working days".
_QUALIFIERS = frozenset(
    {"unit", "device", "drive", "component", "part", "system", "machine", "engine", "vehicle", "fleet"}
    | {"operating", "running", "service", "test", "flight", "power", "on", "calendar", "total", "cumulative"}
)


@dataclass(frozen=True)
class Conversion:
    # NaN where the unit is not known to be a length of time.
    hours: float
    note: str


def conversion(option: str | None, header: str) -> Conversion:
    """From the `unit` option and the header's unit. "hours" is also the column's name for any unit."""
    given = option or header
    if not given:
        return _refused('the unit of exposure is not known. Give it, as in "unit: hours".')
    unit = _time_unit(given)
    if unit is None:
        return _refused(f'"{given}" is not a plain unit of time, such as hours or days.')
    if header not in ("", "hours") and _time_unit(header) != unit:
        return _refused(f'"unit" says {given}, but the header says {header}. Make them agree.')
    return Conversion(_HOURS[unit], f"Takes the exposure to be in {unit}.")


def _time_unit(text: str) -> str | None:
    unit = known_unit(" ".join(word for word in plain_words(text).split() if word not in _QUALIFIERS))
    return unit if unit in _HOURS else None


def _refused(reason: str) -> Conversion:
    return Conversion(float("nan"), f"No estimate: {reason}")
