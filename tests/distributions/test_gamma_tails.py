import mpmath
import numpy as np
import pytest
from pytest import approx

from tests.precise_gamma import log_outer_tail
from wearout.distributions.gamma_tails import log_tails
from wearout.numerics.excess import excess_roots


@pytest.mark.parametrize("shape", [0.001, 0.1, 1, 3, 26.6, 500, 1e6, 1e9])
def test_both_tails_match_mpmath_near_and_far(shape):
    # The method changes at 4 standard deviations.
    offsets = np.concatenate(excess_roots(np.array([1, 3.99, 4.01, 6, 60]) ** 2 / (2 * shape)))
    with mpmath.workdps(30):
        expected = [float(log_outer_tail(shape, offset)) for offset in offsets]
    assert np.where(offsets < 0, *log_tails(np.array(shape), offsets)) == approx(expected, abs=1e-9)


def test_the_tails_add_up_to_one():
    below, above = log_tails(np.array([[0.01], [2.0], [1e4]]), np.array([-900, -3, -0.05, 0, 0.05, 3, 9]))
    assert np.exp(below) + np.exp(above) == approx(1, abs=1e-12)
