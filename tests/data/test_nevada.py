from datetime import date

import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import wearout
from tests.data.files import content, read, source, warnings, workbook
from wearout import InputError
from wearout.data import lifetime_records

# The counts follow ReliaSoft's example of a Nevada chart. No expected value is taken from it.
RETURNS = [[100, 3, 3, 5], [140, "", 2, 4], [150, "", "", 4]]
CLEAN = (
    "time,status,count,time_end\n0,interval,3,1\n1,interval,3,2\n2,interval,5,3\n3,S,89,\n"
    "0,interval,2,1\n1,interval,4,2\n2,S,134,\n0,interval,4,1\n1,S,146,\n"
)


def chart(months, returns=RETURNS, head=("Ship month", "Shipped")):
    """The first months are those of shipment, and all but the first are those of return."""
    return [[*head, *months[1:]], *([month, *row] for month, row in zip(months, returns, strict=False))]


def text(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


ISO = ["2023-11", "2023-12", "2024-01", "2024-02"]


@pytest.mark.parametrize(
    "saved",
    [
        text(chart(ISO)),
        text(chart(["Nov-23", "Dec-23", "Jan-24", "Feb-24"], head=("", "Qty shipped"))),
        text(chart(["November", "December", "January", "February"], head=("Month", "Sales"))),
        text(chart(["Dec", "Jan", "Feb", "Mar"], head=("Shipped", "Units sold"))),
        text(chart(["01/03/2024", "01/04/2024", "01/05/2024", "01/06/2024"])),
        text(chart(["3/1/2024", "4/1/2024", "5/1/2024", "6/1/2024"])),
        workbook(a=[["Warranty returns"], *chart([date(2024, month, 1) for month in (3, 4, 5, 6)])]),
        pd.DataFrame(chart(ISO)[1:], columns=chart(ISO)[0]),
        text(chart(ISO, [[cell or 0 for cell in row] for row in RETURNS])),
        text([["Month", "Shipped", *(f"Returns {month}" for month in ISO[1:])], *chart(ISO)[1:]]),
        text([*chart(ISO), ["Total", 390, 3, 5, 13]]),
        text(chart([*ISO, "2024-03"], [[*row, ""] for row in RETURNS])),
        "Month,Shipped,2024-01,2024-02,2024-03,Total\n2024-01,100,3,3,5,11\n2024-02,140,,2,4,6\n2024-03,150,,,4,4",
        "Month,Shipped,1,2,3\n2024-01,100,3,3,5\n2024-02,140,2,4,\n2024-03,150,4,,",
    ],
    ids=range(14),
)
def test_a_table_of_returns_gives_intervals_and_survivors(saved):
    dataset = read(saved)
    assert content(dataset).equals(content(read(CLEAN)))
    assert (dataset.reading.unit, warnings(dataset)) == ("months", "")
    assert isinstance(saved, pd.DataFrame) or lifetime_records.recognises(source(saved))


def test_numbered_periods_are_a_calendar_or_ages_as_the_empty_corner_shows():
    by_age = "Period,Shipped,1,2,3\n1,100,3,3,5\n2,140,2,4,\n3,150,4,,"
    for saved in (text(chart([1, 2, 3, 4])), by_age):
        assert content(read(saved)).equals(content(read(CLEAN)))


def test_exact_ages_give_the_fit_of_the_counts_by_month():
    frame = pd.DataFrame(chart(ISO)[1:], columns=chart(ISO)[0])
    found = wearout.fit(frame, return_ages="exact").table().set_index("quantity")["estimate"]
    ages = stats.CensoredData([1] * 9 + [2] * 7 + [3] * 5, right=[1] * 146 + [2] * 134 + [3] * 89)
    shape, _, scale = stats.weibull_min.fit(ages, floc=0)
    assert (found["shape"], found["scale"]) == approx((shape, scale), rel=1e-4)


def test_cells_left_empty_past_one_age_end_the_warranty():
    dataset = read(text(chart(ISO, [[100, 3, 3, ""], *RETURNS[1:]])))
    assert dataset.records.query("status == 'suspended'")["time"].tolist() == [2, 2, 1]
    assert "out of warranty" in warnings(dataset)


def test_other_empty_cells_are_no_returns():
    dataset = read(text(chart(ISO, [[100, "", 3, ""], *RETURNS[1:]])))
    assert dataset.records.query("status == 'suspended'")["time"].tolist() == [3, 2, 1]


def test_each_group_may_have_its_own_rows():
    table = "model,Month,Shipped,2024-02,2024-03\nA,2024-01,10,1,0\nB,2024-01,20,0,2\n"
    assert read(table, by="model").records.groupby("group")["count"].sum().to_dict() == {"A": 10, "B": 20}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (chart(["2024-01", "2024-02", "2024-03", "2024-05"]), "not one month after another"),
        (chart(ISO, [[10, 3, 3, 5]]), 'row 2, column "Shipped": more units came back'),
        (chart(ISO, [*RETURNS[:2], [150, 1, "", 4]]), 'row 4, column "2023-12".*before they were shipped'),
        (chart(["2023-06", *ISO[1:]]), "row 2.*before the first month of returns"),
        (chart(["lot 7", *ISO[1:]]), "month of shipment"),
        (chart(ISO, [[100, 0.5, 3, 5]]), "not a whole number"),
    ],
)
def test_an_impossible_table_is_refused(rows, message):
    with pytest.raises(InputError, match=message):
        read(text(rows))


def test_zeros_that_may_stand_for_months_to_come_are_warned_of():
    padded = "Month,Shipped,1,2,3\n2024-01,100,3,3,5\n2024-02,140,2,4,0\n2024-03,150,4,0,0"
    assert "The last 2 periods hold only zeros" in warnings(read(padded))


def test_the_columns_may_come_in_any_order():
    assert content(read(text(row[::-1] for row in chart(ISO)))).equals(content(read(CLEAN)))


def test_last_months_table_beside_this_months_is_warned_of():
    earlier = text(row[:-1] for row in chart(ISO)[:-1])
    assert "the same shipment in 2023-11" in warnings(read(earlier, text(chart(ISO))))
