"""Bounds and tests against those that are exact for complete lognormal lives, and against `life`."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

import wearout
from tests.regression.samples import (
    ARRHENIUS,
    MOTORS,
    calibrated,
    fatigue_test,
    life_test,
    regression,
    row,
    rows_of,
    warnings_of,
)
from tests.regression.test_fits import INVERSE_LINKS, fatigue_law, loglik

TAILS = np.array([0.025, 0.975])


@pytest.fixture(scope="module")
def least_squares():
    from statsmodels.regression.linear_model import OLS

    data = life_test(12)
    matrix = np.column_stack([np.ones(12), data["load"], data["supplier"] == "B"])
    options = {"linear": ["load", "supplier"], "at": {"load": 5, "supplier": "A"}}
    return OLS(np.log(data["time"]).to_numpy(), matrix).fit(), calibrated(data, family="lognormal", **options)


def test_a_coefficients_bounds_and_p_value_are_nearly_students(least_squares):
    exact, results = least_squares
    found = row(results, "coefficient:load")
    assert [found.lower, found.upper] == approx(exact.conf_int()[1], abs=0.02 * exact.bse[1])
    assert found.p_value == approx(exact.pvalues[1], 0.05)


def test_the_bounds_of_sigma_are_nearly_chi_square(least_squares):
    exact, results = least_squares
    assert row(results, "sigma")[["upper", "lower"]].tolist() == approx(
        np.sqrt(exact.ssr / stats.chi2.ppf(TAILS, 9)), 0.01
    )


def test_b_life_bounds_are_nearly_the_exact_tolerance_limits(least_squares):
    exact, results = least_squares
    use = np.array([1, 5, 0])
    root_leverage = np.sqrt(use @ exact.normalized_cov_params @ use)
    factors = stats.nct.ppf(TAILS, 9, stats.norm.ppf(0.1) / root_leverage) * root_leverage
    expected = use @ exact.params + factors * np.sqrt(exact.scale)
    assert np.log(row(results, "b_life")[["lower", "upper"]].tolist()) == approx(
        expected, abs=0.005 * np.ptp(expected)
    )


@pytest.mark.parametrize("link", INVERSE_LINKS)
def test_a_likelihood_bound_is_where_the_profile_has_dropped_by_chi_square(link):
    data = fatigue_test(20, stop=150)
    options = {"family": "birnbaum_saunders", "link": link, "linear": "load", "at": {"load": 1}}
    results = regression(data, **options, intervals="likelihood")
    b_life, to_predictor = (
        row(results, "b_life").lower,
        {"log": np.log, "sqrt": np.sqrt, "identity": np.positive}[link],
    )

    def fall(point):
        slope, precision = point
        predictor = to_predictor(b_life / fatigue_law(1, precision).ppf(0.1)) + slope * (data["load"] - 1)
        return row(results, "loglik").estimate - loglik(
            fatigue_law(INVERSE_LINKS[link](predictor), precision), data
        )

    start = [row(results, name).estimate for name in ("coefficient:load", "precision")]
    with np.errstate(all="ignore"):
        least = optimize.minimize(fall, start, method="Nelder-Mead", options={"xatol": 1, "fatol": 1e-3}).fun
    assert 2 * least == approx(stats.chi2.ppf(0.95, 1), abs=0.01)


@pytest.mark.parametrize("family", ["weibull", "birnbaum_saunders"])
def test_the_bound_on_reliability_agrees_with_that_on_the_b_life(family):
    options = ARRHENIUS | {"family": family, "at": {"temp": 130}}
    b_life = row(calibrated(MOTORS, **options), "b_life")
    found = rows_of(calibrated(MOTORS, **options, times=[b_life.lower, b_life.upper]), "reliability")
    assert [found["lower"].iloc[0], found["upper"].iloc[1]] == approx([0.9, 0.9], 1e-5)


def test_without_terms_the_calibrated_bounds_are_nearly_those_of_life():
    data = life_test(20, stop=300)
    plain = wearout.analyse(data, families="weibull", goodness_tests=False)
    assert row(calibrated(data, linear=[]), "shape")[["lower", "upper"]].tolist() == approx(
        row(plain, "shape")[["lower", "upper"]].tolist(), 0.01
    )


@pytest.mark.parametrize(("units", "terms"), [(3, 1), (5, 3), (12, 7)])
def test_with_hardly_a_failure_to_spare_the_lower_bound_keeps_its_level(units, terms):
    rng = np.random.default_rng(1)
    data = pd.DataFrame(rng.normal(size=(units, terms))).add_prefix("x")
    matrix, logs = np.column_stack([np.ones(units), data]), data["x0"] + 0.1 * rng.normal(size=units)
    results = calibrated(data.assign(time=np.exp(logs)), family="lognormal", at=dict.fromkeys(data, 0))
    slopes, (squares,), *_ = np.linalg.lstsq(matrix, logs)
    spare, root_leverage = units - terms - 1, np.sqrt(np.linalg.inv(matrix.T @ matrix)[0, 0])
    pivot = (np.log(row(results, "b_life").lower) - slopes[0]) / np.sqrt(squares / spare) / root_leverage
    assert stats.nct.cdf(pivot, spare, stats.norm.ppf(0.1) / root_leverage) == approx(0.025, abs=0.003)


def test_an_acceleration_factor_follows_from_the_activation_energy():
    results = calibrated(MOTORS, **ARRHENIUS, at=[{"temp": 130}, {"temp": 140}])
    energy = row(results, "activation_energy")[["estimate", "lower", "upper"]].to_numpy(float)
    for other in (140, 190):
        factor = row(results, "acceleration_factor", group="temp=130", at=other)
        expected = np.exp(energy / 8.617333262e-5 * (1 / 403.15 - 1 / (other + 273.15)))
        assert factor[["estimate", "lower", "upper"]].tolist() == approx(expected, 1e-5)


def test_a_requirement_is_judged_at_each_condition_by_its_one_sided_bound():
    at = [{"temp": 130}, {"temp": 145}, {"temp": 200}]
    results = calibrated(MOTORS, **ARRHENIUS, at=at, requirement={"b_life": 10, "at_least": 10_000})
    assert rows_of(results, "requirement")["note"].tolist() == ["met", "undecided", "not met"]
    two_sided = calibrated(MOTORS, **ARRHENIUS, at=at, confidence=0.9)
    assert rows_of(results, "requirement")["lower"].tolist() == approx(
        rows_of(two_sided, "b_life")["lower"].tolist()
    )


def test_an_infinite_mean_is_said_to_be_so():
    data = life_test().assign(time=lambda data: data["time"] ** 6)
    mean = row(calibrated(data, family="loglogistic", at={"load": 10}), "mean_life")
    assert mean.estimate == mean.upper == np.inf
    assert "infinite" in mean.note


def test_the_shape_and_relation_tests_are_bartletts_and_fishers():
    data = life_test(32)
    results = regression(data, family="lognormal", diagnostics=None, replicates=19)
    logs = np.log(data["time"])
    samples = [lives for _, lives in logs.groupby(data["load"])]
    assert row(results, "common_shape", method="bartlett").p_value == approx(
        stats.bartlett(*samples).pvalue, 0.01
    )
    within = sum(((lives - lives.mean()) ** 2).sum() for lives in samples)
    about_line = np.polyfit(data["load"], logs, 1, full=True)[1][0]
    assert row(results, "lack_of_fit").p_value == approx(
        stats.f.sf((about_line / within - 1) * 28 / 2, 2, 28)
    )


def test_a_second_cause_of_failure_is_noticed():
    data = life_test(120)
    harsh = data["load"] == 40
    data.loc[harsh, "time"] = 20 * np.random.default_rng(1).weibull(0.6, harsh.sum())
    assert {"different_shapes", "lack_of_fit", "poor_fit"} <= warnings_of(
        regression(data, diagnostics=True)
    ).keys()
    assert not warnings_of(regression(life_test(120), linear=["load", "supplier"], diagnostics=True))


def test_scatter_that_grows_along_a_continuous_covariate_is_noticed():
    rng = np.random.default_rng(1)
    load = rng.uniform(1, 4, 150)
    data = pd.DataFrame({"time": np.exp(-load + 0.1 * load * rng.normal(size=150)), "load": load})
    assert (
        "thirds"
        in warnings_of(regression(data, family="lognormal", diagnostics=None, replicates=19))[
            "different_shapes"
        ]
    )
