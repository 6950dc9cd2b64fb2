import pandas as pd
import pytest

from tests.analyses.compare.groups import compared, row
from wearout import InputError

MODELS = [{}, {"model": "inverse_gaussian"}, {"model": "weibull_totals", "shape": 2}]
ONE_ROW_EACH = [("A", 50, 8000), ("B", 5, 8075)]
TWO_ROWS_EACH = [*ONE_ROW_EACH, ("A", 40, 7000), ("B", 4, 6900)]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("rows", "headers", "columns"),
    [
        (ONE_ROW_EACH, ["batch", "n", "total hours"], {}),
        (ONE_ROW_EACH, ["batch", "count", "hours"], {}),
        (ONE_ROW_EACH, ["group", "failures", "hours"], {}),
        (ONE_ROW_EACH, ["group", "failures", "hours"], {"count": "failures"}),
        (TWO_ROWS_EACH, ["batch", "n", "total hours"], {}),
        (TWO_ROWS_EACH, ["group", "failures", "hours"], {}),
    ],
)
def test_totals_are_not_read_as_equal_lives(rows, headers, columns, model):
    with pytest.raises(InputError, match="`kind: rate`"):
        compared(pd.DataFrame(rows, columns=headers), columns=columns, **model)


def test_tied_lives_may_still_be_counted():
    data = pd.DataFrame(TWO_ROWS_EACH, columns=["group", "failures", "hours"])
    assert row(compared(data, columns={"count": "failures"}, **MODELS[2]), "units", "A").estimate == 90


def test_a_total_for_each_unit_is_its_life():
    data = pd.DataFrame({"group": [*"AABB"], "total hours": [1, 2, 3, 5], "failed": [1, 1, 1, 0]})
    assert row(compared(data), "units", "B").estimate == 2
