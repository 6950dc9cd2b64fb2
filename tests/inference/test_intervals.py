import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, special, stats

import wearout
from tests.samples import SCIPY, mixed_records, row, scipy_loglik, truth, watched

QUICK = {"goodness_tests": False, "nonparametric": False, "residuals": False}


def analyse(records, family, **options):
    return wearout.analyse(records, families=family, **QUICK, **options)


def type_two(family, units, failures, seed=0):
    lives = np.sort(truth(family).rvs(units, random_state=seed))
    return watched(lives, lives[failures - 1])


@pytest.mark.parametrize("units", [2, 3, 8, 60, 150])
def test_complete_lognormal_samples_get_the_classical_exact_bounds(units):
    records = watched(truth("lognormal").rvs(units, random_state=units))
    logs, root = np.log(records.time), np.sqrt(units)
    results = analyse(records, "lognormal")
    tolerance = 1e-5 if 2 < units <= 100 else 1e-3

    factors = stats.nct.ppf([0.975, 0.025], units - 1, -stats.norm.ppf(0.1) * root) / root
    b10 = row(results, "b_life")
    assert np.log([b10.lower, b10.upper]) == approx(logs.mean() - factors * logs.std(), rel=tolerance)
    mu, sigma = row(results, "mu"), row(results, "sigma")
    assert (mu.lower, mu.upper) == approx(
        stats.t.interval(0.95, units - 1, logs.mean(), logs.sem()), rel=tolerance
    )
    assert [sigma.lower, sigma.upper] == approx(
        logs.std() * np.sqrt((units - 1) / stats.chi2.ppf([0.975, 0.025], units - 1)), rel=tolerance
    )


@pytest.mark.parametrize(("units", "failures"), [(20, 5), (500, 3), (12, 12)])
def test_type_two_weibull_bounds_solve_lawlesss_integral(units, failures):
    records = type_two("weibull", units, failures)
    b10 = row(analyse(records, "weibull"), "b_life", model="weibull")
    logs, shape = np.log(records.time.to_numpy()), np.geomspace(1e-5, 200, 4000)
    log_sum = special.logsumexp(shape[:, None] * logs, axis=1)
    weight = special.softmax(
        (failures - 1) * np.log(shape) + shape * logs[:failures].sum() - failures * log_sum
    )

    def chance_below(age):
        hazard = np.exp(np.minimum(log_sum - shape * np.log(age), 600)) * -np.log(0.9)
        return weight @ special.gammaincc(failures, hazard)

    assert "exact conditional" in b10.note
    assert [chance_below(b10.lower), chance_below(b10.upper)] == approx([0.025, 0.975], abs=1e-6)


@pytest.mark.parametrize("family", SCIPY)
@pytest.mark.parametrize("method", ["calibrated", "likelihood"])
def test_bounds_on_b10_and_on_reliability_tell_one_story(family, method):
    records = watched(truth(family).rvs(30, random_state=3), truth(family).median())
    bound = row(analyse(records, family, intervals=method), "b_life", model=family).lower
    reliability = row(analyse(records, family, intervals=method, times=bound), "reliability", model=family)
    assert reliability.lower == approx(0.9, abs=2e-4)


def with_b10(family, width, age):
    """The member of a family that has this width and this B10 life."""
    form = SCIPY[family][0]
    if family in ("normal", "gumbel"):
        return form(age - form(0, 30 * width).ppf(0.1), 30 * width)
    if family == "lognormal":
        return form(np.log(age / form(0, width).ppf(0.1)), width)
    if family == "inverse_gaussian":
        mu = age / form(1, width).ppf(0.1)
        return form(mu, mu * width)
    return form(width, age / form(width, 1).ppf(0.1))


@pytest.mark.parametrize("family", [name for name in SCIPY if len(SCIPY[name][1]) == 2])
def test_likelihood_bounds_lie_where_the_scipy_profile_has_fallen_far_enough(family):
    records = mixed_records(family, 20, np.random.default_rng(4))
    results = analyse(records, family, intervals="likelihood")
    b10 = row(results, "b_life")
    for bound in (b10.lower, b10.upper):
        profile = optimize.minimize_scalar(
            lambda log_width, age=bound: -scipy_loglik(with_b10(family, np.exp(log_width), age), records),
            bounds=(-1.8, 2.5),
        )
        assert 2 * (row(results, "loglik").estimate + profile.fun) == approx(
            stats.chi2.ppf(0.95, 1), abs=1e-4
        )


@pytest.mark.parametrize("family", SCIPY)
def test_estimates_are_those_of_the_fitted_scipy_distribution(family):
    records = mixed_records(family, 40, np.random.default_rng(5))
    life, results = wearout.fit(records, family).distribution(), analyse(records, family, times=80)
    found = [row(results, name) for name in ("b_life", "reliability", "mean_life")]
    assert [each.estimate for each in found] == approx([life.ppf(0.1), life.sf(80), life.mean()])
    assert all(each.lower < each.estimate < each.upper for each in found)


@pytest.mark.parametrize(("end", "freedom"), [(70.0, 8), (90.0, 10)])
def test_exponential_bounds_follow_the_stopping_rule(end, freedom):
    records = watched(np.array([10.0, 25, 40, 70, 200, 300]), end)
    mean = row(analyse(records, "exponential"), "mean_life")
    assert [mean.lower, mean.upper] == approx(
        2 * records.time.sum() / stats.chi2.ppf([0.975, 0.025], [freedom, 8])
    )


def test_a_mean_that_may_be_infinite_has_no_upper_bound():
    results = analyse(watched(np.array([5.0, 20, 40, 90, 300])), "loglogistic")
    mean = row(results, "mean_life")
    assert row(results, "shape").lower < 1
    assert mean.upper == np.inf and "no upper bound" in mean.note


def test_single_inspections_get_likelihood_bounds_with_a_margin():
    # The conditional integral diverges here, so a correction towards it would be meaningless.
    records = pd.DataFrame(
        {"time": [5.0, 10, 14, 15, 16, 16], "status": ["suspended"] * 3 + ["left", "left", "suspended"]}
    ).assign(count=[300, 100, 20, 1, 2, 3])
    results = analyse(records, "weibull", intervals=["calibrated", "likelihood"])
    default, plain = (row(results, "b_life", method=method) for method in ("calibrated", "likelihood"))
    assert plain.lower / 2 < default.lower < plain.lower and plain.upper < default.upper < 2 * plain.upper
    assert default.note == "likelihood ratio with a margin"


@pytest.mark.parametrize("family", ["weibull", "lognormal"])
def test_the_bootstrap_is_near_the_exact_bounds_on_a_type_two_sample(family):
    results = analyse(
        type_two(family, 30, 15), family, intervals=["calibrated", "bootstrap"], replicates=3999
    )
    exact, drawn = (row(results, "b_life", method=method) for method in ("calibrated", "bootstrap"))
    assert [drawn.lower, drawn.upper] == approx([exact.lower, exact.upper], rel=0.06)


def test_the_bootstrap_nears_the_likelihood_bounds_on_a_large_mixed_sample():
    records = mixed_records("weibull", 300, np.random.default_rng(6)).assign(count=1)
    results = analyse(records, "weibull", intervals=["likelihood", "bootstrap"], replicates=499)
    plain, drawn = (row(results, "b_life", method=method) for method in ("likelihood", "bootstrap"))
    assert [drawn.lower, drawn.upper] == approx([plain.lower, plain.upper], rel=0.04)


def test_the_bootstrap_follows_the_seed():
    def lower(seed):
        results = analyse(
            type_two("weibull", 20, 8), "weibull", intervals="bootstrap", replicates=199, seed=seed
        )
        return row(results, "b_life").lower

    assert lower(1) == lower(1) != lower(2)
