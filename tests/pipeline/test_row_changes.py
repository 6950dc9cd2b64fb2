from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.pipeline.records import dataset
from wearout.pipeline.row_changes import row_changes

TIMES = st.lists(st.integers(1, 8), min_size=1, max_size=15)


def changed_rows(before, after):
    return {how: rows["row"].tolist() for how, rows in vars(row_changes(before, after)).items() if len(rows)}


def times(values, name="a.csv"):
    return dataset("time", [[value] for value in values], name=name)


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        ([40, 20, 10, 20, 30], {}),
        ([10, 20, 20, 30, 40, 20], {"added": [7]}),
        ([10, 20, 20, 40], {"removed": [5]}),
        ([10, 25, 20, 30, 40], {"edited": [3]}),
        ([20, 20, 30, 40, 50, 60], {"added": [6, 7], "removed": [2]}),
        ([5, 10, 20, 20, 35, 40], {"added": [2], "edited": [6]}),
    ],
    ids=[
        "shuffled",
        "repeated",
        "deleted",
        "one of two equal",
        "deleted and appended",
        "edited below an insertion",
    ],
)
def test_rows_without_ids_are_matched_by_content_and_then_by_place(after, expected):
    assert changed_rows(times([10, 20, 20, 30, 40]), times(after)) == expected


def test_another_files_rows_are_not_edits():
    assert changed_rows(times([1]), times([2], name="b.csv")) == {"added": [2], "removed": [2]}


def test_rows_with_ids_are_matched_by_id_wherever_they_stand():
    before = dataset("id,time,status", [("u1", 10, "running"), ("u2", 20, "running"), ("u3", 30, "failed")])
    after = dataset("id,time,status", [("u4", 5, "running"), ("u3", 30, "failed"), ("u1", 15, "failed")])
    assert changed_rows(before, after) == {"added": [2], "removed": [3], "edited": [4]}


def test_an_absent_column_equals_its_default():
    assert changed_rows(times([10, 20]), dataset("time,count", [(10, 1), (20, 3)])) == {"edited": [3]}


@given(TIMES, TIMES)
def test_the_counts_add_up_to_the_difference_of_the_multisets(before, after):
    changes = row_changes(times(before), times(after))
    assert Counter([*changes.added["time"], *changes.edited["time"]]) == Counter(after) - Counter(before)
    assert len(changes.removed) + len(changes.edited) == (Counter(before) - Counter(after)).total()
