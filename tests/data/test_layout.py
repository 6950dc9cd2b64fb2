import pytest

from tests.data.files import column, content, notes, read
from wearout import InputError


@pytest.mark.parametrize(
    ("text", "rows", "note"),
    [
        ("Fan report\n\ntime,status\n5,F\n7,S\n", [4, 5], "rows 1 and 2: above the headers"),
        ("Unit,hours\nTested,70\ntime,status\n5,F\n7,S\n", [4, 5], "rows 1 and 2: above the headers"),
        ("sep=;\ntime;status\n5;F\n7;S\n", [3, 4], "row 1: above the headers"),
        ("time,status\n(h),\n5,F\n7,S\n", [3, 4], "row 2: units"),
        (",time,,status,\n,5,,F,\n,,,,\n  \n,7,,S,\n", [2, 5], "rows 3 and 4: blank"),
        ("time,status\n5,F\ntime,status\n7,S\n", [2, 4], "row 3: the headers again"),
        ("id,time,status\n,5,F\n,7,S\nTotal,12,\n", [2, 3], "row 4: a summary"),
        ("time,status\n5,F\n7,S\nTotal,2\n", [2, 3], "row 4: a summary"),
        ("time,status\n5,F\n7,S\nPrinted on 3 May\n", [2, 3], "row 4: a footnote"),
    ],
)
def test_what_surrounds_the_records_is_left_out_with_a_note(text, rows, note):
    dataset = read(text)
    assert content(dataset).equals(content(read("time,status\n5,F\n7,S\n")))
    assert column(dataset, "row") == rows
    assert f"Left out {note}" in notes(dataset)


def test_a_list_without_a_header_keeps_its_first_number():
    assert column(read("1 200\n7.5\n"), "time") == [1200, 7.5]


def test_a_group_named_total_is_kept():
    assert column(read("time,maker\n5,Shell\n7,Total\n"), "time") == [5, 7]


def test_a_last_record_without_a_time_is_no_footnote():
    with pytest.raises(InputError, match="row 3"):
        read("id,time\nA1,5\nA2,\n")


def test_long_runs_of_rows_left_out_are_named_in_full():
    dataset = read("time,site\n" + "5,a\n" * 50 + "6,b\n7,a\n", where={"site": "b"})
    assert "Left out rows 2–51 and 53:" in notes(dataset)
