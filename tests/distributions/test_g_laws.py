"""The G, inverse G and ratio laws against the formulas of Tian et al., with their misprints corrected."""

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, special, stats

from wearout.distributions import g, inverse_g, ratio_g

SIZES = [(2, 4), (4, 6), (18, 20), (72, 80), (146, 148), (1998, 2000), (2, 200_000), (199_998, 200_000)]
TAILS = np.array([1e-9, 0.025, 0.5])


def exactly(value, digits=8):
    return approx(value, rel=10.0**-digits, abs=0)


def bessel_density(z, n, m):
    n, m = mp.mpf(n) / 2, mp.mpf(m) / 2
    top = mp.mpf(z) ** ((n + m) / 2 - 1) * mp.besselk(n - m, mp.sqrt(z))
    return float(top / (2 ** (n + m - 1) * mp.gamma(n) * mp.gamma(m)))


def over_chi_square(function, degrees):
    """E[function(X)] by the trapezoid rule in ln X, which shares nothing with the inversion of moments."""
    half = degrees / 2
    spread = np.sqrt(special.polygamma(1, half))
    log_x = np.arange(-60, 30, 0.02) * spread
    weights = np.exp(half * (log_x - np.expm1(log_x)))
    return weights @ function(degrees * np.exp(log_x)[:, None]) / weights.sum()


@pytest.mark.parametrize(("n", "m"), [(1, 1), (2, 2), (2, 4), (10, 6), (7, 3.5), (72, 80), (400, 402)])
def test_density_is_the_bessel_form(n, m):
    points = g.ppf([1e-8, 0.3, 1 - 1e-8], n, m)
    assert g.pdf(points, n, m) == exactly([bessel_density(z, n, m) for z in points], 10)


@pytest.mark.parametrize(("n", "m"), SIZES)
def test_both_tails_and_density_have_eight_digits_from_2_to_100_000_failures(n, m):
    low, high = g.ppf(TAILS, n, m), g.isf(TAILS, n, m)
    assert g.cdf(low, n, m) == exactly(over_chi_square(lambda x: special.chdtr(n, low / x), m))
    assert g.sf(high, n, m) == exactly(over_chi_square(lambda x: special.chdtrc(n, high / x), m))
    assert g.pdf(high, n, m) == exactly(over_chi_square(lambda x: stats.chi2.pdf(high / x, n) / x, m))
    assert g.cdf(low, n, m) == exactly(TAILS, 7)
    assert g.sf(high, n, m) == exactly(TAILS, 7)


def test_cdf_is_the_bessel_series_with_its_order_corrected():
    # As printed, (3.2) has the order (n - m) / 2 + k, and exceeds 5 here.
    n, m, z = 10, 6, mp.mpf(50)

    def term(k):
        return z ** (k / 2) * mp.besselk((m - n) // 2 + k, mp.sqrt(z)) / (2**k * mp.gamma(m // 2 + k + 1))

    series = mp.fsum(term(mp.mpf(k)) for k in range(150)) * z**4 / (2**7 * mp.gamma(5))
    assert g.cdf(50, n, m) == approx(float(series), rel=1e-6)
    assert g.cdf(50, n, m) == approx(0.5230684, abs=5e-8)


def test_cdf_is_the_finite_sum_when_the_degrees_differ_by_an_odd_number():
    n, m, k, z = 9, 4, 2, 30.0
    terms = (
        mp.fac(k + r) / (mp.fac(r) * mp.fac(k - r) * 2**r) * mp.gammainc((n + m - 1) / 2 - r, 0, mp.sqrt(z))
        for r in range(k + 1)
    )
    constant = mp.sqrt(mp.pi) / (2 ** ((n + m - 3) / 2) * mp.gamma(n / 2) * mp.gamma(m / 2))
    assert g.cdf(z, n, m) == exactly(float(constant * mp.fsum(terms)), 11)


def test_cdf_is_the_pair_of_power_series():
    def half(a, b, z):
        terms = ((-z / 4) ** k * mp.gamma(a - b - k) / (mp.fac(k) * (k + b)) for k in range(60))
        return (z / 4) ** b * mp.fsum(terms) / (mp.gamma(a) * mp.gamma(b))

    assert g.cdf(30, 9, 4) == exactly(float(half(4.5, 2, 30.0) + half(2, 4.5, 30.0)), 10)


@pytest.mark.parametrize(("n", "m"), [(10, 6), (1, 3), (199_998, 200_000)])
def test_moments_are_the_closed_forms(n, m):
    s, p = n + m, n * m
    skewness = 4 * ((n + 2) ** 2 + (m + 2) ** 2 + 3 * p + 2 * s) / ((2 * p) ** 0.5 * (s + 2) ** 1.5)
    kurtosis = 12 * ((s + 2) * (s + 4) * (s + 6) + p * (3 * s + 10)) / (p * (s + 2) ** 2)
    assert g.stats(n, m, moments="mvsk") == exactly((p, 2 * p * (s + 2), skewness, kurtosis), 10)


def test_kurtosis_is_not_the_printed_one():
    assert g(10, 6).stats("k") == approx(7.037037)  # (3.10) gives 1988.111


def test_high_moments_are_products():
    assert g(10, 6).moment(5) == exactly(np.prod([(10.0 + 2 * i) * (6 + 2 * i) for i in range(5)]))


@pytest.mark.parametrize("law", [inverse_g(14, 12), ratio_g(4, 6, 14, 12)])
def test_moments_of_the_other_laws_are_integrals_of_their_densities(law):
    z = np.exp(np.arange(-30, 22, 0.1))
    weights = 0.1 * z * law.pdf(z)
    mean = weights @ z
    second, third, fourth = (weights @ (z - mean) ** power for power in (2, 3, 4))
    assert law.stats("mvsk") == approx((mean, second, third / second**1.5, fourth / second**2 - 3))


def test_moments_that_do_not_exist_are_infinite():
    assert inverse_g(2, 8).mean() == inverse_g(4, 8).var() == np.inf


@pytest.mark.parametrize(("n", "m"), [(3, 3), (3, 4), (10, 6), (72, 80)])
def test_mode_solves_the_bessel_equation(n, m):
    # The paper also asks for n + m >= 8, which is not needed.
    root = np.sqrt(g.mode(n, m))
    assert (m - 2) * special.kv((n - m) / 2, root) == exactly(root * special.kv((n - m) / 2 - 1, root), 7)


def test_density_only_falls_with_two_degrees_of_freedom():
    assert g.mode(2, 10) == 0
    assert g.pdf(0, 2, 10) == approx(1 / 16)  # E[1 / χ²(10)] / 2


def test_mgf_is_tricomis_function_below_zero_and_infinite_above():
    x = 1 / (4 * 0.01)
    assert g.mgf(-0.01, 10, 6) == exactly(float(x**5 * mp.hyperu(5, 3, x)))
    assert g.mgf([0, 1e-9], 10, 6).tolist() == [1, np.inf]


def test_products_of_laplace_or_log_uniform_variables_are_g_2_2():
    rng = np.random.default_rng(1)
    laplace = 4 * np.abs(rng.laplace(size=(2, 500))).prod(axis=0)
    uniform = 4 * np.log(rng.uniform(size=(2, 500))).prod(axis=0)
    assert min(stats.kstest(sample, g(2, 2).cdf).pvalue for sample in (laplace, uniform)) > 0.01


@pytest.mark.parametrize("law", [g(10, 6), inverse_g(72, 80), ratio_g(18, 20, 28, 30)])
def test_samples_follow_the_law(law):
    assert stats.kstest(law.rvs(1000, random_state=1), law.cdf).pvalue > 0.01


@pytest.mark.parametrize(("n1", "m1", "n2", "m2"), [(2, 4, 2, 4), (18, 20, 28, 30), (6, 10, 72, 80)])
def test_ratio_density_is_the_hypergeometric_form(n1, m1, n2, m2):
    def density(v):
        a, b, c, d = n1 / 2, m1 / 2, n2 / 2, m2 / 2
        constant = mp.beta(b + c, a + d) / (mp.beta(a, c) * mp.beta(b, d))
        return float(constant * v ** -(c + 1) * mp.hyp2f1(b + c, a + c, a + b + c + d, 1 - 1 / v))

    law = ratio_g(n1, m1, n2, m2)
    points = law.ppf([0.001, 0.4, 0.999])
    assert law.pdf(points) == exactly([density(mp.mpf(v)) for v in points])


@pytest.mark.parametrize(("first", "second"), [(2, 2), (10, 15), (3, 1000), (100_000, 100_000)])
def test_ratio_tails_are_those_of_a_product_of_f_variables(first, second):
    n1, m1, n2, m2 = 2 * first - 2, 2 * first, 2 * second - 2, 2 * second
    law, other = ratio_g(n1, m1, n2, m2), stats.betaprime(m1 / 2, m2 / 2)
    spread = np.sqrt(special.polygamma(1, [m1 / 2, m2 / 2]).sum())
    u = m1 / m2 * np.exp(np.arange(-40, 40, 0.05) * spread)[:, None]
    weights = (u * other.pdf(u)).ravel()
    v = law.ppf([1e-6, 0.025, 0.9])
    assert law.cdf(v) == exactly(weights @ special.betainc(n1 / 2, n2 / 2, v / (v + u)) / weights.sum())


@given(st.floats(1, 3000), st.floats(1, 3000), st.floats(1e-10, 0.999))
def test_inverse_g_is_the_reciprocal_and_quantiles_invert(n, m, share):
    z = g.ppf(share, n, m)
    assert g.cdf(z, m, n) == approx(share, rel=1e-7)
    assert inverse_g.sf(1 / z, n, m) == approx(share, rel=1e-7)


def test_density_integrates_to_the_cdf():
    law = inverse_g(4, 6)
    assert integrate.fixed_quad(law.pdf, 0.02, 0.2, n=40)[0] == exactly(law.cdf(0.2) - law.cdf(0.02))


def test_edges_and_bad_parameters_behave_like_scipys():
    assert g.cdf([-1, 0, np.inf], 4, 6).tolist() == [0, 0, 1]
    assert g.ppf([0, 1], 4, 6).tolist() == [0, np.inf]
    assert np.isnan(g.cdf(1, -2, 6))
    assert g.cdf([[10], [20]], [4, 6, 8], 6).shape == (2, 3)
