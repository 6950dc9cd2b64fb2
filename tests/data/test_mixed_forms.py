"""A table of any shape, saved in any mix of forms and over one or two files, reads as the clean one does."""

import bz2
import csv
import gzip
from dataclasses import dataclass
from datetime import date, timedelta
from io import StringIO

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.data.files import content, read, warnings, workbook
from wearout import InputError
from wearout.data import lifetime_records, repair_records, series_records, total_records

AMOUNT = st.integers(1, 10**8).map(lambda eighths: eighths / 8) | st.integers(1, 5000).map(float)
LABEL = st.sampled_from(["007", "7", "NA", "Zoë", "a,b;c", 'say "x"', "1.50"])
STATUS_FORMS = [
    ("State F or S", "F", "S"),
    ("Status", "failed", "running"),
    ("Failed", "yes", "no"),
    ("Failed", 1, 0),
    ("Censored", 0, 1),
    ("Censor", "FALSE", "TRUE"),
]
EPOCH = date(2023, 1, 13)
AS_OF = EPOCH + timedelta(400)
DATE_FORMS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d-%b-%Y", "serial"]


@dataclass
class Case:
    clean: pd.DataFrame
    headers: list
    rows: list


def one_of(draw, *choices):
    return draw(st.sampled_from(choices))


def spelt(day, form):
    return (day - date(1899, 12, 30)).days if form == "serial" else day.strftime(form)


@st.composite
def lifetimes(draw):
    units = draw(
        st.lists(st.tuples(AMOUNT, st.booleans(), st.integers(4, 5000), LABEL), min_size=2, max_size=6)
    )
    layout = one_of(
        draw, "status", "marks", "two lists", "two counts", "start and end", "last inspected", "dates"
    )
    if layout == "dates":
        units = [
            (float(int(age) % 399 + 1) if failed else 400.0, failed, *rest) for age, failed, *rest in units
        ]
    clean = pd.DataFrame(units, columns=["time", "failed", "count", "site"])
    age, count = one_of(draw, "Hours", "Distance (km)", "Cycles to failure"), one_of(draw, "Qty", "Frequency")
    header, yes, no = one_of(draw, *STATUS_FORMS)
    mark, dated = one_of(draw, "{}+", ">{}"), one_of(draw, *DATE_FORMS)
    headers, row = {
        "status": ([age, header, count], lambda t, f, n: [t, yes if f else no, n]),
        "marks": ([age, count], lambda t, f, n: [t if f else (mark, t), n]),
        "two lists": (["Failure time", "Suspension time", count], lambda t, f, n: [f and t, not f and t, n]),
        "two counts": ([age, "Failures", "Suspensions"], lambda t, f, n: [t, n * f, n * (not f)]),
        "start and end": (["Start", "End", "Frequency"], lambda t, f, n: [t, t if f else "*", n]),
        "last inspected": (
            ["Number in State", "Last Inspected", "State F or S", "State End Time"],
            lambda t, f, n: [n, t, "F" if f else "S", t],
        ),
        "dates": (
            ["Install date", "Failure date", count],
            lambda t, f, n: [spelt(EPOCH, dated), f and spelt(EPOCH + timedelta(t), dated), n],
        ),
    }[layout]
    return Case(clean, [*headers, "Site"], [[*row(*unit[:3]), unit[3]] for unit in units])


@st.composite
def repairs(draw):
    failures = draw(st.lists(st.tuples(LABEL, AMOUNT), min_size=2, max_size=5, unique_by=lambda row: row[1]))
    events = [(*row, "failure", "x") for row in failures] + [(failures[0][0], 2e7, "end", "x")]
    clean = pd.DataFrame(events, columns=["system", "time", "event", "site"])
    header, yes, no = one_of(draw, ("Event", "repair", "end"), *STATUS_FORMS)
    rows = [[system, time, yes if event == "failure" else no, site] for system, time, event, site in events]
    return Case(clean, [one_of(draw, "System", "Truck no"), "Age (h)", header, "Site"], rows)


@st.composite
def totals(draw):
    rows = draw(st.lists(st.tuples(st.integers(0, 5000), AMOUNT, LABEL), min_size=2, max_size=5))
    clean = pd.DataFrame(rows, columns=["failures", "hours", "site"])
    headers = [one_of(draw, "Failures", "No. of failures"), one_of(draw, "Hours", "Exposure (h)"), "Site"]
    return Case(clean, headers, [list(row) for row in rows])


@st.composite
def series(draw):
    values, site = draw(st.lists(AMOUNT, min_size=2, max_size=6)), draw(LABEL)
    months = [date(2024, month + 1, 1) for month in range(len(values))]
    clean = pd.DataFrame({"period": [f"{month:%Y-%m}" for month in months], "value": values, "site": site})
    form = one_of(draw, "%Y-%m", "%b %Y", "%b-%y", "%m/%Y")
    rows = [[month.strftime(form), value, site] for month, value in zip(months, values, strict=True)]
    return Case(clean, [one_of(draw, "Period", "Month"), "Value", "Site"], rows)


def as_text(cell, decimal, thousands):
    if isinstance(cell, tuple):
        return cell[0].format(as_text(cell[1], decimal, thousands))
    if isinstance(cell, float):
        return f"{cell:,}".removesuffix(".0").translate({ord(","): thousands, ord("."): decimal})
    return "" if cell is None else str(cell)


@st.composite
def saved(draw, headers, rows, decimal):
    order = draw(st.permutations(range(len(headers))))
    case = one_of(draw, str, str.upper, str.lower)
    grid = [[None if row[at] is False else row[at] for at in order] for row in [[*map(case, headers)], *rows]]
    if draw(st.booleans()):
        grid.insert(draw(st.integers(1, len(grid))), [None] * len(headers))
    if draw(st.booleans()):
        sums = [
            sum(cell for cell in column if isinstance(cell, int | float))
            for column in zip(*grid, strict=True)
        ]
        grid = [*([None, *row] for row in grid), ["Total", *(total or None for total in sums)]]
    grid = one_of(draw, [], [["Fleet report, May"], []]) + grid
    if one_of(draw, False, False, False, True):
        cells = [
            [as_text(cell, decimal, "") if isinstance(cell, tuple) else cell for cell in row] for row in grid
        ]
        return workbook(Notes=[["Read me"]], Data=cells)

    thousands = one_of(draw, "", " ", "\xa0", {".": ",", ",": "."}[decimal])
    # Comma-separated files have decimal points, unless their numbers show otherwise.
    delimiter, padding = one_of(draw, ";", "\t", "," if decimal == "." else ";"), one_of(draw, "", " ")
    text = StringIO()
    line_end = one_of(draw, "\n", "\r\n", "\r")
    text.write(one_of(draw, "", f"sep={delimiter}{line_end}"))
    csv.writer(text, delimiter=delimiter, lineterminator=line_end).writerows(
        [f"{padding}{as_text(cell, decimal, thousands)}{padding}" for cell in row] for row in grid
    )
    encoding = one_of(draw, "utf-8", "utf-8-sig", "utf-16", "cp1252")
    return one_of(draw, bytes, gzip.compress, bz2.compress)(text.getvalue().encode(encoding))


def comparable(dataset):
    records = content(dataset).drop(columns="style", errors="ignore")
    return sorted(records[sorted(records)].astype(str).to_numpy().tolist())


@pytest.mark.parametrize(
    ("reader", "cases"),
    [
        (lifetime_records, lifetimes),
        (repair_records, repairs),
        (total_records, totals),
        (series_records, series),
    ],
    ids=["lifetimes", "repairs", "totals", "series"],
)
@given(data=st.data())
def test_any_mix_of_forms_reads_as_the_clean_table(reader, cases, data):
    case, decimal = data.draw(cases()), data.draw(st.sampled_from(".,"))
    cut = data.draw(st.integers(1, len(case.rows)))
    # Two files with the same rows would rightly count once.
    parts = [case.rows[:cut], case.rows[cut:]] if 2 * cut != len(case.rows) else [case.rows]
    files = [data.draw(saved(case.headers, rows, decimal)) for rows in parts if rows]
    options = {"reader": reader, "by": "site", "as_of": AS_OF}
    try:
        found = read(*files, **options)
        said = warnings(found)
    except InputError as question:
        found, said = None, str(question)
    # The one question that these files may raise, whose answer must then settle it.
    assert found or "`decimal" in said
    if "`decimal" in said:
        found = read(*files, **options, decimal={".": "point", ",": "comma"}[decimal])
    assert comparable(found) == comparable(read(case.clean, **options))
