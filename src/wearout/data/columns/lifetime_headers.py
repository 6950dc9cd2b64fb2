"""Headers that mean something only together: the layouts of other tools, and of warranty departments."""

import re
from collections.abc import Sequence

from wearout.data.columns.headers import SYNONYM, Claims, Mapped, base_words
from wearout.data.units import PLURAL_UNITS, UNITS

# No header claims one of these on its own, but `columns` may name them.
LAYOUT_ROLES = ("failures", "suspensions", "suspension_time", "suspension_date", "last_inspected", "shipped")

_UNIT = f"( (in )?({'|'.join(UNITS)}))?"
_AGE = f"(times?|ages?|data|{'|'.join(PLURAL_UNITS)})"
_NUMBER_OF = "((number|num|no|n|count|qty)( of)? )?"
_FAILED = "(failures?|failed|fails?|f)"
_SUSPENDED = "(suspensions?|suspended|(right )?censored|censoring|censor|s)"
_SURVIVED = f"({_SUSPENDED}|survivors?|survived|running|unfailed|run ?outs?)"
_PRESENT_AGE = f"(current|present) ((operating|running) )?({_AGE}|mileage|odometer){_UNIT}"
_TAKEN_OUT = "removal|removed|suspension|retirement|retired|scrap|scrapped|decommissioning|decommissioned"
# Beside a start date and no age, these can only be dates.
BARE_END = "failed|removed"
_SHIPPED = "ship|shipped|shipments?|sales|sold|delivered|deliveries|built|produced|installed|in service"
_QUANTITY = "qty|quantity|units|number|no|volume|count"
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_PERIOD = re.compile(rf"((month|mis|mo|m|week|wk|w|period|fy|q|{_MONTH})|[\d\W_])+", re.I)
_RETURNS = re.compile(r"^(returns|returned|claims|failures)[ _](in )?|[ _](returns|claims)$", re.I)


def arrange(headers: Sequence[str], mapped: Mapped, claims: Claims) -> Claims:
    """The claims, with those that take several headers to make."""
    taken = {at for name in mapped.keys() & claims.keys() for at in claims[name][1]}
    words = {at: base_words(header) for at, header in enumerate(headers) if at not in taken}

    def claim(found: Claims, **patterns: str) -> Claims:
        """Every role goes to the headers that match its pattern, or else none does."""
        new = {}
        for role, pattern in patterns.items():
            new[role] = (SYNONYM, [at for at, text in words.items() if re.fullmatch(pattern, text)])
            if role in mapped:
                new[role] = found.get(role, (SYNONYM, []))
            if not new[role][1]:
                return found
        used = {at for _, positions in new.values() for at in positions}
        rest = {role: (how, [at for at in ats if at not in used]) for role, (how, ats) in found.items()}
        return {role: entry for role, entry in rest.items() if entry[1]} | new

    claims = claim(claims, time=f"(state end time|time failed){_UNIT}")
    if "time" not in claims:
        claims = claim(claims, start=_limit("start|from|lower|left"), end=_limit("end|stop|to|upper|right"))
    if "status" not in mapped and not any(text == "status" for text in words.values()):
        claims = claim(claims, time=_ages_of(_FAILED), suspension_time=_ages_of(_SURVIVED))
        claims = claim(claims, time=_ages_of(_FAILED), suspension_time=_PRESENT_AGE)
        if "time" not in claims and "start" not in claims:
            claims = claim(claims, time=_FAILED + _UNIT, suspension_time=_SURVIVED + _UNIT)
        if "count" not in claims and "suspension_time" not in claims:
            claims = claim(claims, failures=_counts_of(_FAILED), suspensions=_counts_of(_SUSPENDED))
    if "time" not in claims and "start" not in claims:
        claims = claim(claims, time=f"end time{_UNIT}", status="state( f( or)? s)?")
    if "time" not in claims and "end" not in claims:
        claims = claim(claims, time=_PRESENT_AGE)
    if "time" in claims:
        return claim(
            claims, status="state( f( or)? s)?", last_inspected=f"last inspect(ed|ion)( time)?{_UNIT}"
        )
    claims = claim(claims, end=dated("failure|fail|failed"), suspension_date=dated(_TAKEN_OUT))
    # The next best thing to the dates on which a unit entered service and failed.
    for role, event in (
        ("start", "ship|shipped|sale|sold|delivery|purchase"),
        ("end", "claim|return|repair"),
    ):
        if role not in claims:
            claims = claim(claims, **{role: dated(event)})
    if sum(map(is_period, headers)) > 1 and not {"start", "end"} <= claims.keys():
        for pattern in (
            f"({_QUANTITY}|total) ({_SHIPPED})|({_SHIPPED}) ({_QUANTITY})",
            f"{_SHIPPED}|{_QUANTITY}",
        ):
            if "shipped" in (table := claim(claims, shipped=pattern)):
                return {role: table[role] for role in ("shipped", "group") if role in table}
    if "start" in claims and "end" not in claims:
        return claim(claims, end=BARE_END)
    return claims


def dated(event: str) -> str:
    return f"({event}) (date|dt|on)|(date|dt) (of )?({event})"


def is_period(header: str) -> bool:
    """Whether the header may be a month, as those of a table of returns are."""
    period = period_in(header)
    return len(period) < 30 and bool(_PERIOD.fullmatch(period) and re.search(rf"(?i)\d|{_MONTH}", period))


def period_in(header: str) -> str:
    return _RETURNS.sub("", header)


def _ages_of(event: str) -> str:
    return f"({event} {_AGE}|{_AGE}( (to|at|of))? {event}){_UNIT}"


def _counts_of(event: str) -> str:
    return f"{_NUMBER_OF}(units )?{event}|{event} (count|qty|units)"


def _limit(word: str) -> str:
    return f"(time )?({word})( (time|age|limit|bound))?{_UNIT}"
