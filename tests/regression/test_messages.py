"""What is said of terms, rows and conditions that cannot be used."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.regression.samples import ARRHENIUS, MOTORS, life_test, regression, row, warnings_of
from wearout import InputError

DATA = life_test()


@pytest.fixture(scope="module")
def plain() -> pd.DataFrame:
    return regression(DATA, linear="load")


def with_cell(column: str, value) -> pd.DataFrame:
    data = DATA.astype({column: object})
    data.loc[4, column] = value
    return data


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (MOTORS, {"linear": ["temp", "group"]}, '"temp" and "group" are collinear'),
        (DATA.assign(psi=DATA["load"] * 145 + 1, x=DATA.index % 7), {}, '"load" and "psi" are collinear'),
        (DATA.assign(rig=3), {"linear": ["load", "rig"]}, '"rig" is the same for every unit'),
        (DATA.assign(rig="old"), {"linear": ["load", "rig"]}, '"rig" is the same for every unit'),
        (DATA.assign(built=pd.date_range("2024", periods=40)), {"linear": "built"}, "If they are dates"),
        (DATA, {"smooth": "load", "smoothing": {"load": -1}}, "a number from 0 up"),
        (DATA, {"linear": "lod"}, 'no column "lod", which `linear` names. Did you mean "load"'),
        (DATA, {"linear": "load", "smooth": "load"}, 'under both "linear" and "smooth"'),
        (DATA, {"smooth": "supplier"}, 'column "supplier": "A" is not a number'),
        (DATA, {"linear": "load", "by": "load"}, "constant within each group"),
        (DATA, {"linear": "load", "response": "load"}, '"load" is the time column'),
        (DATA[["time", "status"]], {}, "Name those that may drive life"),
        (with_cell("load", None), {}, 'row 6 .*column "load": the covariate has no value.*drop_incomplete'),
        (
            with_cell("supplier", ""),
            {"linear": "supplier"},
            'row 6 .*column "supplier": the covariate has no value',
        ),
        (with_cell("load", "1o"), {"linear": "load"}, 'row 6 .*"1o" is not a number.*`categorical`'),
        (with_cell("load", 0), {"transform": {"load": "log"}}, 'row 6 .*"0" is not above zero'),
        (DATA.rename(columns={"load": "Temp (K)"}), ARRHENIUS, "not to be in degrees Celsius"),
        (DATA, {"linear": "load", "transform": {"lod": "log"}}, '"transform" names "lod"'),
        (DATA, {"linear": ["load", "supplier"], "at": {"load": 5}}, 'no value of "supplier"'),
        (DATA, {"linear": "supplier", "at": {"supplier": "C"}}, 'no row has "C" under "supplier"'),
        (DATA, {"at": {"load": "high"}}, "needs a number"),
        (DATA, {"at": {"load": 5, "speed": 1}}, '`at` names "speed"'),
        (DATA, {"at": [{"load": 5}, {"load": 5.0}]}, "twice"),
        (DATA, {"transform": {"load": "inverse"}, "at": {"load": 0}}, "not above zero"),
        (DATA, {"reference": {"load": 10}}, "List it under `categorical`"),
        (DATA, {"smooth": "load", "edf": 5}, "at most 3"),
        (DATA, {"smooth": "load", "edf": 2, "smoothing": {"load": 1}}, "both set how smooth"),
        (DATA, {"smooth": "load", "smoothing": "aicc"}, 'Did you mean "aic"'),
        (DATA, {"link": "sqrt"}, "needs .family: birnbaum_saunders"),
        (DATA, {"requirement": {"b_life": 10, "at_least": 5}}, "needs the use conditions"),
    ],
)
def test_bad_input_is_named_with_its_cure(data, options, message):
    with pytest.raises(InputError, match=message):
        regression(data, **options)


def test_incomplete_rows_are_left_out_on_request():
    found = regression(with_cell("load", None), drop_incomplete=True)
    pd.testing.assert_frame_equal(found, regression(DATA.drop(4)))


@pytest.mark.parametrize(
    "name", ["frequency", "age", "count", "group", "a + b", "I(1/0)", "(.*", "row", "file"]
)
def test_a_columns_name_is_only_a_name(plain, name):
    found = regression(DATA.rename(columns={"load": name}), linear=name)
    assert row(found, f"coefficient:{name}").estimate == row(plain, "coefficient:load").estimate


def test_unnamed_covariates_are_the_numbers_that_vary_and_do_not_number_the_rows(plain):
    data = DATA.assign(specimen=np.arange(40) + 1, rig=2, remark="ok", serial=np.arange(40) ** 2)
    data = data.assign(replicate=np.arange(40) % 5, test_no=np.arange(40) * 10)
    pd.testing.assert_frame_equal(regression(data), plain)


@pytest.mark.parametrize("header", ["Frequency (Hz)", "freq_kHz"])
def test_a_frequency_in_hertz_is_a_condition_and_no_count(plain, header):
    found = regression(DATA.rename(columns={"load": header}))
    assert row(found, "units").estimate == 40
    assert row(found, f"coefficient:{header}").se == row(plain, "coefficient:load").se


def test_a_bare_frequency_is_a_count_with_a_warning():
    with pytest.warns(UserWarning, match='"frequency" was read as the number of units'):
        assert row(regression(DATA.assign(frequency=2)), "units").estimate == 80


def test_time_may_be_a_covariate_of_another_response(plain):
    found = regression(DATA.rename(columns={"time": "wear", "load": "time"}), response="wear", linear="time")
    assert row(found, "coefficient:time").estimate == row(plain, "coefficient:load").estimate


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_a_covariate_may_be_of_any_size(plain, scale):
    found = regression(DATA.assign(load=DATA["load"] * scale))
    assert row(found, "loglik").estimate == approx(row(plain, "loglik").estimate)


@pytest.mark.parametrize(("weight", "freedom"), [(0, 3), ("1e15", 1), (np.int64(10**15), 1)])
def test_a_smoothing_weight_may_be_zero_and_any_kind_of_number(weight, freedom):
    found = regression(DATA, smooth="load", smoothing={"load": weight})
    assert row(found, "edf:load").estimate == approx(freedom)


@pytest.mark.parametrize(
    ("kind", "options"), [(int, {"categorical": "supplier"}), ("category", {"linear": ["load", "supplier"]})]
)
def test_numbers_are_levels_on_request(kind, options):
    data = DATA.assign(supplier=DATA["supplier"].map({"A": 1, "B": 2}).astype(kind))
    numbered = regression(data, **options)
    named = regression(DATA, linear=["load", "supplier"])
    assert row(numbered, "coefficient:supplier=2").estimate == approx(
        row(named, "coefficient:supplier=B").estimate
    )


def test_files_must_agree_on_which_columns_are_numbers(tmp_path):
    DATA.to_csv(tmp_path / "a.csv", index=False)
    DATA.assign(supplier=DATA.index % 2).to_csv(tmp_path / "b.csv", index=False)
    with pytest.raises(InputError, match='"supplier" holds numbers in one and text in the other'):
        regression(tmp_path / "*.csv", linear="supplier")


def test_a_level_without_failures_is_named_and_the_rest_are_fitted():
    results = regression(MOTORS, linear="group", at=[{"group": "150C"}, {"group": "190C"}])
    assert '"150C" of "group" (10 units)' in warnings_of(results)["level_without_failures"]
    assert np.isnan(
        [row(results, "coefficient:group=150C").estimate, row(results, "b_life", group="group=150C").estimate]
    ).all()
    rest = regression(MOTORS, linear="group", at={"group": "190C"}, where={"temp": [170, 190, 220]})
    assert row(results, "b_life", group="group=190C").lower == approx(row(rest, "b_life").lower)


@pytest.mark.parametrize("family", ["weibull", "birnbaum_saunders"])
@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (DATA.assign(status="suspended"), "there are no failures"),
        (DATA.assign(status="left"), "already failed"),
        (DATA.assign(status=np.where(DATA["load"] == 40, "failed", "suspended")), 'the effect of "load"'),
        (DATA.head(2), "more distinct failure times"),
        (DATA.assign(time=np.exp(DATA["load"] / 10)), "more distinct failure times"),
    ],
)
def test_where_there_is_no_maximum_no_number_is_given(data, reason, family):
    results = regression(data, family=family, at={"load": 5})
    assert reason in row(results, "b_life").note
    assert results.loc[results["model"] == family, "estimate"].isna().all()


@pytest.mark.parametrize(
    ("temp", "warning"),
    [(130, "outside the range of the data, 150 to 220"), (160, "in which units failed, 170 to 220")],
)
def test_a_use_condition_beyond_the_data_is_flagged(temp, warning):
    assert warning in warnings_of(regression(MOTORS, **ARRHENIUS, at={"temp": temp}))["extrapolation"]


def test_an_untested_combination_is_flagged_though_each_value_was_tested():
    data = DATA.assign(speed=DATA["load"] + DATA.index % 3)
    inside, outside = (warnings_of(regression(data, at={"load": 10, "speed": speed})) for speed in (11, 40))
    assert inside.keys() == {"nearly_collinear"}
    assert "combination" in outside["extrapolation"]


def test_a_mean_below_zero_is_no_answer():
    results = regression(DATA, family="birnbaum_saunders", link="identity", at={"load": 500})
    assert np.isnan(row(results, "b_life").estimate)
    assert "not positive" in row(results, "b_life").note
