from functools import partial

import numpy as np
import pytest

from tests.data.files import column, content, read, warnings, workbook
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


@pytest.mark.parametrize(
    "header", ["entry", "Entry age (h)", "age_at_entry", "start", "Start hours", "tstart", "Initial mileage"]
)
def test_late_entry_is_refused_unless_the_column_means_something_else(header):
    text = f"system,{header},time,event\nA,0,40,failure\nB,1000,1025,failure\nB,1000,2000,end\n"
    with pytest.raises(InputError, match=r"rows 3 and 4, column .*from age 0.*columns: \{entry: null\}"):
        repairs(text)
    dataset = repairs(text, columns={"entry": None})
    assert column(dataset, "time") == [40, 1025, 2000]
    assert not warnings(dataset)
    assert column(repairs(text, where={"system": "A"}), "time") == [40]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("bought,time\n50,70\n", {"columns": {"entry": "bought"}}),
        ("entry,time\n50 h,70\n", {}),
        ("entry,time\n50,50\n50,70\n", {}),
        ("entry,start,time\n0,50,70\n", {}),
        ("start,time,count\n0,100,4\n150,200,3\n", {}),
        ("system,start,time\nA,0,100\nB,100,200\n", {}),
        ("site,start,time\nA,0,100\nB,100,200\n", {"by": "site"}),
    ],
)
def test_any_unwatched_age_is_refused(text, options):
    with pytest.raises(InputError, match="from age 0"):
        repairs(text, **options)


@pytest.mark.parametrize(
    "text",
    [
        "entry,time\n0,100\n,200\n",
        "start,time,count\n0,100,4\n100,200,3\n",
        "start,time,event\n0,100,failure\n100,200,failure\n200,200,end\n",
        "start date,time\n20200101,100\n20200101,200\n",
    ],
)
def test_a_system_watched_from_new_is_read_without_a_word(text):
    dataset = repairs(text)
    assert column(dataset, "time")[:2] == [100, 200]
    assert "entry" not in dataset.records
    assert not warnings(dataset)


@pytest.mark.parametrize("header", ["truck", "Pump No", "Tail number", "VIN"])
def test_an_asset_word_names_the_systems(header):
    assert column(repairs(f"{header},time\nA,5\nA,9\nB,7\n"), "system") == ["A", "A", "B"]


@pytest.mark.parametrize("header", ["Anlage", "group", "truck code"])
@pytest.mark.parametrize("names", [("A", "B"), (101, 102)])
def test_unused_labels_that_repeat_may_be_systems(header, names):
    text = "{2},time\n{0},5\n{0},9\n{1},7\n".format(*names, header)
    assert warnings(repairs(text)).count(f'`columns: {{system: "{header}"}}`') == 1
    for options in ({"columns": {"system": None}}, {"columns": {"system": header}}, {"by": header}):
        assert not warnings(repairs(text, **options))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("cause,time\nseal,5\nseal,9\nbelt,12\n", {}),
        ("site,time\nnorth,5\nnorth,9\n", {}),
        ("ticket,time\nT1,5\nT2,9\n", {}),
        ("load,time\n1.5,5\n1.5,9\n2.5,12\n", {}),
        ("system,site,time\nA,north,5\nA,north,9\nB,south,7\n", {}),
        ("line,site,time\nA,north,5\nA,north,9\nB,south,7\n", {"by": "line"}),
    ],
)
def test_other_unused_columns_raise_no_doubt_of_systems(text, options):
    assert not warnings(repairs(text, **options))
