import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

from tests.bmoppe.samples import BEARINGS_A, RELIEF_A, family_of, law, totals
from wearout import InputError, distributions
from wearout.distributions.bmoppe_total import Total

coefficient_lists = st.lists(st.sampled_from([0, 1e-4, 0.3, 1, 500]), min_size=1, max_size=7).filter(any)
rates = st.floats(-8, 8).map(math.exp)


@pytest.mark.parametrize(
    ("name", "density"),
    [
        ("lindley", lambda x, t: t**2 / (1 + t) * (1 + x)),
        ("akash", lambda x, t: t**3 / (t**2 + 2) * (1 + x**2)),
        ("sujatha", lambda x, t: t**3 / (t**2 + t + 2) * (1 + x + x**2)),
    ],
)
def test_named_cases_have_their_textbook_densities(name, density):
    ages = np.array([0, 0.1, 2, 30])
    assert getattr(distributions, name)(rate=0.7).pdf(ages) == approx(
        density(ages, 0.7) * np.exp(-0.7 * ages)
    )


@given(coefficient_lists, rates, st.floats(-20, 6).map(math.exp))
def test_both_tails_match_the_binomial_mixture_in_mpmath(coefficients, rate, scaled_age):
    degree = len(coefficients) - 1
    with mpmath.workdps(40):
        weights = [a * math.comb(degree, k) / mpmath.mpf(rate) ** k for k, a in enumerate(coefficients)]
        failed, surviving = (
            float(
                sum(w * mpmath.gammainc(k + 1, *ends, regularized=True) for k, w in enumerate(weights))
                / sum(weights)
            )
            for ends in ((0, scaled_age), (scaled_age, mpmath.inf))
        )
    found = law(coefficients, rate)
    assert (found.cdf(scaled_age / rate), found.sf(scaled_age / rate)) == approx(
        (failed, surviving), rel=1e-9, abs=0
    )


@given(coefficient_lists, rates)
def test_quantiles_invert_both_tails(coefficients, rate):
    found, shares = law(coefficients, rate), np.array([1e-200, 1e-12, 1e-4, 0.3, 0.9])
    assert found.cdf(found.ppf(shares)) == approx(shares, rel=1e-8, abs=0)
    assert found.sf(found.isf(shares)) == approx(shares, rel=1e-8, abs=0)


def test_lindley_moments_match_their_closed_forms():
    t = 0.8
    spread = t**2 + 4 * t + 2
    expected = (
        (t + 2) / (t * (t + 1)),
        spread / (t * (t + 1)) ** 2,
        2 * (t**3 + 6 * t**2 + 6 * t + 2) / spread**1.5,
        3 * (3 * t**4 + 24 * t**3 + 44 * t**2 + 32 * t + 8) / spread**2 - 3,
    )
    assert distributions.lindley(rate=t).stats("mvsk") == approx(expected)


@given(coefficient_lists, rates)
def test_a_lower_rate_is_larger_in_likelihood_ratio_hazard_and_chance(coefficients, rate):
    shorter, longer, ages = (
        law(coefficients, 1.5 * rate),
        law(coefficients, rate),
        np.linspace(0.1, 20) / rate,
    )
    assert (np.diff(longer.logpdf(ages) - shorter.logpdf(ages)) > 0).all()
    assert (longer.logpdf(ages) - longer.logsf(ages) < shorter.logpdf(ages) - shorter.logsf(ages)).all()
    assert (longer.cdf(ages) < shorter.cdf(ages)).all()
    # The paper also claims the convex order, which would need equal means.
    assert longer.mean() > shorter.mean()


def test_random_lives_follow_the_distribution():
    found = law(BEARINGS_A, 1.5)
    assert stats.kstest(found.rvs(20_000, random_state=1), found.cdf).pvalue > 0.01
    assert np.ndim(found.rvs(random_state=1)) == 0


def test_the_total_follows_its_law():
    total = Total(family_of(RELIEF_A), 5)
    drawn = totals(RELIEF_A, 1.5, 5, 20_000, seed=2)
    assert stats.kstest(drawn, lambda t: total.distribution(t, np.array([1.5]))).pvalue > 0.01
    mass, _ = integrate.fixed_quad(lambda t: np.exp(total.log_density(t, 1.5)), 0, 9, n=40)
    assert total.distribution(np.array([9.0]), np.array([1.5])) == approx(mass)


@pytest.mark.parametrize("coefficients", [[], [0, 0], [1, -1], [1, math.nan], [1] * 22, "11", ["a"], None])
def test_unusable_coefficients_are_refused(coefficients):
    with pytest.raises(InputError, match="coefficients"):
        law(coefficients, 1)
