"""Periods as people write them, such as 2024, FY2023/24, 2024Q3, Jan-24 or Week 7, read and written back."""

import calendar
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime

# The calendars. A period is a count of its calendar's units.
NUMBER, HALF, QUARTER, MONTH, WEEK, DAY = "number", "half-year", "quarter", "month", "week", "day"
IN_A_YEAR = {HALF: 2, QUARTER: 4, MONTH: 12}
PLAIN_NUMBER, ISO_MONTH, ISO_DATE = "{number}", "{year}-{part:02}", "{date}"

_MONTH_NAMES = [name.lower() for name in calendar.month_name[1:]]
_NAME = f"(?P<name>{'|'.join(_MONTH_NAMES)}|{'|'.join(name[:3] for name in _MONTH_NAMES)}|sept)"
_YEAR = r"(?P<year>(?:1[6-9]|2[01])\d\d)"
_CALENDAR_YEAR = rf"(?:{_YEAR}|(?P<yy>\d\d))"
# Not for named months, since a fiscal year may start with any of them.
_ANY_YEAR = f"(?:[fc]y ?)?{_CALENDAR_YEAR}"
_GAP = r"[-/.,_ '’]{0,3}"
_MONTH = r"(?P<part>0?[1-9]|1[0-2])"
_WEEK = r"(?:w|wk|cw|kw|week) ?(?P<part>\d\d?)"


def _with_year(part: str, year: str = _ANY_YEAR) -> str:
    return f"{year}{_GAP}{part}\n{part}{_GAP}{year}"


# One pattern a line. A column is read by the first entry that reads all of it.
SPELLINGS = (
    (QUARTER, _with_year("(?:q|qtr ?|quarter )(?P<part>[1-4])") + f"\n(?P<part>[1-4])q{_GAP}{_ANY_YEAR}"),
    (HALF, _with_year("h(?P<part>[12])")),
    (WEEK, f"{_YEAR}{_GAP}{_WEEK}\n{_WEEK}{_GAP}{_YEAR}"),
    (
        MONTH,
        f"{_with_year(_NAME, _CALENDAR_YEAR)}\n{_YEAR}(?:[-/_ ]|-?m){_MONTH}\n{_MONTH}[-/. ]{_YEAR}\n"
        rf"{_YEAR}\.?(?P<part>0[1-9]|1[0-2])",
    ),
    (NUMBER, rf"(?:fy ?)?{_YEAR}[-/–](?P<next>\d\d|\d{{4}})"),
    (NUMBER, rf"(?!{_NAME}(?![a-z]))[^\W\d_]+[-. ]{{0,2}}#?(?P<number>\d{{1,9}})"),
)


@dataclass(frozen=True)
class Period:
    calendar: str
    count: float
    # How it was written: a format for `written`.
    style: str


def readings(words: list[str]) -> Iterator[list[Period | None]]:
    """For each spelling, the words' periods, with None where a word is not spelt that way."""
    for name, patterns in SPELLINGS:
        compiled = [re.compile(pattern, re.IGNORECASE) for pattern in patterns.splitlines()]
        matches = (next(filter(None, (one.fullmatch(word) for one in compiled)), None) for word in words)
        yield [_period(name, match) if match else None for match in matches]


def written(name: str, count: float, style: str) -> str:
    """The label of a period, in the style of another."""
    if name == NUMBER:
        whole = int(count)
        number = whole if whole == count else count
        return style.format(number=number, year=whole, next=whole + 1, next_yy=(whole + 1) % 100)
    if name == WEEK:
        year, part, _ = monday_of(count).isocalendar()
    else:
        year, before = divmod(int(count), IN_A_YEAR[name])
        part = before + 1
    month = _MONTH_NAMES[(part - 1) % 12].title()
    return style.format(year=year, yy=year % 100, part=part, name=month, short_name=month[:3])


def monday_of(week: float) -> date:
    return date.fromordinal(7 * int(week) + 1)


def _period(name: str, match: re.Match[str]) -> Period | None:
    found = {group: text for group, text in match.groupdict().items() if text}
    style = _style(match, found)
    if "number" in found:
        return Period(name, int(found["number"]), style)
    year = int(found["year"]) if "year" in found else datetime.strptime(found["yy"], "%y").year
    if "next" in found:
        return Period(name, year, style) if str(year + 1).endswith(found["next"]) else None
    if "name" in found:
        part = 1 + [month[:3] for month in _MONTH_NAMES].index(found["name"][:3].casefold())
    else:
        part = int(found["part"])
    if name != WEEK:
        return Period(name, year * IN_A_YEAR[name] + part - 1, style)
    try:
        return Period(name, date.fromisocalendar(year, part, 1).toordinal() // 7, style)
    except ValueError:
        return None


def _style(match: re.Match[str], found: dict[str, str]) -> str:
    """The word with a field in the place of each figure. The patterns let no braces through."""
    style = match.string
    for group in sorted(found, key=match.start, reverse=True):
        size = len(found[group])
        field = {
            "yy": "yy:02",
            "part": f"part:0{size}" if size > 1 else "part",
            "number": f"number:0{size}",
            "name": "name" if found[group].lower() in _MONTH_NAMES and size > 3 else "short_name",
            "next": "next" if size == 4 else "next_yy:02",
        }.get(group, group)
        style = f"{style[: match.start(group)]}{{{field}}}{style[match.end(group) :]}"
    # In the notes of the results, a full stop and a space end the label.
    return re.sub(r"\.+ ", " ", style)
