"""The quadrature against the three routes of Tian et al., and against their tables as recomputed."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special, stats

from wearout.distributions import g, ratio_g
from wearout.distributions.chi_square_product import ChiSquareProduct
from wearout.inference.growth.equal_height import equal_height_p_value, equal_height_region
from wearout.inference.growth.mtbf_pivots import Pivot


def pivot_of(n, r, mtbf):
    return Pivot(ChiSquareProduct.of([2 * n - 2 * r, 2 * n]), np.array([4 * n * (n - r + 1) * mtbf]), -1)


def ends(region):
    return region.low[0], region.high[0]


def shortest_run(sample):
    sample, inside = np.sort(sample), round(0.95 * len(sample))
    start = np.argmin(sample[inside:] - sample[:-inside])
    return sample[start], sample[start + inside]


ENGINE = pivot_of(40, 4, 298.1509)
C = ENGINE.constant[0]
RATIO = Pivot(ChiSquareProduct.of([18, 20], [28, 30]), np.array([0.6890287]), 1)


def test_shortest_interval_agrees_with_the_lagrange_route():
    def gap(below):
        z = g.ppf([below, 0.95 + below], 72, 80)
        # ln(z² f(z)) by the Bessel form, less a constant.
        return np.diff(39 * np.log(z) + np.log(special.kv(4, np.sqrt(z))))[0]

    below = optimize.brentq(gap, 0.001, 0.049, xtol=1e-12)
    assert ends(ENGINE.shortest(0.95)) == approx(C / g.ppf([0.95 + below, below], 72, 80), rel=1e-8)


def test_shortest_interval_agrees_with_the_quantile_route():
    below = np.arange(1, 500) / 10_000
    lower, upper = C / g.ppf([0.95 + below, below], 72, 80)
    best = np.argmin(upper - lower)
    low, high = ends(ENGINE.shortest(0.95))
    assert (low, high) == approx((lower[best], upper[best]), rel=1e-3)
    assert high - low <= (upper - lower).min()


def test_intervals_regions_and_p_values_agree_with_the_sampling_route():
    rng = np.random.default_rng(1)
    z = rng.chisquare(72, 1_000_000) * rng.chisquare(80, 1_000_000)
    assert ends(ENGINE.shortest(0.95)) == approx(shortest_run(C / z), rel=0.01)
    assert ends(ENGINE.equal_tailed(0.025)) == approx(np.quantile(C / z, [0.025, 0.975]), rel=0.002)
    assert ends(equal_height_region(ENGINE.law, 0.95)) == approx(shortest_run(z), rel=0.01)

    grid = np.linspace(2000, 12000, 200)
    heights = np.interp([C / 200, *z[:100_000]], grid, stats.gaussian_kde(z[:100_000])(grid))
    sampled = np.mean(heights[1:] <= heights[0])
    assert equal_height_p_value(ENGINE.law, ENGINE.statistic(200)) == approx(sampled, abs=0.002)


def test_ratio_interval_agrees_with_the_sampling_route():
    v = np.prod(
        np.random.default_rng(1).chisquare([18, 20, 28, 30], (1_000_000, 4)) ** [1, 1, -1, -1], axis=1
    )
    assert ends(RATIO.shortest(0.95)) == approx(shortest_run(v / 0.6890287), abs=0.01)


def test_ratio_from_the_printed_mtbfs():
    assert ends(RATIO.equal_tailed(0.025)) == approx((0.1794331, 1.926855), rel=1e-6)
    assert ends(RATIO.shortest(0.95)) == approx((0.1007424, 1.621540), rel=1e-6)
    # The paper prints 0.487, having compared V with the law of V / c.
    assert equal_height_p_value(RATIO.law, RATIO.statistic(1)) == approx(0.2200421, rel=1e-6)


@pytest.mark.parametrize(
    ("n", "r", "estimate", "null", "p_value"),
    [
        (20, 2, 26.20303, 20, 0.1665606),  # misprinted as 0.166656
        (20, 2, 16.85696, 20, 0.9554312),
        (30, 1, 1.823796, 2, 0.9169597),
        (30, 1, 2.288272, 2, 0.3364919),
        (40, 4, 76.80926, 50, 0.02081531),
        (40, 4, 97.83368, 50, 0.0005524672),
    ],
)
def test_table_5(n, r, estimate, null, p_value):
    pivot = pivot_of(n, r, estimate)
    assert equal_height_p_value(pivot.law, pivot.statistic(null)) == approx(p_value, rel=1e-6)


def test_shortest_interval_for_100_000_failures():
    assert ends(pivot_of(100_000, 1, 1).shortest(0.95)) == approx((0.9912743, 1.008805), rel=5e-7)


def test_with_two_timed_failures_the_test_has_only_an_upper_tail():
    law = pivot_of(5, 4, 1).law
    assert ends(equal_height_region(law, 0.95)) == approx((0, g.isf(0.05, 2, 10)))
    assert equal_height_p_value(law, np.array([3.0])) == approx(g.sf(3, 2, 10))


@pytest.mark.parametrize("degrees", [(4, 6, 4, 6), (18, 20, 2, 4), (2000, 2002, 8, 10)])
@pytest.mark.parametrize("confidence", [0.5, 0.99])
def test_region_has_equal_heights_and_its_edges_have_the_tests_size(degrees, confidence):
    law, public = ChiSquareProduct.of(degrees[:2], degrees[2:]), ratio_g(*degrees)
    low, high = ends(equal_height_region(law, confidence))
    assert public.pdf(low) == approx(public.pdf(high), rel=1e-6)
    assert public.cdf(high) - public.cdf(low) == approx(confidence, rel=1e-8)
    assert equal_height_p_value(law.take([0, 0]), np.array([low, high])) == approx(1 - confidence, rel=1e-5)


def test_p_value_is_one_at_the_mode():
    assert equal_height_p_value(ENGINE.law, np.array([g.mode(72, 80)])) == approx(1)
