"""Which shape a file has, for a report without a config."""

from wearout.data.columns.headers import Shape, base_words
from wearout.data.columns.shapes import LIFETIMES, REPAIRS, SERIES, TOTALS
from wearout.data.dataset import Source
from wearout.data.formats.layout import Grid, header_row
from wearout.data.formats.loading import first_rows
from wearout.errors import InputError


def has_shape(source: Source, shape: Shape) -> bool:
    try:
        heads = first_rows(source, shape)
    except InputError:
        return False
    shapes = [found for head in heads if (found := _shape_of(head))]
    if shapes:
        return shapes[0] is shape
    # A single column is a list of lives, whatever it is called.
    return (
        shape is LIFETIMES
        and len(heads) == 1
        and max((sum(map(bool, row)) for row in heads[0]), default=0) == 1
    )


def _shape_of(head: Grid) -> Shape | None:
    totals, repairs, lifetimes, series = (
        _columns(head, shape) for shape in (TOTALS, REPAIRS, LIFETIMES, SERIES)
    )
    # Dates alone make repairs only where a system fails more than once.
    systems = repairs.get("system", [])
    if "time" not in repairs and len(set(systems)) == len(systems):
        repairs = {}
    # "time, value" is a series, unless the rest of the file speaks of units or systems.
    if "value" in series and lifetimes.keys() | repairs.keys() <= {"time", "group"}:
        return SERIES
    # "Hours, Failed" with ones and zeros lists units, and "time, failures" counts them by interval.
    if totals and base_words(totals["hours"][0]) != "time":
        lists_units = "status" in lifetimes and not any(
            text.isdecimal() and text.strip("0") not in ("", "1") for text in lifetimes["status"][1:]
        )
        if not lists_units and "suspensions" not in lifetimes:
            return TOTALS
    if repairs:
        header, *events = map(base_words, repairs.get("event", [""]))
        has_systems = base_words(repairs.get("system", [""])[0]).startswith("system")
        if "end" in events or (has_systems and header in ("", "event")):
            return REPAIRS
        if header == "event" and set(events) - {""} == {"failure"}:
            return REPAIRS
    if lifetimes:
        return LIFETIMES
    return SERIES if series and max(sum(map(bool, row)) for row in head) > 1 else None


def _columns(head: Grid, shape: Shape) -> dict[str, list[str]]:
    """Each role's header and first cells, or nothing if the headers fall short of the shape."""
    rows = head[max(header_row(head, shape, {}), 0) :]
    claims = shape.claims(rows[0], {}) if rows else {}
    if not shape.is_met_by(claims):
        return {}
    return {name: [row[at] for row in rows if at < len(row)] for name, (_, [at, *_]) in claims.items()}
