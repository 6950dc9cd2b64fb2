import numpy as np
import pytest

from tests.data.files import column, notes, read, warnings
from tests.field import EXPECTED, FIELD, needs_field_data
from wearout import InputError

LIFE_FILES = [name for name, entry in EXPECTED.items() if isinstance(entry, dict) and "fits" in entry]


@needs_field_data
@pytest.mark.parametrize("name", LIFE_FILES)
def test_field_files_have_their_published_units_and_failures(name):
    records = read((FIELD / name).read_bytes()).records
    count = records.get("count", 1) * np.ones(len(records))
    found = count.sum(), count[records["status"] != "suspended"].sum()
    assert found == (EXPECTED[name]["n"], EXPECTED[name]["failures"])


def test_columns_of_defaults_give_the_same_records_as_no_columns():
    padded = read("time,status,count,time_end,entry,removed,id\n5,failed,1,,0,0,\n7,failed,1,NA,,,\n")
    assert padded.records.equals(read("time\n5\n7\n").records)


def test_status_always_has_all_four_categories_in_order():
    categories = read("time\n5\n", "time\n6\n").records["status"].cat.categories
    assert list(categories) == ["failed", "suspended", "left", "interval"]


def test_removed_units_become_suspensions_of_the_same_row():
    records = read("time,removed\n5,2\n7,0\n9,1\n").records
    assert records[["time", "status", "count", "row"]].to_numpy().tolist() == [
        [5, "failed", 1, 2],
        [5, "suspended", 2, 2],
        [7, "failed", 1, 3],
        [9, "failed", 1, 4],
        [9, "suspended", 1, 4],
    ]


def test_units_removed_at_an_inspection_leave_at_its_end_even_if_none_failed():
    records = read("time,time_end,status,count,removed\n5,8,interval,0,3\n").records
    assert records[["time", "status", "count"]].to_numpy().tolist() == [[8, "suspended", 3]]


def test_a_count_of_zero_is_left_out_with_a_note():
    dataset = read("time,count,group\n0,0,x\n7,2,y\n", by="group")
    assert list(dataset.records["group"].cat.categories) == ["y"]
    assert "Left out row 2: a count of 0" in notes(dataset)


def test_an_empty_count_is_one_unit_with_a_warning():
    dataset = read("time,count\n5,\n7,2\n")
    assert column(dataset, "count") == [1, 2]
    assert "row 2" in warnings(dataset)


def test_an_interval_with_equal_ends_is_a_failure():
    assert read("time,status,time_end\n5,interval,5\n").records.equals(read("time\n5\n").records)


def test_rows_with_ends_and_no_status_are_intervals():
    assert column(read("time,time_end\n0,5\n5,inf\n"), "status") == ["interval", "suspended"]


def test_rows_at_zero_or_at_their_entry_age_are_kept():
    assert column(read("time,status,entry\n0,S,0\n4,S,4\n6,F,6\n"), "time") == [0, 4, 6]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "time\n0\n0\n3\n",
            r'a.csv, rows 2 and 3, column "time": a failure at time zero. No estimate exists',
        ),
        ("time,status\n0,left\n", "row 2.*time zero"),
        ("time,status,time_end\n0,interval,0\n", "row 2.*time zero"),
        ("time\n4\n-1\n", 'row 3, column "time": "-1" is negative'),
        ("time\n4\ninf\n", "row 3.*not a finite number"),
        ("time\n4\nNaN\n", "row 3.*no value"),
        ("time,status\n4,F\n,F\n", "row 3.*an empty cell"),
        ("time,count\n4,1.5\n", 'row 2, column "count".*not a whole number'),
        ("time,removed\n4,-2\n", 'row 2, column "removed".*negative'),
        ("time,status\n4,interval\n", "row 2.*needs its end"),
        ("time,status,time_end\n4,interval,\n", "row 2.*needs a finite end"),
        ("time,status,time_end\n4,interval,3\n", "row 2.*before the interval's start"),
        ("time,status,time_end\n4,failed,9\n", "row 2.*no interval"),
        ("time,time_end\n4,9\n5,\n", "row 3.*failure or a suspension"),
        ("time,entry\n4,5\n", 'row 2, column "entry".*after'),
        ("time,status,entry\n4,left,4\n", "row 2.*no time to fail in"),
        ("time,status\n", "a.csv: no rows"),
        ("time,count\n4,0\n", "no rows.*count of 0"),
        ("", "a.csv: is empty"),
    ],
)
def test_impossible_rows_are_refused_by_name(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_dataset_says_what_an_absent_column_stands_for():
    assert read("time\n5\n").defaults == pytest.approx(
        {"count": 1, "time_end": np.nan, "entry": 0}, nan_ok=True
    )
