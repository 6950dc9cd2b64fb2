from itertools import product

import pandas as pd
import pytest

from tests.data.files import column, notes, read, warnings
from wearout import InputError

PARTS = "time,Part\n1,007\n2,7\n3,NA\n4,\n"


def test_labels_stay_as_typed():
    assert column(read(PARTS, by="part"), "group") == ["007", "7", "NA", "(blank)"]


def test_by_follows_the_columns_option():
    assert column(read("time,group,Part\n1,x,y\n", by="group", columns={"group": "Part"}), "group") == ["y"]


def test_joined_labels_never_collide():
    awkward = ["a", "b", "a / b", "a /", "/ b", "/", "", "(blank)", '"(blank)"', '"a', 'b"', '"a / b"']
    frame = pd.DataFrame(product(awkward, repeat=2), columns=["x", "y"]).assign(time=1.0)
    groups = read(frame, by=["x", "y"]).records["group"]
    assert (groups[1], groups.nunique()) == ("a / b", len(frame))


def test_padding_and_the_form_of_accents_make_no_new_group():
    assert set(column(read("time,g\n1,é x\n2, e\u0301\xa0x \n", by="g"), "group")) == {"é x"}


def test_labels_that_differ_only_in_case_are_warned_of():
    assert '"North" and "north"' in warnings(read("time,g\n1,North\n2,north\n", by="g"))


@pytest.mark.parametrize(("wanted", "times"), [(7, [2]), ("007", [1]), (["na", ""], [3, 4])])
def test_where_prefers_the_label_as_typed(wanted, times):
    assert column(read(PARTS, where={"Part": wanted}), "time") == times


def test_where_matches_a_number_however_it_is_written():
    assert column(read("time,temp\n1,150.00\n2,170\n", where={"temp": 150}), "time") == [1]


def test_rows_that_where_leaves_out_are_noted_and_not_checked():
    assert "Left out row 3: `where`" in notes(read("time,g\n1,a\noops,b\n", where={"g": "a"}))


def test_where_may_leave_nothing_of_one_file():
    assert column(read("time,g\n1,a\n", "time,g\n2,b\n", where={"g": "b"}), "file") == ["b.csv"]


def test_a_where_value_that_no_row_has_is_warned_of():
    assert '"8"' in warnings(read(PARTS, where={"Part": [7, 8]}))


@pytest.mark.parametrize("options", [{"by": "Prat"}, {"where": {"Prat": 7}}, {"where": {"Part": "0077"}}])
def test_a_misspelt_column_or_value_gets_a_suggestion(options):
    with pytest.raises(InputError, match="Did you mean"):
        read(PARTS, **options)
