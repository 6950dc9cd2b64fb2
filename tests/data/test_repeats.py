import pytest

from tests.data.files import column, read, warnings

MAY = "time,status\n5,F\n7,S\n7,S\n"


@pytest.mark.parametrize(
    "again", [MAY, "Status;Hours;Qty\nS;7,0;1\nfailed;5;1\nS;7;1\n".encode("utf-16")], ids=["bytes", "rows"]
)
def test_a_file_exported_twice_is_counted_once_with_a_warning(again):
    dataset = read(MAY, again)
    assert dataset.records.equals(read(MAY).records)
    assert "b.csv is a duplicate of a.csv" in warnings(dataset)


def test_a_file_within_a_later_one_is_warned_of():
    assert "Every record of a.csv is also in b.csv" in warnings(read(MAY, MAY + "9,F\n"))


def test_files_that_only_share_some_rows_are_not():
    assert warnings(read(MAY, "time,status\n5,F\n7,S\n8,S\n9,S\n")) == ""


def test_batches_with_the_same_times_are_both_counted():
    assert column(read("time,batch\n5,A\n", "time,batch\n5,B\n"), "file") == ["a.csv", "b.csv"]
