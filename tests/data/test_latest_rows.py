from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.data.files import column, content, notes, read, source, warnings
from wearout import InputError
from wearout.data import labelled_records, lifetime_records, repair_records
from wearout.data.options import ReadOptions

HEAD = "id,time,status\n"


def lives(dataset):
    return sorted(dataset.records[["id", "time", "status"]].itertuples(index=False, name=None))


def test_a_later_export_replaces_rows_and_says_which():
    dataset = read(HEAD + "007,5,S\n7,6,F\n8,2,S\n", HEAD + "007,9,F\n7,6,F\n")
    assert lives(dataset) == [("007", 9, "failed"), ("7", 6, "failed"), ("8", 2, "suspended")]
    assert "a.csv: Left out rows 2 and 3: replaced by a later record" in notes(dataset)
    assert warnings(dataset) == ""


@given(
    st.lists(st.tuples(st.integers(0, 25), st.integers(1, 40)), min_size=1, max_size=6),
    st.permutations([10, 20, 30]),
)
def test_cumulative_exports_in_any_order_equal_the_last(fleet, days):
    def export(day):
        rows = [
            f"u{unit},{min(life, day - start)},{'F' if life <= day - start else 'S'}\n"
            for unit, (start, life) in enumerate([(0, 99), *fleet])
            if start < day
        ]
        return HEAD + "".join(rows)

    assert lives(read(*map(export, days))) == lives(read(export(30)))


def test_a_failure_outranks_an_older_looking_running_unit_whatever_the_order():
    files = ["id,start,end\nA,2024-01-01,\n", "id,start,end\nA,2024-01-01,2024-01-11\n"]
    for order in permutations(files):
        assert lives(read(*order, as_of="2024-06-01")) == [("A", 10, "failed")]


@pytest.mark.parametrize(("row", "kept"), [("A,4,F", (4, "failed")), ("A,9,S", (9, "suspended"))])
def test_a_corrected_failure_takes_the_later_file_with_a_warning(row, kept):
    dataset = read(HEAD + "A,5,F\n", HEAD + row)
    assert lives(dataset) == [("A", *kept)]
    assert '"A" (a.csv, row 2; b.csv, row 2)' in warnings(dataset)


def test_dates_in_the_names_settle_the_order():
    files = [source(HEAD + "A,6,S\n", "b 2024-02.csv"), source(HEAD + "A,7,S\n", "c 2024-01.csv")]
    assert column(lifetime_records.read(files, ReadOptions()), "time") == [6]


def test_batches_that_each_number_their_units_from_one_are_asked_about():
    files = (HEAD + "1,5,F\n2,6,F\n3,7,F\n", HEAD + "1,8,F\n2,9,F\n3,4,F\n")
    with pytest.raises(InputError, match=r"`columns: \{id: null\}`"):
        read(*files)
    assert len(read(*files, columns={"id": None}).records) == 6


def test_groups_may_share_ids():
    files = (f"id,time,group\n1,{time},{group}\n" for time, group in ((5, "A"), (6, "B")))
    dataset = read(*files, reader=labelled_records)
    assert column(dataset, "time") == [5, 6]
    assert "in different groups" in warnings(dataset)


def test_spans_of_one_units_age_all_count():
    assert len(read("id,entry,time,status\nA,0,5,S\n", "id,entry,time,status\nA,5,9,F\n").records) == 2


def test_snapshots_in_one_file_leave_the_latest_in_any_row_order():
    for rows in permutations(["A,5,S\n", "A,9,F\n", "A,7,S\n"]):
        assert lives(read(HEAD + "".join(rows))) == [("A", 9, "failed")]


def test_an_id_that_fails_twice_in_one_file_is_two_lives_with_a_warning():
    dataset = read(HEAD + "A,5,F\nA,9,F\n")
    assert column(dataset, "time") == [5, 9]
    assert "Each row was counted" in warnings(dataset)


@pytest.mark.parametrize(
    "files",
    [
        ("A,5,failure\nA,8,end\nB,3,end\n", "A,5,failure\nA,9,failure\nA,12,end\n"),
        ("A,5,failure\nA,8,end\nB,3,end\n", "A,9,failure\nA,12,end\n"),
    ],
    ids=["cumulative", "monthly"],
)
def test_exports_of_repairs_count_each_failure_once(files):
    whole = read("system,time,event\nA,5,failure\nA,9,failure\nA,12,end\nB,3,end\n", reader=repair_records)
    for order in permutations(files):
        dataset = read(*(f"system,time,event\n{rows}" for rows in order), reader=repair_records)
        assert sorted(map(tuple, content(dataset).to_numpy())) == sorted(
            map(tuple, content(whole).to_numpy())
        )
