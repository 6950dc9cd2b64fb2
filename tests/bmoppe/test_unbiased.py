import math

import mpmath
import numpy as np
import pandas as pd
import pytest
from pytest import approx

import wearout
from tests.bmoppe.samples import (
    BEARINGS_A,
    DATA,
    PIGS_A,
    QUICK,
    RELIEF_A,
    family_of,
    law,
    life,
    row,
    sample,
    standard_errors_from,
    totals,
)
from tests.field import needs_field_data
from tests.report.pages import life_page, text_of
from wearout.distributions.bmoppe_total import Total
from wearout.estimation.unbiased import GivenTotal, reliability_variance
from wearout.results import KEY


@pytest.mark.parametrize(
    ("name", "coefficients", "loglik"),
    [
        ("relief", RELIEF_A, -23.714926),
        ("halved", BEARINGS_A, -97.527664),
        pytest.param("pigs", PIGS_A, -94.095578, marks=needs_field_data),
    ],
)
def test_the_papers_likelihoods_under_the_unbiased_density(name, coefficients, loglik):
    results = life(sample(name), coefficients, estimators="umvue")
    assert row(results, "loglik", "umvue").estimate == approx(loglik, abs=1e-6)


def test_relief_times_at_two_minutes():
    results = life(sample("relief"), RELIEF_A, times=2, estimators="umvue")
    found = [
        row(results, name, "umvue").estimate for name in ("density", "reliability", "failure_probability")
    ]
    assert found == approx([0.3206526, 0.3943747, 1 - 0.3943747])
    assert row(results, "reliability_variance", "umvue", method="unbiased").estimate == approx(0.007953406)
    assert row(results, "reliability", "umvue").se ** 2 == approx(0.007953406)
    assert not results.duplicated(list(KEY)).any()


def test_means_over_the_law_of_the_total():
    family, age = family_of(RELIEF_A), np.array([2.0])
    nodes, weights = Total(family, 5).nodes(1.5, 600)
    samples = GivenTotal(family, 5, nodes)
    assert weights @ samples.reliability(age) == approx(0.3714881)
    assert weights @ samples.variance_estimate(age) == approx(0.03030406)
    assert reliability_variance(family, 5, 1.5, 2) == approx(0.03030406)


@pytest.mark.parametrize(("units", "age"), [(2, 1.0), (8, 0.01), (5, 2.0), (5, 6.0), (400, 2.0)])
def test_simulation_shows_no_bias(units, age):
    family, truth, at = family_of(BEARINGS_A), law(BEARINGS_A, 1.5), np.array([age])
    samples = GivenTotal(
        family, units, totals(BEARINGS_A, 1.5, units, 400 if units > 5 else 5000, seed=units)
    )
    reliability, variance = samples.reliability(at), reliability_variance(family, units, 1.5, age)
    assert standard_errors_from(np.exp(samples.log_density(at)), truth.pdf(age)) < 3
    assert standard_errors_from(samples.distribution(at), truth.cdf(age)) < 3
    assert standard_errors_from(reliability, truth.sf(age)) < 3
    assert standard_errors_from((reliability - truth.sf(age)) ** 2, variance) < 3
    assert standard_errors_from(samples.variance_estimate(at), variance) < 3


@pytest.mark.parametrize("units", [2, 3])
def test_the_variance_estimate_is_unbiased_where_its_tail_is_too_heavy_to_simulate(units):
    family = family_of(BEARINGS_A)
    nodes, weights = Total(family, units).nodes(1.5, 4000)
    mean = weights @ GivenTotal(family, units, nodes).variance_estimate(np.array([0.01]))
    assert mean == approx(reliability_variance(family, units, 1.5, 0.01), rel=1e-3, abs=0)


@pytest.mark.parametrize("age", [1e-4, 0.05, 2.0, 30.0])
def test_several_hundred_lives_match_exact_arithmetic(age):
    # For Lindley, E_x(z) = 1 + x + z and C(z) = 1 + z, so the sums are plain binomial ones.
    units, total = 600, 1100
    with mpmath.workdps(60):
        x = mpmath.mpf(age)

        def kernel(power, shift, rest):
            terms = (
                math.comb(power, j) * rest ** (shift + j - 1) / mpmath.gamma(shift + j)
                for j in range(power + 1)
            )
            return sum(terms)

        whole = kernel(units, units, mpmath.mpf(total))
        one = sum(c * kernel(units - 1, units + i, total - x) for i, c in enumerate([1 + x, 1])) / whole
        square = [(1 + x) ** 2, 2 * (1 + x), 1]
        two = sum(c * kernel(units - 2, units + i, total - 2 * x) for i, c in enumerate(square)) / whole
        expected = [float(value) for value in (one, 1 - one, one**2 - two)]
    samples, at = GivenTotal(wearout.distributions.lindley, units, np.array([1.0 * total])), np.array([age])
    found = np.concatenate([samples.reliability(at), samples.distribution(at), samples.variance_estimate(at)])
    assert found == approx(expected, rel=1e-5, abs=0)


def test_the_exponential_has_its_textbook_estimate_in_each_group():
    data = pd.DataFrame({"part": [*"aaabbbcccc"], "time": np.arange(1.0, 11)})
    results = wearout.analyse(
        data, families="exponential", by="part", times=[2, 7], estimators="umvue", **QUICK
    )
    found = results[(results["estimator"] == "umvue") & (results["quantity"] == "reliability")]
    expected = [
        max(1 - age / total, 0) ** (n - 1) for n, total in ((3, 6), (3, 15), (4, 34)) for age in (2, 7)
    ]
    assert found["estimate"].tolist() == approx(expected)
    assert "past the total" in row(results, "reliability", "umvue", group="a", at=7).note


def test_the_page_says_who_fixed_the_coefficients_and_shows_the_unbiased_estimate():
    options = {
        "families": "bmoppe",
        "coefficients": RELIEF_A,
        "times": 2,
        "estimators": "umvue",
        "unit": "minutes",
    }
    text = text_of(life_page(sample("relief"), **options).html)
    assert "fixed by you" in text and "[0, 0.1, 1]" in text and "depend on the time unit (minutes)" in text
    assert "Reliability at 2 minutes 39.4% 8.9% 38.9%" in text


def test_censored_data_are_told_what_would_serve():
    text = text_of(life_page(DATA / "genfan.csv", families="lindley", times=500, estimators="umvue").html)
    assert "needs uncensored data" in text and "Maximum likelihood (mle) allows for censoring" in text
