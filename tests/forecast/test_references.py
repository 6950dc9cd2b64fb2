"""The paper's examples and tables, at values recomputed apart from this code where the print is wrong."""

from functools import cache

import pytest
from pytest import approx

from tests.forecast.series import EXAMPLE_A, EXAMPLE_B, WIND, WIND_ROUNDED, forecast, rows_of, value


def parameters(results):
    return [value(results, name, "ecfgm") for name in "abc"]


def test_example_a():
    results = forecast(EXAMPLE_A, models="ecfgm")
    assert value(results, "order", "ecfgm") == 0.14
    assert value(results, "fit_mape", "ecfgm") == approx(0.9842981, abs=1e-7)
    assert parameters(results) == approx([-0.01361993, 10.09502185, -0.06702474], abs=1e-8)
    assert value(results, "fitted", "ecfgm", 7) == approx(59.031222, abs=1e-6)
    assert value(results, "percentage_error", "ecfgm", 7) == approx(100 * (1 - 59.031222 / 59.12), abs=1e-5)


def test_example_b():
    results = forecast(EXAMPLE_B, models="ecfgm")
    assert value(results, "order", "ecfgm") == 0.89
    assert value(results, "fit_mape", "ecfgm") == approx(1.1836315, abs=1e-7)
    assert value(results, "order_mape", "ecfgm", 0.89) == approx(1.1836315, abs=1e-7)
    assert parameters(results) == approx([0.12666976, 184.888110, -174.987557], rel=5e-8)


def test_the_five_year_wind_forecast_continues_the_fit_to_2017():
    results = forecast(WIND, models="ecfgm", order=0.3319, holdout=3, horizon=5)
    assert parameters(results) == approx([-0.1033094, 6.391114, -4.396349], abs=1e-6)
    rows = rows_of(results, "forecast")
    assert rows["at"].tolist() == [2021, 2022, 2023, 2024, 2025]
    expected = [125.404167, 146.110509, 169.654995, 196.408087, 226.786103]
    assert rows["estimate"].tolist() == approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("model", "order", "fit", "prediction", "in_2020"),
    [
        ("gm", None, 8.411075, 14.271442, 134.01476),
        ("exgm", None, 3.609948, 7.324832, 121.44469),
        ("cfgm", None, 3.041580, 6.287446, 101.97280),
        ("ecfgm", 0.3319, 2.841813, 3.039327, 107.20625),
        ("fagm", 0.36872, 3.198435, 5.043009, 116.12182),
        ("fagmo", 1.13366, 3.185365, 2.904043, 108.77758),
        ("pfagm", 0.17874, 3.152168, 5.758131, 118.10317),
    ],
)
def test_wind_with_three_years_held_out(model, order, fit, prediction, in_2020):
    results = forecast(WIND, models=model, order=order, holdout=3)
    assert value(results, "fit_mape", model) == approx(fit, abs=1e-6)
    assert value(results, "prediction_mape", model) == approx(prediction, abs=1e-6)
    assert value(results, "total_mape", model) == approx((9 * fit + 3 * prediction) / 12, abs=1e-6)
    assert value(results, "prediction", model, 2020) == approx(in_2020, abs=1e-5)


@pytest.mark.parametrize(
    ("model", "order", "in_2020"),
    [("fagm", 0.36872, 116.29547), ("fagmo", 1.13366, 109.05402), ("pfagm", 0.17874, 118.29175)],
)
def test_the_printed_rivals_come_from_a_rounded_series(model, order, in_2020):
    results = forecast(WIND_ROUNDED, models=model, order=order)
    assert value(results, "forecast", model, 12) == approx(in_2020, abs=1e-5)


def test_finer_and_wider_searches_find_better_orders_than_the_printed_ones():
    results = forecast(WIND, models="ecfgm", holdout=3, order_step=0.0001)
    assert value(results, "order", "ecfgm") == 0.3328
    curve = rows_of(results, "order_mape").set_index("at")["estimate"]
    assert curve.index[curve < curve.min() + 0.001][[0, -1]].tolist() == [0.2985, 0.3664]
    wider = forecast(WIND_ROUNDED, models="fagmo", order_step=0.001, max_order=2)
    assert value(wider, "order", "fagmo") == 1.486


@cache
def wind(min_training):
    return forecast(WIND, min_training=min_training)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("naive", [15.78, 43.42, 16.82, 44.16]),
        ("drift", [6.88, 18.10, 6.58, 21.50]),
        ("holt", [7.59, 15.53, 6.00, 15.96]),
        ("gm", [12.38, 31.30, 9.93, 20.68]),
        ("exgm", [8.39, 19.11, 5.68, 7.61]),
        ("fagm", [7.65, 20.74, 4.81, 10.60]),
        ("fagmo", [11.59, 55.99, 6.62, 15.82]),
        ("pfagm", [10.25, 46.27, 7.47, 42.75]),
        ("cfgm", [7.79, 17.79, 5.18, 9.03]),
        ("ecfgm", [8.76, 20.72, 6.15, 10.69]),
    ],
)
def test_rolling_origin_errors_one_and_three_years_ahead(model, expected):
    found = [value(wind(shortest), "backtest_mape", model, step) for shortest in (5, 6) for step in (1, 3)]
    assert found == approx(expected, abs=0.005)


def test_one_origin_decides_whether_a_baseline_leads():
    assert rows_of(wind(5), "lead")["model"].item() in ("drift", "holt")
    assert rows_of(wind(6), "lead")["model"].item() in ("exgm", "cfgm", "fagm")
