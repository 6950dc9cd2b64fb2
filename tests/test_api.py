import shutil
from functools import partial

import pandas as pd
import pytest

import wearout
from tests.field import ROOT

FANS = ROOT / "data" / "genfan.csv"
QUICK = {"families": "weibull", "replicates": 19}


def test_fit_gives_the_published_weibull_fit_of_the_fans():
    # Nelson (1982).
    estimates = wearout.fit(FANS).table().set_index("quantity")["estimate"]
    assert estimates[["shape", "scale"]].tolist() == pytest.approx([1.0584, 26297], rel=1e-4)


def test_fit_takes_groups_and_reading_options():
    frame = pd.DataFrame({"lot": ["a", "a", "b", "b"], "x": [1, 3, 10, 30]})
    table = wearout.fit(frame, "exponential", by="lot", columns={"time": "x"}).table()
    assert table.query("quantity == 'rate'")["estimate"].tolist() == pytest.approx([1 / 2, 1 / 20])


def test_a_path_and_a_shuffled_frame_give_the_same_rows():
    shuffled = pd.read_csv(FANS).sample(frac=1, random_state=1)
    from_path, from_frame = (wearout.analyse(data, **QUICK) for data in (str(FANS), shuffled))
    pd.testing.assert_frame_equal(from_path, from_frame, check_exact=True)


@pytest.mark.parametrize("call", [wearout.fit, partial(wearout.analyse, **QUICK)], ids=["fit", "analyse"])
def test_a_file_exported_twice_is_warned_of_at_the_callers_line(call, tmp_path):
    for name in ("march.csv", "march (1).csv"):
        shutil.copy(FANS, tmp_path / name)
    with pytest.warns(UserWarning, match=r"march \(1\)\.csv") as caught:
        call(tmp_path / "*.csv")
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (FANS, {"b_life": 10}, 'unknown option "b_life". Did you mean "b_lives"'),
        (FANS, {"kind": "lif"}, 'Did you mean "life"'),
        (None, {}, "needs data"),
        ([1.0, 2.0], {}, "a DataFrame such as"),
        ("absent.csv", {}, "absent.csv: there is no such file"),
    ],
)
def test_a_mistaken_call_raises_an_input_error(data, options, message):
    with pytest.raises(wearout.InputError, match=message):
        wearout.analyse(data, **options)


@pytest.mark.parametrize(
    "options",
    [
        {"shape": True},
        {"horizon": True},
        {"b_lives": [10, True]},
        {"costs": {"planned": True, "unplanned": 9}},
    ],
)
def test_yes_is_not_taken_for_the_number_one(options):
    with pytest.raises(wearout.InputError, match="takes a number, not yes or no"):
        wearout.analyse(pd.DataFrame({"time": [3.0, 5.0, 9.0]}), **options)
