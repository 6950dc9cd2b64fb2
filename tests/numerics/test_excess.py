import mpmath
import numpy as np
import pytest
from pytest import approx

from wearout.numerics.excess import excess, excess_roots


@pytest.mark.parametrize("u", [1e-12, -1e-6, 0.0099, -0.0101, 3.0, -800.0])
def test_excess_keeps_its_digits(u):
    with mpmath.workdps(60):
        expected = float(mpmath.expm1(u) - u)
    assert excess(np.array(u)) == approx(expected, rel=1e-13, abs=0)


def test_roots_are_the_two_branches_of_lambert_w():
    # A library's Lambert W has failed at 2e-9, and its argument underflows above 740.
    levels = [2e-9, 741.0, *np.logspace(-30, 8, 77)]
    with mpmath.workdps(80):
        arguments = [-mpmath.exp(-1 - mpmath.mpf(level)) for level in levels]
        expected = [[float(mpmath.log(-mpmath.lambertw(z, k).real)) for z in arguments] for k in (0, -1)]
    np.testing.assert_allclose(excess_roots(np.array(levels)), expected, rtol=1e-13)


def test_the_roots_meet_at_zero():
    assert np.array(excess_roots(np.zeros(1))).tolist() == [[0], [0]]
