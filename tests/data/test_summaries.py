import pandas as pd
import pytest

from tests.data.files import column, notes, read, warnings
from wearout.data import total_records

# Invented.
LIVES = [450, 1150, 1600, 2070, 3100, 3630]
SPECIMENS = "Specimen,Cycles\n" + "".join(f"S{at},{life}\n" for at, life in enumerate(LIVES))


@pytest.mark.parametrize(
    "foot",
    ["Mean,2000\nStd dev,1197.6\nMin,450\nMax,3630\n", "Median,1835\n", "Average,2000\n", "n,6\nSum,12000\n"],
)
def test_statistics_at_the_foot_are_no_lives(foot):
    dataset = read(SPECIMENS + foot)
    assert (column(dataset, "time"), warnings(dataset)) == (LIVES, "")
    assert "a summary of the rows above" in notes(dataset)


def test_loads_called_min_and_max_are_records():
    assert column(read(SPECIMENS + "Min,5000\nMax,300\n"), "time") == [*LIVES, 5000, 300]


@pytest.mark.parametrize("foot", ["", "Grand Total,42\n"])
def test_subtotals_are_no_lives(foot):
    dataset = read("Site,Hours\nA,5\nA,8\nA Total,13\nB,9\nB,20\nB Total,29\n" + foot)
    assert column(dataset, "time") == [5, 8, 9, 20]
    assert "Left out rows 4" in notes(dataset)


@pytest.mark.parametrize(("mark", "foot"), [("", "12000"), ("+", "12000"), (",F", "12000,")])
def test_a_sum_without_a_label_is_left_out_with_a_warning(mark, foot):
    header = "Hours,State" if "," in mark else "Hours"
    dataset = read("\n".join([header, *(f"{life}{mark}" for life in LIVES), foot]))
    assert column(dataset, "time") == LIVES
    assert "Row 8 is the exact sum" in warnings(dataset)


def test_sums_in_every_column_need_fewer_rows():
    dataset = read("failures,hours\n3,120\n5,305\n2,80\n10,505\n", reader=total_records)
    assert column(dataset, "failures") == [3, 5, 2]


@pytest.mark.parametrize("lives", [[10, 20, 30, 60], [24, 24, 48, 96, 192, 384, 768, 1536]])
def test_a_life_that_happens_to_be_the_sum_is_kept(lives):
    assert column(read("Hours\n" + "\n".join(map(str, lives))), "time") == lives


def test_a_dataframe_has_no_unlabelled_totals():
    assert len(read(pd.DataFrame({"time": [*LIVES, 12000]})).records) == 7


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Failures,Qty,Hours\n3,10,1200\n", "multiply"),
        ("Failures,Cumulative hours\n3,120\n8,425\n9,500\n", "running sums"),
    ],
)
def test_exposures_that_may_not_add_up_are_warned_of(text, doubt):
    assert doubt in warnings(read(text, reader=total_records))
