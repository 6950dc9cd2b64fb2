import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from tests.pipeline.records import dataset
from wearout.pipeline import shards

HEADER = "part,time,status"
ROW = st.tuples(st.sampled_from("ABCDEFGHIJKL"), st.integers(1, 9), st.sampled_from(["failed", "suspended"]))
ROWS = st.lists(ROW, min_size=1, max_size=40)


def split(rows, groups_per_shard=3, header=HEADER):
    return list(shards.split(dataset(header, rows, by="part"), groups_per_shard))


def version(rows, groups_per_shard=3):
    return shards.data_version(
        [digest for shard in split(rows, groups_per_shard) for digest in shard.group_digests]
    )


def groups_by_shard(rows, **options):
    return {shard.name: set(shard.records["group"]) for shard in split(rows, **options)}


@given(ROWS, st.randoms())
def test_row_order_changes_no_shard(rows, random):
    for one, other in zip(split(rows), split(random.sample(rows, len(rows))), strict=True):
        assert one.name == other.name
        pd.testing.assert_frame_equal(one.records, other.records)


@given(ROWS)
def test_every_row_is_in_exactly_one_shard(rows):
    records = pd.concat(shard.records[["group", "time", "status"]] for shard in split(rows))
    assert sorted(records.itertuples(index=False, name=None)) == sorted(rows)


@given(ROWS)
def test_the_version_does_not_depend_on_the_shards(rows):
    assert version(rows, 1) == version(rows, 100)


@given(ROWS, ROW)
def test_any_edit_or_further_row_is_another_version(rows, row):
    assert version([*rows, row]) != version(rows)
    assert (version([row, *rows[1:]]) == version(rows)) == (row == rows[0])


def test_versions_stay_the_same_from_release_to_release():
    # Histories hold these. A change here would show users a new version of data that has not changed.
    assert version([("A", 1, "failed"), ("B", 2.5, "suspended")]) == "e268f33ff33f4bbb"


@given(ROWS, ROW)
def test_a_new_row_replaces_at_most_one_shard(rows, row):
    assert len(groups_by_shard(rows).keys() - groups_by_shard([*rows, row]).keys()) <= 1


def test_a_column_that_one_part_starts_to_use_leaves_the_other_shards_alone():
    rows, header = [(part, 5, "failed", 1) for part in "ABCDEFGH"], f"{HEADER},count"
    before, after = (
        groups_by_shard(these, header=header) for these in (rows, [*rows, ("A", 6, "failed", 2)])
    )
    assert len(before) > 1 and len(after.keys() - before.keys()) == 1


def test_a_fleet_within_the_limits_is_one_shard():
    assert len(split([(f"P{part}", 5, "failed") for part in range(50)], groups_per_shard=50)) == 1


def test_large_groups_are_split_up_but_never_split(monkeypatch):
    monkeypatch.setattr(shards, "ROWS_PER_SHARD", 4)
    rows = [(part, time, "failed") for part in "AB" for time in range(1, 6)]
    assert sorted(map(sorted, groups_by_shard(rows, groups_per_shard=100).values())) == [["A"], ["B"]]


def test_one_group_is_sorted_as_lexsort_would():
    content = np.random.default_rng(1).integers(0, [3, 3, 400], (500, 3)).astype(np.uint64)
    assert (shards._order_of_one_group(content) == np.lexsort(content.T)).all()
