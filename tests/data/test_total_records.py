from functools import partial

import pytest

from tests.data.files import column, content, read, warnings
from wearout import InputError
from wearout.data import total_records

totals = partial(read, reader=total_records)


def test_the_files_own_group_is_the_label():
    assert content(totals("failures,hours,group\n2,50,007\n0,0,\n")).to_numpy().tolist() == [
        ["", 2, 50, "007", "hours"],
        ["", 0, 0, "(blank)", "hours"],
    ]


def test_exposure_carries_its_unit():
    assert totals("No. of failures;Exposure (km)\n2;50\n").reading.unit == "km"


@pytest.mark.parametrize(
    ("header", "unit"),
    [("Millions of hours", "millions hours"), ("Hours (k)", "hours (k)"), ("Hours", "hours")],
)
def test_a_multiple_stays_part_of_the_unit(header, unit):
    assert column(totals(f"failures,{header}\n2,50\n", columns={"hours": header}), "unit") == [unit]


def test_a_labelled_total_at_the_foot_is_left_out():
    assert column(totals("failures,hours,group\n2,50,a\n3,70,b\n5,120,Total\n"), "failures") == [2, 3]


@pytest.mark.parametrize(
    "text",
    ["failures,hours\n2,50\n3,70\n5,120\n", "failures,hours,site\n2,50,a\n3,70,a\n5,120,a total\n1,9,b\n"],
)
def test_what_may_be_a_total_is_warned_of(text):
    assert "row 4" in warnings(totals(text))


@pytest.mark.parametrize(
    ("row", "message"),
    [("2,-5", "negative"), ("2.5,50", "whole number"), ("2,0", "no exposure"), (",50", "no value")],
)
def test_impossible_totals_are_refused_by_row(row, message):
    with pytest.raises(InputError, match=f"a.csv, row 3, column .*{message}"):
        totals(f"failures,hours\n1,10\n{row}\n")
