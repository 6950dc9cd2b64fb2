import csv
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearout import results
from wearout.report.spreadsheet import csv_bytes


def read_back(**columns):
    text = csv_bytes(results.rows(**columns)).decode()
    return list(csv.DictReader(io.StringIO(text, newline="")))


@pytest.mark.parametrize("label", ["=1+1", "+A1", "-A1", "@SUM(A1)", "\tA", "\rA", " =1", "-1+A1", "-1\n+A1"])
def test_a_label_that_would_run_as_a_formula_is_defused(label):
    assert read_back(group=label)[0]["group"] == f"'{label}"


@pytest.mark.parametrize(
    "label", ["-40", "+5", "-1.5e3", "007", "a=b", 'say "no", twice', "Lüfter\n風扇", ""]
)
def test_any_other_label_is_unchanged(label):
    assert read_back(group=label)[0]["group"] == label


@given(st.lists(st.floats(allow_nan=False), min_size=1))
def test_numbers_keep_every_digit_and_their_sign(values):
    assert [float(row["estimate"]) for row in read_back(estimate=values)] == values


def test_what_is_missing_is_an_empty_cell():
    assert csv_bytes(results.rows(estimate=np.nan)).splitlines()[1] == b"," * 11


def test_a_table_without_rows_keeps_its_header():
    assert csv_bytes(results.stack([])).decode() == ",".join(results.COLUMNS) + "\n"
