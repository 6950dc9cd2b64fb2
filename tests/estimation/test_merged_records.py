import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from wearout.data.totals import Totals
from wearout.estimation.merged_records import gamma_loglik, gamma_shape, poisson_loglik

FAILURES, EXPOSURE = np.array([2.0, 9, 4]), np.array([510.0, 1949, 353])


def one_pool(failures, exposure):
    return Totals(np.array(failures, float), np.array(exposure, float), np.array([0, len(failures)]))


def scipy_loglik(shape):
    return stats.gamma.logpdf(EXPOSURE, shape * FAILURES, scale=EXPOSURE.sum() / FAILURES.sum() / shape).sum()


def test_the_shape_maximises_the_likelihood():
    best = optimize.minimize_scalar(lambda shape: -scipy_loglik(shape), bounds=(0.01, 100))
    assert gamma_shape(one_pool(FAILURES, EXPOSURE)) == approx(best.x, rel=1e-5)


@pytest.mark.parametrize("shape", [0.02, 1, 5000])
def test_single_lives_give_scipys_shape(shape):
    lives = np.random.default_rng(1).gamma(shape, size=12)
    assert gamma_shape(one_pool([1] * 12, lives)) == approx(stats.gamma.fit(lives, floc=0)[0], rel=1e-7)


@pytest.mark.parametrize(("failures", "exposure"), [([3], [7]), ([1, 3, 7], [0.1, 0.3, 0.7])])
def test_records_with_one_mtbf_give_no_shape(failures, exposure):
    assert np.isnan(gamma_shape(one_pool(failures, exposure))).all()


def test_gamma_loglik_drops_no_constant():
    assert gamma_loglik(one_pool(FAILURES, EXPOSURE), np.array([0.7])) == approx(scipy_loglik(0.7))


def test_poisson_loglik_drops_no_constant():
    assert poisson_loglik(one_pool([0, 6], [10, 20])) == approx(stats.poisson.logpmf([0, 6], [2, 4]).sum())
