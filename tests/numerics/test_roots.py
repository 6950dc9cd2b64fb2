import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from wearout.numerics.roots import increasing_root


@given(st.lists(st.floats(-50, 50), min_size=1, max_size=20), st.booleans())
def test_roots_of_a_levelling_curve_are_found_from_far_away(roots, with_slopes):
    # Newton's method alone diverges on the arctangent.
    roots = np.array(roots)

    def function(point, which):
        gap = point - roots[which]
        return np.arctan(gap), 1 / (1 + gap**2) if with_slopes else None

    assert increasing_root(function, np.zeros(len(roots)), scale=1, tolerance=1e-10) == approx(
        roots, abs=1e-9
    )


def test_a_root_out_of_range_is_infinite_and_one_not_found_is_nan():
    def function(point, which):
        return np.array([-1.0, 1.0, np.nan])[which] + 0 * point, None

    found = increasing_root(function, np.zeros(3), scale=1, tolerance=1e-9, lowest=-9, highest=9)
    np.testing.assert_array_equal(found, [np.inf, -np.inf, np.nan])
