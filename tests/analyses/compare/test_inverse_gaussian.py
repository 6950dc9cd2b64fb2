"""Reference values are those of Güven, Şamkar and Gökpınar (2024), recomputed to more digits."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from tests.analyses.compare.groups import ALUMINIUM, compared, frame, row, samples
from wearout.estimation.common_mean import Summaries, common_mean
from wearout.inference.comparison import equal_means

GROUPS = ("I", "II", "III")


@pytest.fixture(scope="module")
def fatigue():
    return compared(ALUMINIUM, model="inverse_gaussian", replicates=5000, reference="I")


def drawn(rng, sizes, means, shapes):
    lives = [rng.wald(*parameters) for parameters in zip(means, shapes, sizes, strict=True)]
    return Summaries(
        *np.array([[len(x), x.mean(), np.mean(1 / x) - 1 / x.mean()] for x in lives]).T[:, :, None]
    )


def test_the_fatigue_estimates(fatigue):
    def each(quantity, estimator):
        return [row(fatigue, quantity, group, estimator=estimator).estimate for group in GROUPS]

    assert each("mu", "mle") == approx([1400.8416, 397.88235, 133.73267], rel=1e-7)
    assert each("shape", "mle") == approx([14222.267, 15165.831, 4573.3641], rel=1e-7)
    assert row(fatigue, "mu").estimate == approx(1334.765063, rel=1e-9)
    assert each("shape", "restricted_mle") == approx([13876.996, 766.76453, 159.41504], rel=1e-7)


@pytest.mark.parametrize(
    ("method", "statistic"),
    [
        *((f"{way}_wald", 300141.1285) for way in ("cat", "chi_square")),
        *((f"{way}_score", 41.208083) for way in ("cat", "chi_square")),
        *((f"{way}_lr", 645.919311) for way in ("cat", "chi_square")),
        ("cat_reciprocals", 0.6111623),
        ("anore", 2561.2884),
    ],
)
def test_the_fatigue_statistics(fatigue, method, statistic):
    assert row(fatigue, "equal_means", method=method).estimate == approx(statistic, rel=1e-7)


@pytest.mark.parametrize(
    "method", ["cat_lr", "cat_wald", "cat_score", "parametric_bootstrap", "generalised_p"]
)
def test_a_p_value_that_no_replicate_reaches_is_not_zero_and_has_an_error(fatigue, method):
    test = row(fatigue, "equal_means", method=method)
    assert (test.p_value, test.se) == approx((1 / 5001, 1 / 5001), rel=1e-3)


def test_the_chi_square_tests_have_one_degree_less_than_there_are_groups(fatigue):
    assert row(fatigue, "equal_means", method="chi_square_score").p_value == approx(
        np.exp(-41.208083 / 2), abs=0, rel=1e-5
    )


def test_the_handbooks_values_for_two_misprinted_lives():
    lives = pd.read_csv(ALUMINIUM).replace({"time": {999: 990, 1924: 1940}})
    assert common_mean(Summaries.of(samples(lives)))[1] == approx(645.92144, rel=1e-7)


def test_kolmogorov_smirnov_looks_at_both_sides_of_each_step_and_refits():
    # The paper's 0.0699, 0.0452 and 0.0752 look at one side, and its p-values take the fit as known.
    results = compared(ALUMINIUM, model="inverse_gaussian", goodness_tests=True, replicates=999)
    tests = [row(results, "kolmogorov_smirnov", group) for group in GROUPS]
    assert [test.estimate for test in tests] == approx([0.07975493, 0.05495953, 0.08511581], rel=1e-6)
    assert [test.p_value for test in tests] == approx([0.128, 0.639, 0.073], abs=0.04)


def test_the_restricted_fit_is_not_the_root_that_bisection_finds():
    # Bisection gives a mean of 33.005685, with a likelihood ratio of 16.416585.
    groups = Summaries.of(samples(frame(A=[15, 16, 17, 18], B=[24, 42, 43])))
    assert common_mean(groups)[0] == approx(16.602204, rel=1e-7)
    assert equal_means.statistics(groups)[:3, 0] == approx([9.008208, 11.886074, 6.268150], rel=1e-7)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(2, 30), st.floats(0.01, 3), st.floats(-12, 2), st.sampled_from([1e-100, 1, 1e100]))
def test_no_mean_on_a_dense_grid_beats_the_restricted_fit(count, apart, log_scatter, unit):
    rng, shape = np.random.default_rng(count), (count, 25)
    size, mean = rng.integers(2, 12, (count, 1)), np.exp(apart * rng.normal(size=shape))
    dispersion = np.exp(log_scatter + rng.normal(size=shape)) / mean
    found, statistic = common_mean(Summaries(size, mean * unit, dispersion / unit))

    def deviance(common):
        return (size * np.log1p((mean - common) ** 2 / (mean * common**2 * dispersion))).sum(axis=-2)

    grid = np.vstack([np.geomspace(mean.min(axis=0), mean.max(axis=0), 1000), mean])
    assert statistic == approx(deviance(found / unit), rel=1e-6)
    assert (statistic <= deviance(grid[:, None]).min(axis=0) * (1 + 1e-9)).all()


def test_lives_that_are_almost_alike_keep_their_dispersion():
    groups = Summaries.of(samples(frame(A=[1e9 - 1, 1e9 + 1])))
    assert groups.dispersion[0, 0] == approx(1e-27, rel=1e-6, abs=0)


def test_the_recommended_test_holds_its_size_with_five_a_group_and_chi_square_does_not():
    rng = np.random.default_rng(1)
    tests = [
        equal_means.computational_tests(drawn(rng, [5] * 3, [2] * 3, [3, 10, 30]), 99, rng)["lr"]
        for _ in range(1000)
    ]
    assert np.mean([test.p_value <= 0.05 for test in tests]) == approx(0.05, abs=0.018)
    assert np.mean([test.statistic > stats.chi2.isf(0.05, 2) for test in tests]) > 0.09


def test_power_is_the_papers():
    # Recomputed for CATLR, CATW, CATS and the generalised p-value, with a standard error of 0.014.
    rng, p_values = np.random.default_rng(2), []
    for _ in range(500):
        groups = drawn(rng, [8] * 3, [2, 3, 4], [10, 11, 12])
        tests = [*equal_means.computational_tests(groups, 199, rng).values()][:3]
        p_values.append(
            [test.p_value for test in (*tests, equal_means.generalised_p_value(groups, 499, rng))]
        )
    assert (np.array(p_values) <= 0.05).mean(axis=0) == approx([0.530, 0.522, 0.298, 0.525], abs=0.06)


def test_in_large_samples_every_test_of_unequal_shapes_agrees():
    rng = np.random.default_rng(3)
    groups = drawn(rng, [2000] * 3, [2, 2.01, 2.03], [10, 20, 40])
    tests = [*equal_means.computational_tests(groups, 9999, rng).values()][:3]
    tests += [
        test(groups, 9999, rng)
        for test in (equal_means.generalised_p_value, equal_means.parametric_bootstrap)
    ]
    expected = stats.chi2.sf(tests[0].statistic, 2)
    assert 0.02 < expected < 0.98
    assert [test.p_value for test in tests] == approx([expected] * 5, abs=0.02)


def test_anore_bartlett_and_each_groups_bounds_are_exact_with_equal_shapes():
    rng = np.random.default_rng(4)
    every = [drawn(rng, [5, 4, 9], [2] * 3, [6] * 3) for _ in range(1000)]
    for test in (equal_means.anore, equal_means.equal_dispersions):
        assert stats.kstest([test(groups).p_value for groups in every], "uniform").pvalue > 0.01
    bounds = equal_means.exact_bounds(drawn(rng, [4] * 4000, [2] * 4000, [6] * 4000), 0.1)
    for (_, lower, upper), truth in zip(bounds.values(), (2, 6), strict=True):
        assert ((lower > truth) | (upper < truth)).mean() == approx(0.1, abs=0.012)


def test_the_bounds_of_a_ratio_hold_with_five_a_group():
    rng, count = np.random.default_rng(5), 600
    groups = drawn(rng, [5, 5] * count, [3, 1] * count, [10, 20] * count)
    found = equal_means.mean_ratios(groups, np.arange(2 * count).reshape(-1, 2), 0.1, 99, lambda pair: rng)
    assert 0.88 < ((found.lower < 3) & (found.upper > 3)).mean() < 0.95
