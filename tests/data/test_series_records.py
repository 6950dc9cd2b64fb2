from datetime import datetime

import pandas as pd
import pytest

from tests.data.files import column, read, source, warnings, workbook
from wearout import InputError
from wearout.data import lifetime_records, repair_records, series_records, total_records
from wearout.data.cells.timeline import Timeline


def series(data, **options):
    return read(data, reader=series_records, **options)


def of_periods(labels: str) -> str:
    return "period;value\n" + "".join(f"{label};{at}\n" for at, label in enumerate(labels.split("|"), 1))


def timeline(data, **options) -> Timeline:
    records = series(data, **options).records.sort_values("period")
    return Timeline.of(records["calendar"].iloc[0], records["period"].to_numpy(), records["style"].iloc[-1])


def following(data, **options) -> str:
    line = timeline(data, **options)
    assert line.fault is None
    return "|".join(line.labels(len(line.counts) + 2)[-2:])


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("2018|2019|2020", "2021|2022"),
        ("2020|2010|2015", "2025|2030"),
        ("0.1|0.2|0.3", "0.4|0.5"),
        ("20000|25000|30000", "35000|40000"),
        ("FY2022|FY2023", "FY2024|FY2025"),
        ("2009-10|2010-11|2011-12", "2012-13|2013-14"),
        ("Week 8|Week 9", "Week 10|Week 11"),
        ("2024Q2|2024Q3", "2024Q4|2025Q1"),
        ("Q4 2023|Q1 2024|Q2 2024|Q3 2024", "Q4 2024|Q1 2025"),
        ("2023-H2|2024-H1", "2024-H2|2025-H1"),
        ("2024-10|2024-11", "2024-12|2025-01"),
        ("202412|202501", "202502|202503"),
        ("2024-03-01T00:00:00+01:00|2024-04-01T00:00:00+02:00", "2024-05-01|2024-06-01"),
        ("2024-01-01/2024-01-07|2024-01-08/2024-01-14", "2024-01-15|2024-01-22"),
        ("10/2024|11/2024", "12/2024|01/2025"),
        ("Oct24|Nov24", "Dec24|Jan25"),
        ("Oct-24|Nov-24", "Dec-24|Jan-25"),
        ("March 2024|April 2024|May 2024", "Jun 2024|Jul 2024"),
        ("2020-W51|2020-W52", "2020-W53|2021-W01"),
        ("2023-11-30|2023-12-31", "2024-01-31|2024-02-29"),
        ("2023-01-30|2023-02-28|2023-03-30", "2023-04-30|2023-05-30"),
        ("2023-07-01|2023-10-01", "2024-01-01|2024-04-01"),
        ("2024-01-26|2024-02-23|2024-03-29", "2024-04|2024-05"),
        ("2024-02-12|2024-02-19", "2024-02-26|2024-03-04"),
        ("2024-03-01|2024-03-04|2024-03-05|2024-03-06|2024-03-07", "2024-03-08|2024-03-11"),
        ("20240130|20240131", "2024-02-01|2024-02-02"),
        ("45292|45323|45352", "2024-04-01|2024-05-01"),
        # Read the other way round, these dates have a gap of a year.
        ("01/11/2023|01/12/2023|01/01/2024", "2024-02-01|2024-03-01"),
        ("11/01/2023|12/01/2023|01/01/2024", "2024-02-01|2024-03-01"),
    ],
)
def test_labels_continue(labels, expected):
    assert following(of_periods(labels)) == expected


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("Year,Month,Returns\n2023,12,4\n2024,1,5\n", "2024-02|2024-03"),
        ("Year,Month,Returns\n2023,Dec,4\n2024,Jan,5\n", "2024 Feb|2024 Mar"),
        ("Quarter,Year,Returns\n4,2023,4\n1,2024,5\n", "2024Q2|2024Q3"),
        ("Year,Month,Returns\n2023,12,4\n2024,13,5\n", "14|15"),
        ("Claims\n\nYear;Claims (k€)\n2023;4,5\n2024;5,5\nTotal;10\n", "2025|2026"),
        (
            workbook(A=[["Month", "Returns"], [datetime(2024, 1, 1), 3], [datetime(2024, 2, 1), 4]]),
            "2024-03-01|2024-04-01",
        ),
        (
            pd.DataFrame({"period": pd.period_range("2024Q3", periods=2, freq="Q"), "value": 1}),
            "2025Q1|2025Q2",
        ),
        (pd.DataFrame({"period": [2023.0, 2024.0], "value": 1}), "2025|2026"),
    ],
)
def test_a_series_is_read_as_people_lay_it_out(data, expected):
    assert following(data) == expected


@pytest.mark.parametrize(
    ("labels", "named"),
    [
        ("2010|2011|2013|2017", "no value for 2012 and 2014 to 2016"),
        ("2023Q3|2023Q4|2024Q2", "no value for 2024Q1"),
        ("2024-01-31|2024-03-31|2024-04-30", "no value for 2024-02-29"),
        ("2010|2012|2015", "not equally spaced: compare 2010 to 2012 with 2012 to 2015"),
    ],
)
def test_gaps_are_named(labels, named):
    assert timeline(of_periods(labels)).fault[1].endswith(named)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (of_periods("2020|2021|2021"), "rows 3 and 4: the period 2021 has more than one value"),
        (of_periods("2020Q1|2020Q2|2020Q5"), 'row 4, column "period": "2020Q5" is not a period like'),
        (of_periods("2020|2O21|2022"), 'row 3, column "period": "2O21" is not a period'),
        (of_periods("Jan|Feb"), "with their year"),
        (of_periods("Lot 1|Week 2"), "unlike the first"),
        (of_periods("2020||2022"), "row 3.*names no period"),
        (of_periods("01/01/2024|01/02/2024"), "date_order"),
        ("Year,Period,value\n2023,13,4\n2024,1,5\n", "start again with each year"),
        ("Fiscal year,Month,value\n2024,Dec,4\n2024,Jan,5\n", "Give calendar years"),
        ("Year,Sold,Returned\n2020,5,1\n", '"Sold" and "Returned" could each be the value'),
        ("period,value\n1,5\n2,5x\n", 'row 3, column "value": "5x" is not a number'),
        ("period,value\n1,\n", "no rows to analyse"),
        ("5\n6\n", "needs a column of periods and a column of numbers"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(data, message):
    with pytest.raises(InputError, match=message):
        series(data)


def test_an_empty_value_is_not_taken_for_zero():
    dataset = series("period,value\n1,5\n2,0\n3,\n")
    assert column(dataset, "value") == [5, 0]
    assert "no value in row 4" in warnings(dataset)


def test_months_that_wrap_round_get_a_warning():
    assert "start again from 1 in row 4" in warnings(series(of_periods("3|4|1|2")))


def test_a_numbered_group_is_not_taken_for_the_value():
    dataset = series("site,Year,Returns\n1,2020,7\n2,2020,9\n", by="site")
    assert column(dataset, "value") == [7, 9]


def test_files_of_one_period_each_are_joined_but_calendars_are_not_mixed():
    assert len(read(of_periods("2024-01"), of_periods("Feb 2024"), reader=series_records).records) == 2
    with pytest.raises(InputError, match=r"b\.csv, row 2: the periods are not months"):
        read(of_periods("2024-01"), of_periods("2024Q2"), reader=series_records)


@pytest.mark.parametrize(
    ("data", "reader"),
    [
        ("period,value\n1,5\n", series_records),
        ("time,value\n1,5\n", series_records),
        ("Month;Returns\n2024-01;5\n", series_records),
        ("Year,Failures\n2020,5\n", series_records),
        ("Year,Failures,Hours\n2020,5,900\n", total_records),
        ("Date,Hours,Status,Value\n2020-01-01,5,F,3\n", lifetime_records),
        ("Month\n5\n", lifetime_records),
    ],
)
def test_a_series_is_told_from_the_other_shapes(data, reader):
    readers = (lifetime_records, repair_records, total_records, series_records)
    assert [one for one in readers if one.recognises(source(data))] == [reader]


def test_dates_with_a_time_zone_keep_their_own_day():
    months = pd.date_range("2024-02-01", periods=3, freq="MS", tz="Asia/Tokyo")
    assert following(pd.DataFrame({"period": months, "value": [1, 2, 3]})) == "2024-05-01|2024-06-01"
