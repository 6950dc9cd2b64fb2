from decimal import Decimal

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from wearout import InputError
from wearout.distributions import laguerre, weibull_total
from wearout.distributions.laguerre_series import series_error, weibull_series

# The largest error of the distribution function by (shape, order), for totals of 1, 5, 20 and 100, on the
# one-moment and the two-moment base. Computed separately, against a lattice convolution.
ERRORS = {
    (0.5, 4): "0.48/0.17 1.2/0.048 29/0.014 -/0.003",
    (0.8, 4): "0.005/0.024 0.001/0.004 1e-4/8e-4 5e-6/8e-5",
    (1.5, 4): "0.003/0.012 6e-4/0.002 1e-4/3e-4 1e-5/3e-5",
    (2, 2): "0.032/0.028 0.030/0.012 0.021/0.006 0.012/0.003",
    (2, 4): "0.014/0.014 0.003/0.002 7e-4/3e-4 7e-5/3e-5",
    (2, 10): "0.002/0.007 8e-5/3e-5 2e-6/2e-7 -/-",
    (3, 4): "0.038/0.015 0.010/0.002 0.003/2e-4 3e-4/2e-5",
    (5, 4): "0.075/0.016 0.030/0.002 0.009/2e-4 0.001/2e-5",
    (5, 10): "0.022/0.024 0.002/3e-5 6e-5/9e-8 2e-7/-",
}
BASES = ("one_moment", "two_moment")


def error(shape, size, order, base):
    return series_error(weibull_series(shape, size, order, base), shape)


@pytest.mark.parametrize(("shape", "order"), ERRORS)
def test_the_errors_of_the_series(shape, order):
    for size, cell in zip((1, 5, 20, 100), ERRORS[shape, order].split(), strict=True):
        for base, text in zip(BASES, cell.split("/"), strict=True):
            if text != "-":
                last_place = 10.0 ** Decimal(text).as_tuple().exponent
                assert error(shape, size, order, base) == approx(float(text), abs=0.55 * last_place)


def test_the_errors_at_the_extremes():
    assert error(0.5, 100, 4, "one_moment") > 7e9
    assert max(error(2, 100, 10, base) for base in BASES) < 1e-8
    # Here the plain recurrence overflows.
    assert error(5, 100, 10, "two_moment") < 2e-8
    assert max(error(1, size, 6, base) for size in (1, 50) for base in BASES) < 1e-8


def test_more_terms_make_a_diverging_series_worse():
    assert [error(0.8, 1, order, "one_moment") for order in (20, 40)] == approx([6e-4, 1.1], rel=0.04)
    assert [error(5, 1, order, "two_moment") for order in (20, 80)] == approx([0.05, 1.2], rel=0.04)


@pytest.mark.parametrize(("shape", "mass"), [(2, 0.002), (5, 0.037)])
def test_the_series_density_goes_negative(shape, mass):
    points = np.linspace(-12, 4, 4000)
    density = weibull_series(shape, 1, 4, "one_moment").density(points)
    assert -np.trapezoid(density.clip(max=0), points) == approx(mass, abs=5e-4)


def test_high_coefficients_match_extended_precision():
    series = weibull_series(3, 1, 40, "one_moment")
    with mpmath.workdps(60):
        third = mpmath.mpf(1) / 3
        moments = [(3 / mpmath.gamma(1 + third)) ** j * mpmath.gamma(1 + j * third) for j in range(41)]
        expected = sum(
            (-1) ** j * mpmath.binomial(42, 40 - j) * moments[j] / mpmath.factorial(j) for j in range(41)
        )
    assert series.coefficients[40] == approx(float(expected), rel=1e-8)


@pytest.mark.parametrize(
    ("series", "cdf", "pdf"),
    [
        ({"order": 4, "base": "one_moment"}, 0.3571048, 0.3685429),
        ({"order": 4, "base": "two_moment"}, 0.3551747, 0.3682538),
        ({}, 0.3544622, 0.3708758),
    ],
)
def test_a_total_of_five(series, cdf, pdf):
    law = weibull_total(shape=2, n=5, scale=10, **series)
    assert (law.cdf(40), 10 * law.pdf(40), law.ppf(cdf)) == approx((cdf, pdf, 40))


@pytest.mark.parametrize("n", [1, 2, 37, 1000])
def test_exponential_totals_are_gamma_far_into_both_tails(n):
    law, chances = weibull_total(shape=1, n=n), np.array([1e-12, 1e-4, 0.3])
    assert law.cdf(stats.gamma.ppf(chances, n)) == approx(chances, rel=1e-4, abs=0)
    assert law.sf(stats.gamma.isf(chances, n)) == approx(chances, rel=1e-4, abs=0)
    assert law.ppf(chances) == approx(stats.gamma.ppf(chances, n), abs=0, rel=1e-6)


@pytest.mark.parametrize("shape", [0.1, 0.5, 100])
def test_a_total_has_the_moments_of_its_parts(shape):
    law, one = weibull_total(shape=shape, n=7), stats.weibull_min(shape)
    assert (law.mean(), law.var()) == approx((7 * one.mean(), 7 * one.var()), rel=1e-5)


def test_the_laguerre_model_is_a_gamma_density_times_its_series():
    law, ages = laguerre(shape=2.5, coefficients=[0.05, 0.1], scale=3), np.array([0.5, 4, 30])
    series = sum(a * special.eval_genlaguerre(s, 1.5, ages / 3) for s, a in enumerate([1, 0.05, 0.1]))
    assert law.pdf(ages) == approx(stats.gamma.pdf(ages, 2.5, scale=3) * series)
    assert law.cdf(4) == approx(float(mpmath.quad(lambda age: law.pdf(float(age)), [0, 4])))
    assert law.mean() == approx(3 * 2.5 * (1 - 0.05))


@pytest.mark.parametrize("n", [3, 40])
def test_a_total_of_the_laguerre_model_is_the_sum_of_its_draws(n):
    model = {"shape": 2.5, "coefficients": [0.05, 0.1]}
    draws = laguerre(**model).rvs((2000, n), random_state=1)
    assert stats.kstest(draws.sum(axis=1), laguerre(**model, n=n).cdf).pvalue > 0.01
    assert laguerre(**model, n=n).var() == approx(n * laguerre(**model).var())


@pytest.mark.parametrize(
    ("law", "parameters", "message"),
    [
        (laguerre, {"shape": 2, "coefficients": [0.5]}, "negative"),
        (laguerre, {"shape": 0}, "greater than 0"),
        (weibull_total, {"shape": 2, "n": 1.5}, "whole number"),
        (weibull_total, {"shape": 0.5, "n": 5, "order": 4}, "diverges"),
    ],
)
def test_what_is_no_distribution_is_refused(law, parameters, message):
    with pytest.raises(InputError, match=message):
        law(**parameters)
