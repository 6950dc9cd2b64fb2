from functools import partial

import pytest

from tests.data.files import column, read, warnings
from wearout import InputError
from wearout.data import labelled_records
from wearout.data.labelled_records import label_meant
from wearout.pipeline.shards import data_version, split

labelled = partial(read, reader=labelled_records)


def version(*files):
    return data_version([digest for shard in split(labelled(*files), 10) for digest in shard.group_digests])


def test_labels_stand_beside_the_groups_of_by():
    dataset = labelled("hours,Supplier,site\n5,A,x\n6,007,x\n7,A,y\n", by="site")
    assert column(dataset, "label") == ["A", "007", "A"]
    assert column(dataset, "group") == ["x", "x", "y"]


def test_withdrawn_units_keep_the_label_of_their_row():
    dataset = labelled("time,group,removed,count\n5,A,2,1\n6,C,0,0\n7,B,0,1\n")
    assert column(dataset, "label") == ["A", "A", "B"]
    assert dataset.records["label"].cat.categories.tolist() == ["A", "B"]


def test_the_data_version_follows_the_labels_and_not_the_order_or_the_files():
    whole = version("time,group\n5,A\n6,B\n")
    assert whole == version("time,group\n6,B\n", "time,group\n5,A\n")
    assert whole != version("time,group\n5,B\n6,A\n")


def test_groups_may_number_their_specimens_alike():
    assert not warnings(labelled("id,time,group\n1,5,A\n1,6,B\n"))
    assert "share 1 id" in warnings(labelled("id,time,group\n1,5,A\n1,6,A\n"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,colour\n5,red\n", "columns: {group"),
        ("time,lot,supplier\n5,1,A\n", "could each be group"),
        ("time,group\n5,A\n6,\n", 'row 3, column "group": the row has no group'),
    ],
)
def test_every_row_needs_one_label(text, message):
    with pytest.raises(InputError, match=message):
        labelled(text)


def test_an_option_names_a_label_loosely_unless_that_is_ambiguous():
    assert label_meant("170.0", ["150", "170"]) == "170"
    assert label_meant("7", ["7", "007"]) == "7"
    assert label_meant("ab", ["AB", "Ab"]) is None


def test_the_column_of_by_is_no_rival_for_the_label():
    assert column(labelled("time,lot,supplier\n5,1,A\n6,1,B\n", by="lot"), "label") == ["A", "B"]
