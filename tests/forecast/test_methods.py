import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, special, stats

from tests.forecast.series import EXAMPLE_B, WIND_VALUES
from wearout.data.series import Series
from wearout.diagnostics.backtest import MOST_ORIGINS, backtest
from wearout.estimation.forecasting import accumulation
from wearout.estimation.forecasting.baselines import holt, naive
from wearout.estimation.forecasting.grey import GREY_MODELS, grey_forecast
from wearout.inference.forecast_bounds import forecast_bounds

ORDERS = np.arange(1, 101) / 100
WIND = WIND_VALUES[:, None]


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.floats(0.1, 100), min_size=1, max_size=12), st.floats(0.01, 3))
def test_each_difference_undoes_its_accumulation(values, order):
    series, order = np.array(values), np.array(order)
    conformable, binomial = (
        accumulation.conformable_sum(series, order),
        accumulation.binomial_sum(series, order),
    )
    assert accumulation.conformable_difference(conformable, order) == approx(series, rel=1e-8)
    assert accumulation.binomial_difference(binomial, order) == approx(series, rel=1e-8)


def test_accumulations_agree_with_their_definitions():
    k = np.arange(1, 13)
    assert accumulation.conformable_sum(WIND_VALUES, np.array(1.3)) == approx(
        (WIND_VALUES / k**0.7).cumsum().cumsum()
    )
    weights = special.binom(k - 2 + 0.4, k - 1)
    assert accumulation.binomial_sum(WIND_VALUES, np.array(0.4)) == approx(
        np.convolve(WIND_VALUES, weights)[:12]
    )


def test_example_b_accumulates_to_other_than_its_misprint():
    # The paper prints 127.1210 for the third entry of Y.
    assert np.diff(accumulation.conformable_sum(np.array(EXAMPLE_B), np.array(0.89)))[2] == approx(128.801987)


@pytest.mark.parametrize(
    ("name", "forcing"),
    [
        ("cfgm", lambda k: 0),
        ("ecfgm", lambda k: np.exp(-k)),
        ("fagmo", lambda k: k),
        ("pfagm", lambda k: np.exp(0.4 * k)),
    ],
)
def test_the_response_solves_the_differential_equation(name, forcing):
    model, order = GREY_MODELS[name], np.array([0.4])
    fit = grey_forecast(model, WIND, 3, order)
    a, b, c = (fit.parameters.get(letter, [0])[0] for letter in "abc")
    solved = integrate.solve_ivp(
        lambda k, y: b + c * forcing(k) - a * y, (1, 15), WIND[0], t_eval=range(1, 16), rtol=1e-10, atol=1e-10
    )
    assert model.accumulate(fit.path[:, 0], order) == approx(solved.y[0], rel=1e-7)


@pytest.mark.parametrize("name", GREY_MODELS)
def test_a_constant_series_is_no_singularity(name):
    assert grey_forecast(GREY_MODELS[name], np.full((8, 1), 7.0), 3, ORDERS).path == approx(7.0)


def test_holt_agrees_with_statsmodels_at_the_same_weights():
    from statsmodels.tsa.holtwinters import Holt

    fit = holt(WIND, 3)
    peer = Holt(
        WIND_VALUES[1:], initialization_method="known", initial_level=6.25, initial_trend=10.1 - 6.25
    ).fit(fit.parameters["alpha"][0], fit.parameters["beta"][0], optimized=False)
    assert fit.path[1:, 0] == approx(np.append(peer.fittedvalues, peer.forecast(3)))


def test_a_long_series_is_tested_on_its_latest_periods():
    test = backtest(naive, Series(np.arange(100.0) ** 2, np.array([0, 100])), steps=2, shortest=5)
    assert test.errors[:, 0].tolist() == [MOST_ORIGINS, MOST_ORIGINS - 1]
    assert test.by_step(test.absolute)[0, 0] == approx(np.mean(2 * np.arange(60, 100) - 1))


def test_bounds_are_exact_for_normal_errors_and_widen_past_the_back_test():
    def column(*values):
        return np.array(values, float)[:, None]

    none = column(np.nan, np.nan, np.nan, np.nan)
    bounds = forecast_bounds(column(0, 0, 0, 0), column(3, 2, 1, 0), column(2, 1, 9, np.nan), none, 0.9)
    first, second = 2 * stats.t.ppf(0.95, [3, 2])
    assert bounds.upper[:, 0] == approx([first, second, 1.5 * second, 2 * second])
    assert bounds.is_extended[:, 0].tolist() == [False, False, True, True]


def test_wild_errors_give_an_open_bound_and_not_a_huge_one():
    one = np.ones((1, 2))
    bounds = forecast_bounds(10 * one, 3 * one.astype(int), one, np.array([[0.1, 50]]), 0.95)
    assert bounds.upper[0] == pytest.approx([10 * np.exp(0.1 * 3.182446), np.inf])
