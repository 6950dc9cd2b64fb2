import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.repairs import FIRST, SECOND, fitted, joined, system
from wearout.distributions import g
from wearout.inference.growth.power_law_bounds import intensity_profile
from wearout.inference.growth.power_law_profile import Profile, expected_factor, profile_shape_bounds

# r* is approximate: where the exact law is known, its bounds must cut off nearly the right tails.
SIDES = approx([0.025, 0.975], abs=0.003)


@pytest.mark.parametrize(("end", "free"), [(None, 4), (200, 5)])
def test_shape_bounds_from_five_failures_cut_the_exact_law(end, free):
    times = np.array(FIRST[:5])
    found = np.ravel(profile_shape_bounds(fitted(system(times, end)), 0.025))
    assert stats.gamma.cdf(found * np.log((end or times[-1]) / times).sum(), free) == SIDES


def test_mtbf_bounds_at_a_failure_cut_the_g_law():
    fits = fitted(system(FIRST))
    mtbf = 197.2 / np.ravel(intensity_profile(fits).bounds(0.025))
    assert g.cdf(4 * 10 * 10 * fits.mtbf / mtbf, 18, 20) == SIDES


def test_failures_expected_after_a_failure_truncated_test_follow_the_exact_pivots():
    # λT^β and βS are independent gamma variables.
    rng, times = np.random.default_rng(1), np.array(FIRST[:6])
    shape = rng.gamma(5, size=500_000) / np.log(times[-1] / times).sum()
    exact = rng.gamma(6, size=500_000) * 3**shape
    found = Profile(fitted(system(times)), expected_factor(np.log([3.0]))).bounds(0.025)
    assert (exact < np.array(found)).mean(axis=1) == SIDES


def test_grouped_bounds_are_where_the_likelihood_has_fallen_by_half_a_chi_square():
    edges, counts = np.array([0, 10, 30, 60, 100.0]), [7, 6, 3, 5]

    def least_loss(mtbf):
        def loss(shape):
            return -stats.poisson.logpmf(counts, np.diff((edges / 100) ** shape) * 100 / (mtbf * shape)).sum()

        return optimize.minimize_scalar(loss, bounds=(0.05, 3), options={"xatol": 1e-9}).fun

    fits = fitted(system(edges[1:], count=counts))
    for mtbf in 100 / np.ravel(intensity_profile(fits).bounds(0.025)):
        assert 2 * (least_loss(mtbf) - least_loss(fits.mtbf[0])) == approx(stats.chi2.ppf(0.95, 1), rel=1e-5)


def test_the_test_rejects_at_the_bounds():
    profile = intensity_profile(fitted(joined(system(FIRST, 200), system(SECOND, 300, "b"))))
    assert [profile.test(bound)[1][0] for bound in profile.bounds(0.025)] == approx([0.05, 0.05], rel=1e-5)
