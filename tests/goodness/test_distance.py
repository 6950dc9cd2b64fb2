import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import wearout
from tests.samples import fitted, row, truth, watched, watched_batch
from wearout.distributions import family_named
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.goodness.distance import TESTS, distance_tests, distances


def test_complete_samples_give_scipys_statistics_and_p_values():
    lives = truth("gamma").rvs(40, random_state=1)
    results = wearout.analyse(watched(lives), families="gumbel", replicates=3999)
    life = wearout.fit(watched(lives), "gumbel").distribution()
    shares, ranks = life.cdf(np.sort(lives)), np.arange(1, 41)
    expected = [
        -40 - np.mean((2 * ranks - 1) * (np.log(shares) + np.log1p(-shares[::-1]))),
        stats.cramervonmises(lives, life.cdf).statistic,
        stats.kstest(lives, life.cdf).statistic,
    ]
    assert [row(results, test).estimate for test in TESTS] == approx(expected)


def test_the_p_value_allows_for_the_fitted_parameters():
    lives = truth("normal").rvs(25, random_state=2)
    theirs = stats.goodness_of_fit(stats.norm, lives, statistic="cvm", n_mc_samples=4999, random_state=1)
    ours = row(wearout.analyse(watched(lives), families="normal", replicates=4999), "cramer_von_mises")
    assert ours.p_value == approx(theirs.pvalue, abs=0.05)


def test_censored_statistics_are_the_integrals_that_define_them():
    rng = np.random.default_rng(3)
    records = watched(truth("weibull").rvs(15, random_state=rng), rng.uniform(40, 130, 15))
    life = wearout.fit(records).distribution()
    steps = stats.ecdf(stats.CensoredData.right_censored(records.time, records.status == "suspended")).cdf
    end = life.cdf(records.time.max()) if steps.probabilities[-1] < 1 else 1
    shares = np.linspace(0, end, 400_001)[1:-1]
    gap = steps.evaluate(life.ppf(shares)) - life.cdf(life.ppf(shares))
    expected = [
        15 * integrate.trapezoid(gap**2 / (shares * (1 - shares)), shares),
        15 * integrate.trapezoid(gap**2, shares),
        np.abs(gap).max(),
    ]
    assert distances(fitted("weibull", records))[:, 0] == approx(expected, rel=1e-3)


@pytest.mark.parametrize("censoring", ["at a failure", "at a time", "at scattered ages"])
def test_a_true_family_is_rejected_at_the_nominal_rate(censoring):
    rng = np.random.default_rng(4)
    lives = np.sort(truth("weibull").rvs((300, 30), random_state=rng), axis=1)
    end = {
        "at a failure": lives[:, [11]],
        "at a time": 70,
        "at scattered ages": rng.uniform(10, 140, lives.shape),
    }[censoring]
    fits = maximum_likelihood(family_named("weibull"), watched_batch(lives, end))
    p_values = np.array([distance_tests(fits, sample, 39, rng).p_values for sample in range(300)])
    # Three standard errors of a share of 300. With scattered ends the tests are conservative.
    least = 0.02 if censoring == "at scattered ages" else 0.048
    assert all(least < share < 0.152 for share in (p_values <= 0.1).mean(axis=0))


def test_a_wrong_family_is_rejected_but_never_with_p_zero():
    records = watched(truth("weibull").rvs(200, random_state=5), 120)
    results = wearout.analyse(records, families="exponential", replicates=199)
    assert row(results, "anderson_darling").p_value == 1 / 200
    assert "does not fit" in row(results, "warning", method="poor_fit").note
