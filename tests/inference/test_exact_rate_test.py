import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.precise_gamma import log_outer_tail
from wearout.inference.rates.exact_rate_test import RatioTest, log_p_value, wilks_statistic

total_shapes = st.floats(-2, 9).map(lambda power: np.array([10.0**power]))
sizes = st.sampled_from([0.5, 0.1, 0.05, 0.0001])


def p_value(total_shape, statistic):
    return np.exp(log_p_value(np.array([total_shape]), np.array([statistic])))[0]


# Recomputed in high precision from the formulas in Lambert W.
@pytest.mark.parametrize(
    ("total_shape", "critical_value", "chi_square_size"),
    [
        (0.1, 5.481016, 0.1143197),
        (1, 4.407671, 0.06770192),
        (2, 4.149077, 0.05936129),
        (5, 3.968318, 0.05381081),
        (10, 3.905259, 0.05190932),
        (1e6, 3.841459, 0.05000002),
    ],
)
def test_critical_values_and_the_shortcuts_true_size(total_shape, critical_value, chi_square_size):
    shapes = np.array([total_shape], dtype=float)
    assert RatioTest.exact(shapes, 0.05).critical_value == approx(critical_value, abs=5e-7)
    assert RatioTest.chi_square(shapes, 0.05).power(1) == approx(chi_square_size, rel=5e-7)


def test_p_value_at_lambert_ws_branch_point():
    # A library's Lambert W gave 0.525.
    assert p_value(1e9, 3.84) == approx(0.05004352, abs=5e-9)


def test_p_value_where_lambert_ws_argument_underflows():
    assert p_value(0.1, 150.0) == approx(2.026329e-33, rel=5e-7, abs=0)


@pytest.mark.parametrize("total_shape", [0.01, 1.0, 38.0, 1e7])
@pytest.mark.parametrize("statistic", [1e-12, 3.84, 40.0, 5000.0])
def test_log_p_value_matches_high_precision_lambert_w(total_shape, statistic):
    with mpmath.workdps(50):
        argument = -mpmath.exp(-1 - mpmath.mpf(statistic) / (2 * total_shape))
        offsets = [mpmath.log(-mpmath.lambertw(argument, branch).real) for branch in (0, -1)]
        expected = mpmath.log(sum(mpmath.exp(log_outer_tail(total_shape, offset)) for offset in offsets))
    found = log_p_value(np.array([total_shape]), np.array([statistic]))
    assert found == approx(float(expected), abs=1e-9)


def test_the_estimate_itself_has_a_p_value_of_one():
    assert p_value(4.0, wilks_statistic(np.array(4.0), np.array(8.0), 0.5)) == 1


@given(total_shapes, sizes)
def test_power_at_the_null_is_the_size(total_shape, size):
    assert RatioTest.exact(total_shape, size).power(1) == approx(size, rel=1e-8)


@given(total_shapes, sizes)
def test_the_test_is_unbiased(total_shape, size):
    multiples = np.exp(np.array([-1, -0.01, 0.01, 1]) / np.sqrt(total_shape))
    assert (RatioTest.exact(total_shape, size).power(multiples) > size).all()


def test_power_is_the_share_of_simulated_rejections():
    shapes, test = np.full(100_000, 2.1), RatioTest.exact(np.array([2.1]), 0.05)
    exposure = np.random.default_rng(1).gamma(shapes) / 3
    rejected = wilks_statistic(shapes, exposure, 1.0) > test.critical_value
    assert test.power(3) == approx(rejected.mean(), abs=0.004)
