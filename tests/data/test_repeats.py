import pytest

from tests.data.files import column, read, warnings
from wearout.data import lifetime_records, repair_records, total_records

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


def labelled(text, header, label):
    first, *rows = text.splitlines()
    return "\n".join([f"{header},{first}", *(f"{label.format(n)},{row}" for n, row in enumerate(rows))])


@pytest.mark.parametrize(
    ("reader", "text", "header", "label"),
    [
        (lifetime_records, MAY, "id", "{}"),
        (lifetime_records, "start,end\n2024-01-01,2024-02-01\n", "id", "{}"),
        (total_records, "failures,hours\n0,7200\n", "id", ""),
        (total_records, "group,failures,hours\nA,0,7200\nB,1,900\n", "id", "{}"),
        (repair_records, "time,event\n5,failure\n9,end\n", "system", ""),
    ],
)
def test_the_cure_for_files_that_only_look_alike_works(reader, text, header, label):
    once = read(text, text, reader=reader)
    assert f"{header} column of both files" in warnings(once)
    cured = read(*(labelled(text, header, month + label) for month in ("jan", "feb")), reader=reader)
    assert (len(cured.records), warnings(cured)) == (2 * len(once.records), "")


@pytest.mark.parametrize(
    ("later", "warned"),
    [
        ("ID,failures,hours\nfeb,0,7200\nmar,1,50\n", ""),
        ("id,failures,hours\njan,0,7200\nfeb,1,50\n", "The files share ids"),
        ("id,failures,hours\njan,0,7200\n", "b.csv is a duplicate of a.csv"),
        ("failures,hours\n0,7200\n", "b.csv is a duplicate of a.csv"),
    ],
)
def test_only_different_ids_rule_out_a_second_export(later, warned):
    said = warnings(read("id,failures,hours\njan,0,7200\n", later, reader=total_records))
    assert said.partition(",")[0] == warned


def test_a_second_export_with_another_date_is_still_warned_of():
    assert "Every record" in warnings(read(*(labelled(MAY, "exported", day) for day in ("1 May", "2 May"))))


def test_a_column_that_where_filters_on_tells_files_apart():
    files = (f"id,failures,hours\n{month},0,7200\n" for month in ("jan", "feb"))
    dataset = read(*files, reader=total_records, where={"id": ["jan", "feb"]})
    assert (column(dataset, "hours"), warnings(dataset)) == ([7200, 7200], "")


@pytest.mark.parametrize("step", [1, -1])
def test_a_units_latest_totals_replace_its_earlier_ones(step):
    files = ["id,failures,hours\n8,1,100\n9,0,40\n", "id,failures,hours\n8,2,200\n"][::step]
    dataset = read(*files, reader=total_records)
    assert sorted(column(dataset, "hours")) == [40, 200]
    assert "id" not in dataset.records
    cured = read(*files, reader=total_records, columns={"id": None})
    assert (sorted(column(cured, "hours")), warnings(cured)) == ([40, 100, 200], "")


def test_totals_that_fall_are_not_cumulative():
    dataset = read("id,failures,hours\n8,3,100\n", "id,failures,hours\n8,2,200\n", reader=total_records)
    assert column(dataset, "hours") == [100, 200]
    assert "all were added up" in warnings(dataset)


def test_names_that_two_exports_share_are_asked_about():
    files = ("Unit,Hours,State\nU1,100,S\nU2,90,S\n", "Unit,Hours,State\nU1,150,F\nU2,190,S\n")
    assert '`columns: {id: "Unit"}`' in warnings(read(*files))
    assert column(read(*files, columns={"id": "Unit"}), "time") == [150, 190]
    assert warnings(read(*files, columns={"id": None})) == ""
