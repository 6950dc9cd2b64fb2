"""Maximum likelihood. The paper's values are as recomputed from its data: several were misprinted."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

import wearout
from tests.bmoppe.samples import BEARINGS_A, DATA, PIGS_A, RELIEF_A, family_of, law, life, row, sample
from tests.field import needs_field_data
from wearout.data.lifetimes import Lifetimes
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.inference.intervals import intervals
from wearout.inference.quantities import BLife, Question

LENGTH_BIASED_LINDLEY, MOMENT_EXPONENTIAL = (0, 0.5, 2), (0, 1)
# OPPE's polynomial is the sum of a_k * t ** k.
PIGS_OPPE = [a * math.factorial(k) / math.comb(2, k) for k, a in enumerate(PIGS_A)]


def fitted(data, family):
    named = isinstance(family, str)
    table = wearout.fit(data, family if named else "bmoppe", coefficients=None if named else family).table()
    return table.set_index("quantity")["estimate"]


def pigs(*values):
    return pytest.param("pigs", *values, marks=needs_field_data)


@pytest.mark.parametrize(
    ("name", "family", "deviance"),
    [
        ("relief", RELIEF_A, 48.093109),
        ("relief", LENGTH_BIASED_LINDLEY, 49.718777),
        ("relief", "akash", 59.522609),
        ("relief", "lindley", 60.499098),
        ("relief", "exponential", 65.674155),
        ("relief", MOMENT_EXPONENTIAL, 52.326357),
        ("relief", "gamma", 39.637192 - 4),
        ("halved", BEARINGS_A, 195.278177),
        ("halved", "sujatha", 195.454034),
        ("bearings", BEARINGS_A, 227.094136),
        ("bearings", "akash", 227.058207),
        ("bearings", "gamma", 226.049782),
        ("bearings", "lindley", 231.471256),
        ("bearings", "exponential", 242.873075),
        ("bearings", "weibull", 227.375323),
        pigs(PIGS_A, 188.192555),
        pigs(PIGS_OPPE, 188.277393),
        pigs(MOMENT_EXPONENTIAL, 195.048248),
    ],
)
def test_the_papers_model_comparisons(name, family, deviance):
    assert -2 * fitted(sample(name), family)["loglik"] == approx(deviance, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "coefficients", "rate"),
    [("relief", RELIEF_A, 1.4599969), ("halved", BEARINGS_A, 0.08254523), pigs(PIGS_A, 1.6795772)],
)
def test_the_papers_rates(name, coefficients, rate):
    assert fitted(sample(name), coefficients)["rate"] == approx(rate, rel=1e-7)


@pytest.mark.parametrize(("name", "deviance"), [("relief", 59.783320), ("bearings", 231.060503)])
def test_shanker_is_the_law_whose_first_coefficient_is_its_rate(name, deviance):
    times = sample(name)["time"]
    best = optimize.minimize_scalar(
        lambda rate: -2 * law([rate, 1], rate).logpdf(times).sum(), bounds=(0.01, 2), options={"xatol": 1e-7}
    )
    assert best.fun == approx(deviance, abs=1e-6)


@pytest.mark.parametrize("name", ["relief", "halved"])
def test_a_plain_gamma_of_shape_three_beats_the_chosen_coefficients(name):
    plain = fitted(sample(name), [0, 0, 1])["loglik"]
    for coefficients in (RELIEF_A, BEARINGS_A, [0.001, 0, 1], [0, 0.001, 1]):
        assert fitted(sample(name), coefficients)["loglik"] < plain


def test_another_time_unit_needs_other_coefficients():
    seconds, change = 60 * sample("relief"), 2 * 20 * math.log(60)
    converted = [a / 60**k for k, a in enumerate(RELIEF_A)]
    assert -2 * fitted(seconds, RELIEF_A)["loglik"] - change == approx(45.830021, abs=1e-6)
    assert -2 * fitted(seconds, converted)["loglik"] - change == approx(48.093109, abs=1e-6)


def test_mission_reliability_has_the_delta_variance_and_the_fit_its_moments():
    results = life(sample("relief"), RELIEF_A, times=2)
    found, fit = row(results, "reliability"), law(RELIEF_A, 1.4599969)
    assert (found.estimate, found.se**2) == approx((0.3893859, 0.007471242), rel=1e-6)
    variance, skewness, excess = fit.stats("vsk")
    expected = {"variance": variance, "skewness": skewness, "kurtosis": excess + 3, "density": fit.pdf(2)}
    assert {name: row(results, name).estimate for name in expected} == approx(expected)
    assert 20 * row(results, "fisher_information").estimate == approx(row(results, "rate").se ** -2)


def test_complete_samples_get_exact_bounds():
    # With one term the law is a gamma of known shape, whose total is a scaled chi-square.
    found = row(life(sample("relief"), [0, 0, 1]), "rate")
    assert (found.lower, found.upper) == approx(stats.gamma(60, scale=1 / 38).ppf([0.025, 0.975]))


def test_one_coefficient_is_the_exponential_under_inspections():
    options = {"times": 500, "intervals": "likelihood", "goodness_tests": False}
    results = wearout.analyse(
        DATA / "cracks.csv", families=["bmoppe", "exponential"], coefficients=3, **options
    )
    for quantity in ("rate", "b_life", "reliability", "mean_life"):
        ours, theirs = (row(results, quantity, model=model) for model in ("bmoppe", "exponential"))
        assert ours[6:10] == approx(theirs[6:10], rel=1e-5)


def brute_loglik(coefficients, rates, data):
    found = law(coefficients, rates[:, None])
    with np.errstate(all="ignore"):
        lower = found.logsf(data.lower)
        between = lower + np.log(-np.expm1(found.logsf(data.upper) - lower))
        return np.nan_to_num(
            (np.where(data.exact, found.logpdf(data.lower), between) - found.logsf(data.entry)) @ data.count,
            nan=-np.inf,
        )


def assert_matches_a_fine_grid(coefficients, data):
    fits = maximum_likelihood(family_of(coefficients), data)
    rates = np.exp(np.linspace(-9, 9, 3001) - fits.location[0])
    loglik = brute_loglik(coefficients, rates, data)
    assert fits.loglik[0] == approx(loglik.max(), abs=1e-7)
    (found,) = intervals(fits, [Question(BLife(fits.family, "b_life", (10,)), 0.95)], "likelihood")
    plausible = rates[2 * (loglik.max() - loglik) < stats.chi2(1).ppf(0.95)][[-1, 0]]
    assert [found.lower[0, 0], found.upper[0, 0]] == approx(law(coefficients, plausible).ppf(0.1), rel=0.05)


@settings(max_examples=15)
@given(st.lists(st.sampled_from([0, 0.01, 1, 30]), min_size=2, max_size=5).filter(any), st.integers(0, 10**6))
def test_every_kind_of_censoring_matches_a_fine_grid(coefficients, seed):
    rng = np.random.default_rng(seed)
    lower = np.exp(rng.normal(rng.uniform(-2, 2), 1, 6))
    upper = lower * [1, 1, np.inf, np.inf, 2, 1]
    entry = lower * [0, 0.5, 0, 0.3, 0.2, 0]
    lower[-1] = 0
    assert_matches_a_fine_grid(
        coefficients, Lifetimes(lower, upper, entry, rng.integers(1, 9, 6) * 1.0, np.array([0, 6]))
    )


@pytest.mark.parametrize("units", [8, 5])
def test_bounds_hold_their_level_with_five_failures(units):
    truth = law(BEARINGS_A, 1.5)
    lives = np.sort(truth.rvs((2000, units), random_state=units), axis=1)
    lower = np.minimum(lives, lives[:, [4]])
    upper, ones = np.where(lives > lower, np.inf, lower).ravel(), np.ones(lives.size)
    fits = maximum_likelihood(
        family_of(BEARINGS_A), Lifetimes(lower.ravel(), upper, 0 * ones, ones, units * np.arange(2001))
    )
    (found,) = intervals(fits, [Question(BLife(fits.family, "b_life", (10,)), 0.9)], "calibrated")
    assert [np.mean(found.lower <= truth.ppf(0.1)), np.mean(found.upper >= truth.ppf(0.1))] == approx(
        [0.95] * 2, abs=0.016
    )


def test_without_failures_there_is_no_estimate():
    results = life(
        pd.DataFrame({"time": [3, 4], "status": "suspended"}), RELIEF_A, times=1, estimators="umvue"
    )
    found = row(results, "reliability", model="bmoppe")
    assert math.isnan(found.estimate) and "no failures" in found.note


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"families": "bmoppe"}, 'needs "coefficients"'),
        ({"families": "lindley", "coefficients": [1, 2]}, "belong to the family bmoppe"),
        ({"families": "bmoppe", "coefficients": [0, -1]}, "none below 0"),
        ({"families": "weibull", "estimators": "umvue"}, "umvue needs one of"),
    ],
)
def test_options_that_do_not_suit_the_families_are_refused(options, message):
    with pytest.raises(wearout.InputError, match=message):
        wearout.analyse(sample("relief"), **options)
