"""Units that are typed beside every number of a column, as in 450 h, 80 °C and $1,200."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from wearout.data.columns.headers import unit_of
from wearout.data.formats.table import Column, matching
from wearout.data.units import known_unit

_BESIDE = re.compile(r"([$€£¥]) ?[-\d.,' ]+|[-+\d.,' ]*\d ?(\D{1,12})")
# Not k, M, A, F or S, which may be a multiple, a label or a status.
_OTHER_UNITS = re.compile(r"[$€£¥]|[°º] ?[CF]|[mk]?V|[kMG]Pa|[kp]si|bar|kN|Nm|k?Hz|rpm|mm|kg|kW|mA")
_DURATION = r"^(?P<hours>\d+):(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:\.\d+)?))?$"


def cell_unit(column: Column) -> str | None:
    """The unit, if every cell that has a value has the same one."""
    if column.is_numeric or not len(column.rows):
        return None
    words = column.distinct[1].filter(~column.missing_words())
    found = _BESIDE.fullmatch(words[0].as_py()) if len(words) else None
    unit = (found[1] or found[2]) if found else ""
    if not (_OTHER_UNITS.fullmatch(unit) or (known_unit(unit) and (len(unit) > 1 or unit.islower()))):
        return None
    mark = re.escape(unit)
    return unit if matching(words, rf"^({mark} ?[-\d.,' ]+|[-+\d.,' ]*\d ?{mark})$").all() else None


def without_units(column: Column, words: pa.Array) -> pa.Array:
    """The column's words as bare numbers, as far as their unit is plain."""
    if unit := cell_unit(column):
        mark = re.escape(unit)
        return pc.replace_substring_regex(words, rf"^{mark} ?| ?{mark}$", "")
    return words


def hours_in(column: Column, words: pa.Array) -> dict[int, float]:
    """The words that are durations such as 1150:30. Under any header but hours they may be times of day."""
    if unit_of(column.header) != "hours" or not (found := matching(words, _DURATION)).any():
        return {}
    parts = pc.extract_regex(words.filter(found), _DURATION).to_pylist()
    return {
        int(at): float(part["hours"]) + int(part["minutes"]) / 60 + float(part["seconds"] or 0) / 3600
        for at, part in zip(found.nonzero()[0], parts, strict=True)
    }
