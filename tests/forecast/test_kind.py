import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from pytest import approx

from tests.field import FIELD, needs_field_data
from tests.forecast.series import (
    EXAMPLE_B,
    WIND,
    WIND_VALUES,
    fleet,
    forecast,
    frame,
    rows_of,
    value,
    warning_codes,
)
from wearout import InputError
from wearout.analyses.forecast.headline import of_lead
from wearout.results import KEY

WITH_ZEROS = [3, 0, 1, 4, 0, 2, 2, 0, 1]


def test_held_out_values_change_no_fit_no_order_and_no_choice_of_model():
    other = np.append(WIND_VALUES[:9], [500, 0, 3])
    one, two = (forecast(values, holdout=3) for values in (WIND_VALUES, other))
    scored = "prediction_|total_|percentage_error|warning"
    one, two = (rows[~rows["quantity"].str.match(scored)].reset_index(drop=True) for rows in (one, two))
    assert_frame_equal(one, two, check_exact=True)


def test_a_group_has_the_same_bits_alone_as_in_a_shuffled_fleet():
    groups = {"a": WIND_VALUES, "B": EXAMPLE_B, "é": WITH_ZEROS, "10": WIND_VALUES[::-1], "9": [1, 2]}
    together = forecast(fleet(**groups).sample(frac=1, random_state=1), by="site", details=True)
    assert not together.duplicated(list(KEY)).any()
    for name in ("a", "B", "é"):
        own = together[together["group"] == name].assign(group="").reset_index(drop=True)
        assert_frame_equal(own, forecast(groups[name]), check_exact=True)


def test_the_unit_and_the_first_year_do_not_matter():
    factor = 3e-12
    plain, scaled = forecast(WIND_VALUES), forecast(frame(factor * WIND_VALUES, first=1990))
    figures = ["estimate", "lower", "upper"]
    assert rows_of(scaled, "forecast")[figures].to_numpy() / factor == approx(
        rows_of(plain, "forecast")[figures].to_numpy()
    )
    assert rows_of(scaled, "lead")["model"].item() == rows_of(plain, "lead")["model"].item()


def test_with_zeros_the_baselines_run_and_are_judged_by_absolute_error():
    results = forecast(WITH_ZEROS, horizon=1)
    made = rows_of(results, "forecast").dropna(subset="estimate")
    assert set(made["model"]) == {"naive", "drift", "holt"}
    assert "above zero" in rows_of(results, "forecast", "ecfgm")["note"].item()
    assert rows_of(results, "lead")["method"].item() == "backtest_mae"
    assert value(results, "backtest_mae", "naive") == approx((2 + 0 + 2 + 1) / 4)
    assert np.isnan(value(results, "fit_mape", "naive"))
    assert (made["lower"] >= 0).all()


@pytest.mark.parametrize(
    ("values", "options", "lead", "code"),
    [
        ([1, 2, 4, 7, 9], {}, "drift", "no_backtest"),
        ([3, 2, 4, 3], {}, "naive", "too_short"),
        ([5] * 9, {}, "naive", "no_errors"),
        ([0] * 9, {}, "naive", "no_errors"),
        ([0.1 * k for k in range(1, 10)], {}, "drift", "no_errors"),
        ([1, 2, 4, 7, 9, 11], {"models": "gm"}, "gm", "few_errors"),
    ],
)
def test_no_bounds_are_given_without_errors_to_rest_on(values, options, lead, code):
    results = forecast(values, **options)
    rows = of_lead(results, "forecast")
    assert set(rows["model"]) == {lead}
    assert rows["upper"].isna().all() and rows["note"].str.contains("No bounds").all()
    assert code in warning_codes(results)


@pytest.mark.parametrize(
    ("values", "options", "code"),
    [
        (WIND_VALUES, {"models": "ecfgm"}, "baseline_better"),
        (WIND_VALUES, {"models": "drift", "horizon": 8}, "extended"),
        ([*WIND_VALUES, 900], {"models": "drift", "holdout": 1}, "holdout_missed"),
        ([90, 71, 66, 52, 41, 22, 13, 6], {}, "negative_forecast"),
        (np.arange(1, 20) + 0.1 * (-1) ** np.arange(19), {"models": ["naive", "drift"]}, "models_disagree"),
        (2 + np.sin(np.arange(241)), {"models": ["gm", "naive"]}, "too_long"),
    ],
)
def test_warnings(values, options, code):
    assert code in warning_codes(forecast(values, **options))


def test_a_fit_that_runs_away_does_not_lead():
    results = forecast([3, 4, 2, 1, 1, 1, 2, 5])
    assert rows_of(results, "forecast")["estimate"].max() > 100
    assert of_lead(results, "forecast")["estimate"].between(0, 15).all()
    assert "runaway" in warning_codes(results)


def test_a_well_tested_series_gets_no_warning():
    assert not warning_codes(forecast(100 + np.random.default_rng(1).normal(size=20)))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (frame(WIND_VALUES, 2009).drop(4), {}, "rows 5 and 6.*no value for 2013"),
        (frame([1, 2]), {}, "only 2 periods"),
        (WIND, {"holdout": 10}, "`holdout: 10` leaves fewer than 3 of the 12"),
        (frame(WITH_ZEROS), {"models": "gm"}, "rows 3, 6 and 9.*above zero"),
        (frame([1, 2, 3, 4]), {"models": "ecfgm"}, "at least 5 periods"),
        (WIND, {"max_order": 0.001}, "no order to try"),
    ],
)
def test_what_cannot_be_forecast_is_refused(data, options, message):
    with pytest.raises(InputError, match=message):
        forecast(data, **options)


def test_a_group_with_a_gap_stops_no_other():
    leads = rows_of(forecast(fleet(a=WIND_VALUES, b=WIND_VALUES).drop(2), by="site"), "lead")
    assert "no value for 3" in leads["note"].iloc[0]
    assert leads["model"].tolist() == ["", "holt"]


def test_bounds_hold_about_as_often_as_they_claim():
    values = 10 * np.exp(0.14 * np.arange(15) + np.random.default_rng(1).normal(0, 0.05, (300, 15)))
    records = (
        pd.DataFrame(values[:, :12]).stack().rename_axis(["site", "period"]).rename("value").reset_index()
    )
    rows = of_lead(forecast(records, by="site"), "forecast")
    truth = values[rows["group"].astype(int), rows["at"].astype(int)]
    assert 0.92 < ((rows["lower"] < truth) & (truth < rows["upper"])).mean() < 0.99


@needs_field_data
def test_quarterly_failure_rates_continue_their_labels():
    rows = of_lead(forecast(FIELD / "backblaze_afr_quarterly.csv"), "forecast")
    assert rows["note"].tolist() == ["2026Q3", "2026Q4", "2027Q1"]
    assert rows["at"].tolist() == [2026.5, 2026.75, 2027]
