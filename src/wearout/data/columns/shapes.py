"""The input shapes, and the headers that people give their columns."""

import re
from collections.abc import Sequence
from math import nan

from wearout.data.columns.headers import SYNONYM, Claims, Mapped, Role, Shape, base_words
from wearout.data.columns.lifetime_headers import LAYOUT_ROLES, arrange, dated
from wearout.data.units import PLURAL_UNITS, UNITS

_UNIT = f"(in )?({'|'.join(UNITS)})"
_MEASURE = "|".join(
    ["times?|age|life|lives|life ?times?|duration|ttf|distance|mileage|odometer|usage|runtime", *PLURAL_UNITS]
)
_QUALIFIER = (
    "failure|fail|event|survival|fatigue|operating|operation|running|run|service|test|power on|flight|engine"
    "|unit|system|device|drive|total|cumulative|cum|accumulated|elapsed|observed|number of"
)
_UNTIL = "(to|at|until|before) (fail|failure|event|removal|f or s)|or (suspension|censoring)"
_AGE = f"(({_QUALIFIER}) )*({_MEASURE})( ({_MEASURE}|{_UNIT}|{_UNTIL}|in service|on test|run|operated))*"
_NUMBER_OF = "(number|num|no|n|count|qty|total)( of)?"
_FAILURES = f"({_NUMBER_OF} )?(failures|fails|faults|repairs)|failure count|{_NUMBER_OF} failed"
_STATUS = (
    "(is |has |right )?(failed|failure|fail|censored|censor|cens|censoring|suspended|suspension|running"
    "|survived|event)( (status|state|flag|indicator|code|type|observed|y n|yes no))?(?<!failure type)"
    "(?<!failure code)|((unit|current) )?(status|state)( code)?|outcome"
    "|((state|status) )?(f|failed|failure) (or )?(s|c|suspended|suspension|censored)"
)
_COUNT = (
    "qty|quantity|freq|frequency|counts|n|number in (state|group)|unit count|pieces|pcs|anzahl"
    # "# of units" loses its sign.
    f"|({_NUMBER_OF}|of) (units|items|parts|pieces)"
)
_COUNT_HINTS = (
    r"\b(counts?|qty|quantity|freq\w*|weights?|multiplicity|number of|no of)\b"
    r"|^(number|num|units|items|cases|amount)$|^(number|num|no|n) (fail|unit)"
)
_START = "start|install|installation|installed|in service|commissioning|commissioned"
_ENTRY_HINTS = r"\b(entry|enter\w*|\w*trunc\w*)\b|^(start|begin|from)\b|\bstart$"
_END = "end|failure|fail|failed|removal"


_ID = Role(
    "id",
    "((unit|part) )?serial( (number|num|no|nr|id))?|s ?n|vin|asset tag|tag (id|number|no)"
    "|(unit|asset|item|equipment|device) (id|number|no)",
    decisive=False,
)


LIFETIMES = Shape(
    "lifetimes",
    (
        Role("time", f"t|{_AGE}", numeric=True),
        Role("status", _STATUS),
        Role("count", _COUNT, _COUNT_HINTS, numeric=True),
        Role(
            "time_end",
            f"(time end|end time|interval end|upper time|time upper)( {_UNIT})?",
            r"^(end|to|upper|right|stop|time ?2)\b|\b(end|upper)$|last inspect",
            numeric=True,
        ),
        Role(
            "entry",
            f"(entry|(left )?truncation)( (age|time))?( {_UNIT})?|({_MEASURE}) (at|of) entry",
            rf"{_ENTRY_HINTS}|\bat (install\w*|fit\w*)\b",
            numeric=True,
        ),
        Role("removed", f"withdrawn|removals|{_NUMBER_OF} (removed|withdrawn)", "remov|withdr", numeric=True),
        Role("start", f"installed|commissioned|{dated(_START)}"),
        Role("end", dated(_END)),
        _ID,
        Role("group", decisive=False),
        Role("mode", "failure mode", decisive=False),
    ),
    needs=(("time",), ("start", "end"), ("shipped",)),
    defaults={"count": 1.0, "time_end": nan, "entry": 0.0, "id": "", "mode": ""},
    arrange=arrange,
    layout_roles=LAYOUT_ROLES,
)

_SYSTEM = (
    "system|unit|machine|engine|vehicle|asset|equipment|serial|device|prototype|rig|truck|lorry|bus|car|van"
    "|tractor|locomotive|train|aircraft|tail|ship|vessel|pump|compressor|turbine|generator|robot|crane|vin"
)
NAMES_A_UNIT = rf"^({_SYSTEM}|tag|item|name)$|\b(id|serial|tag)\b|^({_SYSTEM}) (name|number|no)$"
_FIRST_AGE = rf"^t ?start$|^(initial|starting) ({_MEASURE})\b|\b(first seen|(observed|watched) from)\b"


def _with_dates(headers: Sequence[str], mapped: Mapped, claims: Claims) -> Claims:
    """Dates stand in for the ages of repairs only where there are none."""
    if "time" in claims:
        return claims
    taken = {at for _, positions in claims.values() for at in positions}
    words = {at: base_words(header) for at, header in enumerate(headers) if at not in taken}
    for role, pattern in (
        ("start", f"{_START}|{dated(_START)}"),
        ("end", dated("failure|fail|failed|event")),
        ("end", f"date|{dated('repair')}"),
        ("end", f"end|{dated('end')}"),
    ):
        found = [at for at, text in words.items() if re.fullmatch(pattern, text)]
        if found and role not in claims and role not in mapped:
            claims = claims | {role: (SYNONYM, found)}
    return claims


REPAIRS = Shape(
    "repairs",
    (
        Role("time", f"t|{_AGE}", numeric=True),
        Role("system", f"({_SYSTEM})( (id|number|no|name))?|id", rf"\b({_SYSTEM}|id)\b"),
        Role("event", _STATUS),
        Role("count", f"{_COUNT}|{_FAILURES}", _COUNT_HINTS, numeric=True),
        # Known only so that late entry can be refused.
        Role("entry", hints=rf"^(?!.*\bdate\b).*({_ENTRY_HINTS}|{_FIRST_AGE})", numeric=True, decisive=False),
        Role("group", decisive=False),
    ),
    needs=(("time",), ("start", "end"), ("end",)),
    defaults={"present_age": nan},
    arrange=_with_dates,
    layout_roles=("start", "end"),
    keeps_blank_lines=True,
)

TOTALS = Shape(
    "totals",
    (
        Role("failures", f"{_FAILURES}|failed|failure|events", numeric=True),
        Role("hours", f"(total )?exposure( time)?( {_UNIT})?|{_AGE}", numeric=True),
        Role("group", "label", decisive=False),
        _ID,
    ),
    needs=(("failures", "hours"),),
    defaults={"id": ""},
)

_PERIOD = (
    "((calendar|fiscal|financial|report|reporting) )?(period|month|quarter|qtr|week|day|date)"
    "( (end|ending|start|starting|number|no))?|year (month|quarter|week)|(month|quarter) year|time|t"
)
SERIES = Shape(
    "series",
    (
        Role("period", _PERIOD),
        # The period itself, or the year of a month, quarter or week that has a column of its own.
        Role("year", "(calendar|fiscal|financial|model) year|yr|fy"),
        # A series is usually headed by what it measures, so the reader also takes a lone column of numbers.
        Role("value", "values", numeric=True),
    ),
    needs=(("period",), ("year",)),
)
