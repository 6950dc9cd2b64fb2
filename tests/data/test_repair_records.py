from functools import partial

import numpy as np
import pytest

from tests.data.files import column, content, read, workbook
from wearout import InputError
from wearout.data import repair_records

repairs = partial(read, reader=repair_records)


def test_a_bare_list_is_the_failures_of_one_unnamed_system():
    assert content(repairs("time\n5\n9\n")).to_numpy().tolist() == [
        ["", "", 5, "failure"],
        ["", "", 9, "failure"],
    ]


@pytest.mark.parametrize(
    "data", ["time\n\n\n5\n9\n\n", 'time\r\n""\r\nNA\r\n5\r\n9', workbook(a=[["time"], [], [], [5], [9]])]
)
def test_blank_lines_at_the_top_of_one_column_are_lost_times(data):
    np.testing.assert_array_equal(column(repairs(data), "time"), [np.nan, np.nan, 5, 9])


def test_a_blank_line_between_systems_is_no_failure():
    assert column(repairs("system,time\nA,5\n\nB,\nB,9\n"), "row") == [2, 4, 5]


def test_one_and_zero_under_event_are_failure_and_end():
    assert column(repairs("time,event\n5,1\n9,0\n"), "event") == ["failure", "end"]


def test_grouped_counts_keep_their_zeros_and_ones():
    assert column(repairs("time,count\n5,1\n9,0\n"), "count") == [1, 0]


def test_systems_of_the_same_name_in_two_groups_are_apart():
    dataset = repairs("site,system,time,event\nx,1,5,end\ny,1,9,failure\ny,1,9,end\n", by="site")
    assert column(dataset, "group") == ["x", "y", "y"]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            ["system,time,event\nA,9,end\nB,20,failure\nA,12,failure\n"],
            r"a.csv, row 4: .* end at 9 \(a.csv, row 2\)",
        ),
        (["time,event\n9,end\n", "time,event\n12,failure\n"], r"b.csv, row 2: .* \(a.csv, row 2\)"),
        (["time\n5\n\n9\n"], "row 3: a missing time after a known one"),
        (["time,event\n5,end\n9,end\n"], "row 3: a second end"),
        (["time,event\n5,failure\n,end\n"], "row 3.*needs a time"),
        (["time\n-5\n"], "row 2.*negative"),
        (["time\n0\n"], "row 2.*time zero"),
        (["system,time\nA,5\n,9\n"], "row 3.*names no system"),
        (["time,count\n5,2\n5,3\n"], "row 3: a second count"),
        (["time,count\n5,\n"], "row 2.*no count"),
        (["time,count\n5,2\n", "time\n7\n"], "b.csv: has no count column"),
        (["time,event\n5,left\n"], "row 2.*not a known event"),
    ],
)
def test_impossible_histories_are_refused_by_row(files, message):
    with pytest.raises(InputError, match=message):
        repairs(*files)


@pytest.mark.parametrize("header", ["ID", "Failures"])
def test_a_running_number_is_not_taken_for_systems_or_counts(header):
    with pytest.raises(InputError, match="just number the rows"):
        repairs(f"{header},time\n1,5\n2,9\n3,20\n")
