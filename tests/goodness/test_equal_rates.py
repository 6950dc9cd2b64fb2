import numpy as np
from pytest import approx
from scipy import stats

from wearout.data.totals import Totals
from wearout.estimation.merged_records import scatter
from wearout.goodness.equal_rates import f_test, likelihood_ratio_test, simulated_p_value


def pools_of(failures, exposure):
    """One pool for each row."""
    failures, exposure = np.broadcast_arrays(*np.atleast_2d(failures, exposure))
    offsets = failures.shape[1] * np.arange(len(failures) + 1)
    return Totals(failures.ravel().astype(float), exposure.ravel().astype(float), offsets)


def simulated(pool, *, stopped_at_failure):
    rng = np.random.default_rng(1)
    return simulated_p_value(pool, 1.0, 99_999, rng, stopped_at_failure=stopped_at_failure)


def test_the_likelihood_ratio_test_is_scipys_g_test():
    test = likelihood_ratio_test(pools_of([0, 12, 18], [1, 2, 3]), 1.0, stopped_at_failure=False)
    assert [*test.statistic, *test.p_value] == approx(
        stats.power_divergence([0, 12, 18], [5, 10, 15], lambda_=0)
    )


def test_few_failures_or_very_many_records_make_chi_square_rough():
    pools = [pools_of([failures] * records, 1) for failures, records in ((2, 3), (6, 1000), (6, 3))]
    rough = [likelihood_ratio_test(pool, 1.0, stopped_at_failure=False).is_rough[0] for pool in pools]
    assert rough == [True, True, False]


def test_simulating_two_equal_exposures_gives_the_binomial_test():
    found = simulated(pools_of([1, 6], 10), stopped_at_failure=False)
    assert found == approx(stats.binomtest(1, 7).pvalue, abs=0.004)


def test_simulating_two_equal_counts_gives_the_f_test():
    found = simulated(pools_of(2, [10, 50]), stopped_at_failure=True)
    assert found == approx(2 * stats.f.sf(5, 4, 4), abs=0.004)


def test_the_f_test_keeps_its_size_without_knowing_the_shape():
    samples, groups, repeats = 20_000, 3, 4
    exposure = np.random.default_rng(1).gamma(5 * 0.7, size=(samples, groups, repeats))
    within = scatter(pools_of(5, exposure.reshape(-1, repeats))).reshape(samples, groups).sum(axis=1)
    test = f_test(pools_of(5 * repeats, exposure.sum(axis=2)), within, np.full(samples, groups * repeats))
    assert (test.p_value < 0.05).mean() == approx(0.05, abs=0.007)
