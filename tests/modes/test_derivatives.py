"""The compound families' derivatives, against central differences."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from wearout.distributions.compounds import COMPOUNDS

STEP = 1e-5


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.sampled_from(list(COMPOUNDS.values())), st.floats(0.1, 0.8), st.floats(1, 3))
@np.errstate(divide="ignore", invalid="ignore")  # As in the fitter: age 0 has no logarithm.
def test_derivatives_match_differences(family, depth, age):
    size = len(family.coordinates)
    centre = np.array([0.7, -depth, depth * (family.inward or 1), -1, 0.3])[:size, None]
    point = centre + STEP * np.hstack([np.zeros((size, 1)), np.eye(size), -np.eye(size)])
    ages = np.full(point.shape[1], age)
    for value, gradient, hessian in (
        family.log_density(point, ages),
        family.log_survival(point, ages),
        family.log_between(point, 0.9 * ages, ages),
        family.log_b_life(point, 10 * ages),
    ):
        for whole, slopes in ((value, gradient), (gradient, hessian)):
            differences = (whole[..., 1 : size + 1] - whole[..., size + 1 :]) / (2 * STEP)
            assert differences == approx(slopes[..., 0], rel=1e-4, abs=1e-5)
