import numpy as np
import pytest

from tests.samples import truth, watched_batch
from wearout.diagnostics.bend import find_bends
from wearout.distributions import family_named
from wearout.estimation.maximum_likelihood import maximum_likelihood


def bends(lives, end=np.inf):
    return find_bends(maximum_likelihood(family_named("weibull"), watched_batch(lives, end)))


@pytest.mark.parametrize(("units", "end"), [(12, np.inf), (40, np.inf), (100, 50)])
def test_straight_samples_seldom_raise_the_alarm(units, end):
    lives = truth("weibull").rvs((1500, units), random_state=1)
    assert np.isfinite(bends(lives, end).age).mean() < 0.015


def test_wear_out_taking_over_from_early_failures_is_found():
    rng = np.random.default_rng(2)
    found = bends(np.minimum(400 * rng.weibull(0.8, (100, 80)), 100 * rng.weibull(6, (100, 80))))
    assert (found.slope_ratio > 1).mean() > 0.9
    # The two hazards cross at 56.
    assert 35 < np.nanmedian(found.age) < 85
