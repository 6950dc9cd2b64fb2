from datetime import date, datetime

import pandas as pd
import pytest

from tests.data.files import column, content, read, warnings, workbook
from wearout import InputError


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2024-01-31", "2024-03-01"),
        ("31/01/2024", "01/03/2024"),
        ("1/31/24", "3/1/24"),
        ("31.01.2024", "01.03.2024"),
        ("2024/01/31", "20240301"),
        ("31-Jan-24", '"March 1st, 2024"'),
        ("45322", "45352"),
        ("2024年1月31日", "2024년 3월 1일"),
        ("2024-01-31T12:00:00Z", "2024-03-01 17:30+05:30"),
        ("1/31/2024 1:00 PM", "3/1/2024 13:00"),
    ],
)
def test_dates_give_ages_in_days(start, end):
    # The last day of January and the 29 days of a leap February.
    dataset = read(f"start,end\n{start},{end}\n")
    assert (column(dataset, "time"), dataset.reading.unit) == ([30], "days")


@pytest.mark.parametrize(
    "data",
    [
        "Install date,Failure date\n2024-01-01,2024-01-11\n2024-01-21,\n",
        workbook(a=[["start", "end"], [date(2024, 1, 1), datetime(2024, 1, 11)], [date(2024, 1, 21), None]]),
        pd.DataFrame(
            {"start": [date(2024, 1, 1), date(2024, 1, 21)], "end": pd.to_datetime(["2024-01-11", None])}
        ),
    ],
    ids=["text", "workbook", "frame"],
)
def test_an_empty_end_is_still_running_at_as_of(data):
    assert content(read(data, as_of="2024-01-26")).equals(content(read("time,status\n10,F\n5,S\n")))


def test_a_status_can_make_an_end_a_suspension():
    assert column(read("start,end,status\n2024-01-01,2024-01-11,S\n"), "status") == ["suspended"]


@pytest.mark.parametrize(("order", "days"), [("dmy", 29), ("mdy", 1)])
def test_date_order_settles_what_the_dates_do_not(order, days):
    assert column(read("start,end\n01/02/2024,01/03/2024\n", date_order=order), "time") == [days]


def test_an_end_after_as_of_is_warned_of():
    assert "row 2" in warnings(read("start,end\n2024-01-01,2024-03-01\n2024-01-01,\n", as_of="2024-02-01"))


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ("01/02/2024,01/03/2024", {}, "`date_order: dmy`"),
        ("13/02/2024,02/14/2024", {}, "not a date"),
        ("2024-01-01,2024-02-30", {}, 'row 2, column "end".*not a date'),
        ("2024-01-01,", {}, "`as_of"),
        ("2024-03-01,", {"as_of": "2024-02-01"}, "after `as_of`"),
        ("2024-03-01,2024-01-01", {}, "before the start"),
        ("2024-03-01,2024-03-01", {}, "time zero"),
        (",2024-03-01", {}, "no date"),
        ("100,250", {}, "not a date"),
        ("20000,30000\n30000,40000", {}, "not a date"),
    ],
)
def test_doubtful_dates_are_refused(rows, options, message):
    with pytest.raises(InputError, match=message):
        read(f"start,end\n{rows}\n", **options)
