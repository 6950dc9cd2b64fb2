import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import wearout
from tests.progressive.cancer import CANCER, ESTIMATORS, QUICK, THETA, small_test
from tests.samples import row

INTERVALS = ["exact", "linearised", "wald", "likelihood"]


def half_normal(data, **options):
    defaults = {"families": "half_normal", "estimators": ESTIMATORS, "intervals": INTERVALS}
    return wearout.analyse(data, **QUICK | defaults | options)


@pytest.fixture(scope="module")
def cancer():
    return half_normal(CANCER, known_sigma=100.339063 / THETA, times=[50])


@pytest.mark.parametrize(
    ("estimator", "theta"),
    [
        ("amle", 87.085301),
        ("revised_amle", 87.106529),
        ("pivotal", 85.506725),
        ("approximate_pivotal", 85.107078),
        ("revised_pivotal", 85.506725),
    ],
)
def test_the_estimators_match_the_worked_example(cancer, estimator, theta):
    assert THETA * row(cancer, "sigma", estimator=estimator).estimate == approx(theta, abs=1e-6)
    b10 = row(cancer, "b_life", estimator=estimator).estimate
    assert b10 == approx(stats.halfnorm(scale=theta / THETA).ppf(0.1))


@pytest.mark.parametrize(
    ("method", "bounds"),
    [
        ("linear_wald", (75.332175, 98.880883)),
        ("exact", (75.775485, 99.383290)),
        ("linearised", (74.935253, 98.554527)),
        ("likelihood", (76.530968, 100.339063)),
    ],
)
def test_the_intervals_match_the_worked_example(cancer, method, bounds):
    sigma = row(cancer, "sigma", method=method)
    assert THETA * np.array([sigma.estimate, sigma.lower, sigma.upper]) == approx(
        (87.106529, *bounds), abs=2e-6
    )


def test_exact_bounds_carry_over_to_reliability(cancer):
    found = row(cancer, "reliability", method="exact")
    expected = stats.halfnorm(scale=np.array([75.775485, 99.383290]) / THETA).sf(50)
    assert [found.lower, found.upper] == approx(expected)


def test_the_likelihood_ratio_test_just_rejects_the_end_of_its_interval(cancer):
    assert row(cancer, "sigma_test").p_value == approx(0.05, abs=1e-7)


def test_the_complete_sample_matches_the_worked_example():
    times = [*pd.read_csv(CANCER)["time"], 109, 111, 115, 117, 125, 126, 127, 129, 139, 154]
    results = half_normal(pd.DataFrame({"time": times}), goodness_tests=True, replicates=19)
    sigma = row(results, "sigma", method="wald")
    assert (THETA * sigma.estimate, THETA * sigma.se) == approx((82.225895, 5.285681), abs=1e-6)
    assert row(results, "loglik").estimate == approx(-579.43125, abs=1e-5)
    tests = ("anderson_darling", "cramer_von_mises", "kolmogorov_smirnov")
    assert [row(results, name).estimate for name in tests] == approx([0.6606530, 0.08964982, 0.05486238])


def test_the_exponentials_exact_interval_is_chi_square():
    records = small_test()
    rate = row(wearout.analyse(records, families="exponential", intervals="exact", **QUICK), "rate")
    exposure = (records["time"] * (records["removed"] + 1)).sum()
    assert [rate.lower, rate.upper] == approx(stats.chi2(10).ppf([0.025, 0.975]) / (2 * exposure))


def test_a_requirement_is_judged_by_the_one_sided_exact_bound():
    judged = row(half_normal(small_test(), requirement={"b_life": 10, "at_least": 5}), "requirement")
    at_ninety = row(half_normal(small_test(), confidence=0.9), "b_life", method="exact")
    assert (judged.lower, judged.method, judged.note) == (approx(at_ninety.lower), "exact", "met")


@settings(max_examples=12)
@given(
    st.lists(st.tuples(st.integers(1, 40), st.sampled_from([0, 0, 1, 7, 10**6])), min_size=1, max_size=8),
    st.sampled_from([1e-9, 1.0, 1e12]),
)
def test_revision_ends_at_the_estimate_that_it_approximates(stages, unit):
    records = pd.DataFrame(stages, columns=["time", "removed"])
    results = half_normal(records.assign(time=records["time"] * unit), intervals="exact")
    sigma = results[results["quantity"] == "sigma"].set_index("estimator")["estimate"] / unit
    assert sigma["revised_amle"] == approx(sigma["mle"], rel=1e-6)
    assert sigma["revised_pivotal"] == approx(sigma["pivotal"])
    hazards = -stats.halfnorm(scale=sigma["pivotal"]).logsf(records["time"])
    assert (hazards * (records["removed"] + 1)).sum() == approx(len(stages) + 1)


def test_a_family_that_no_listed_interval_serves_keeps_the_default():
    results = half_normal(small_test(), families=["half_normal", "weibull"], intervals="linearised")
    assert row(results, "b_life", model="weibull").method == "calibrated"
