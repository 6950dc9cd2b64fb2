import numpy as np
import pytest
from pytest import approx
from scipy import stats

from wearout.inference.rates.count_test import CountTest, log_p_value

MEANS = np.logspace(-6, 5, 200)


@pytest.mark.parametrize("size", [0.5, 0.05, 0.0001])
def test_accepted_counts_are_scipys_quantiles(size):
    test = CountTest.exact(MEANS, size)
    np.testing.assert_array_equal([test.fewest, test.most], stats.poisson.interval(1 - size, MEANS))


@pytest.mark.parametrize("multiple", [0.5, 1, 2])
def test_power_is_the_mass_of_the_rejected_counts(multiple):
    counts = np.arange(200.0)
    rejected = np.exp(log_p_value(counts, np.full(200, 12.3))) <= 0.05
    expected = stats.poisson.pmf(counts[rejected], 12.3 * multiple).sum()
    assert CountTest.exact(np.array([12.3]), 0.05).power(multiple) == approx(expected)


@pytest.mark.parametrize("failures", [0.0, 1.0, 7.0, 60.0])
def test_p_value_is_twice_the_smaller_tail(failures):
    smaller = min(stats.poisson.cdf(failures, 7.2), stats.poisson.sf(failures - 1, 7.2))
    assert log_p_value(np.array([failures]), np.array([7.2])) == approx(np.log(min(2 * smaller, 1)))


def test_a_p_value_too_small_to_write_has_a_logarithm():
    assert log_p_value(np.zeros(1), np.array([5000.0])) == approx(np.log(2) - 5000)
