"""Fits against SciPy's densities under a general optimiser, and against statsmodels."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats
from scipy.interpolate import make_smoothing_spline

import wearout
from tests.regression.samples import fatigue_law, fatigue_test, life_test, mean_life, regression, row, rows_of
from wearout.estimation.regression import smoothing

LAWS = {
    "weibull": lambda log_scale, sigma: stats.weibull_min(1 / sigma, scale=np.exp(log_scale)),
    "lognormal": lambda log_scale, sigma: stats.lognorm(sigma, scale=np.exp(log_scale)),
    "loglogistic": lambda log_scale, sigma: stats.fisk(1 / sigma, scale=np.exp(log_scale)),
}
INVERSE_LINKS = {"log": np.exp, "sqrt": np.square, "identity": np.positive}
FATIGUE = {"family": "birnbaum_saunders", "linear": "load", "smooth": "gap"}


def censored_every_way() -> pd.DataFrame:
    data = life_test(48, stop=600)
    place, failed = np.arange(48), data["status"] == "failed"
    data["count"], data["entry"] = 1 + place % 3, np.where(place % 5 == 0, data["time"] / 3, 0)
    data.loc[failed & (place % 7 == 1), "status"] = "interval"
    data.loc[failed & (place % 7 == 3), "status"] = "left"
    return data.assign(time_end=(1.4 * data["time"]).where(data["status"] == "interval"))


def loglik(law, data: pd.DataFrame) -> float:
    time, status, entry = data["time"], data["status"], data.get("entry", 0)
    terms = {
        "failed": law.logpdf(time),
        "suspended": law.logsf(time),
        "left": np.log(law.cdf(time) - law.cdf(entry)),
        "interval": np.log(law.sf(time) - law.sf(data.get("time_end", np.nan))),
    }
    each = np.select([status == name for name in terms], list(terms.values())) - law.logsf(entry)
    return float(np.sum(each * data.get("count", 1)))


def assert_is_the_maximum(function, results, quantities):
    """With the observed information as the curvature there."""
    estimate, se = np.array([row(results, name)[["estimate", "se"]] for name in quantities], float).T
    assert function(estimate) == approx(row(results, "loglik").estimate, abs=1e-8)
    steps = 1e-3 * np.diag(se)
    slopes = [function(estimate + step) - function(estimate - step) for step in steps]
    assert np.abs(slopes).max() < 1e-6
    bends = [
        [
            sum(a * b * function(estimate + a * one + b * other) for a in (1, -1) for b in (1, -1))
            for one in steps
        ]
        for other in steps
    ]
    assert np.diag(np.linalg.inv(-np.array(bends) / 4e-6)) == approx(1, 1e-3)


@pytest.mark.parametrize("family", LAWS)
def test_every_kind_of_censoring_with_a_categorical_term(family):
    data = censored_every_way()
    results = regression(data, family=family, linear=["load", "supplier"], transform={"load": "log"})
    matrix = np.column_stack([np.ones(len(data)), np.log(data["load"]), data["supplier"] == "B"])
    assert_is_the_maximum(
        lambda point: loglik(LAWS[family](matrix @ point[:3], point[3]), data),
        results,
        ["intercept", "coefficient:load", "coefficient:supplier=B", "sigma"],
    )
    assert row(results, "power_exponent").estimate == -row(results, "coefficient:load").estimate


@pytest.mark.parametrize("link", INVERSE_LINKS)
def test_each_link_with_run_outs(link):
    data = fatigue_test(stop=150)
    results = regression(data, family="birnbaum_saunders", link=link, linear="load", at={"load": 0.5})

    def law(point, load):
        return fatigue_law(INVERSE_LINKS[link](point[0] + point[1] * load), point[2])

    names = ["intercept", "coefficient:load", "precision"]
    assert_is_the_maximum(lambda point: loglik(law(point, data["load"]), data), results, names)
    at_use = law([row(results, name).estimate for name in names], 0.5)
    assert [row(results, name).estimate for name in ("b_life", "mean_life")] == approx(
        [at_use.ppf(0.1), at_use.mean()]
    )


@pytest.mark.parametrize("link", INVERSE_LINKS)
def test_the_expected_information_is_the_variance_of_the_score(link):
    data = fatigue_test(12)
    results = regression(data, family="birnbaum_saunders", link=link, linear="load")
    estimate, se = np.array(
        [row(results, name)[["estimate", "se"]] for name in ("intercept", "coefficient:load", "precision")],
        float,
    ).T

    def law(point):
        return fatigue_law(INVERSE_LINKS[link](point[0] + point[1] * data["load"].to_numpy()), point[2])

    nodes, weights = np.polynomial.hermite_e.hermegauss(16)
    lives = law(estimate).ppf(stats.norm.cdf(nodes)[:, None])
    scores = [
        (law(estimate + step).logpdf(lives) - law(estimate - step).logpdf(lives)) / 2e-4
        for step in 1e-4 * np.diag(se)
    ]
    information = np.einsum("aij,bij,i->ab", scores, scores, weights / weights.sum())
    assert np.diag(np.linalg.inv(information)) == approx(1, 1e-4)


@pytest.mark.parametrize("family", [*LAWS, "birnbaum_saunders"])
def test_without_terms_it_is_the_plain_fit(family):
    data = censored_every_way()
    plain, results = (
        wearout.fit(data, family).table(),
        regression(data, family=family, linear=[]),
    )
    for quantity in ("loglik", "sigma" if family == "lognormal" else "shape"):
        assert row(results, quantity).estimate == approx(row(plain, quantity).estimate, 1e-6)


def test_a_lognormal_curve_is_scipys_smoothing_spline():
    gap = np.sort(np.random.default_rng(2).uniform(0, 6, 30))
    data = pd.DataFrame(
        {"time": np.exp(np.sin(gap) + np.random.default_rng(3).normal(0, 0.2, 30)), "gap": gap}
    )
    results = regression(data, family="lognormal", smooth="gap", smoothing={"gap": 8}, at={"gap": 7})
    spline = make_smoothing_spline(gap, np.log(data["time"]), lam=8 * row(results, "sigma").estimate ** 2)
    curve = rows_of(results, "effect:gap")
    assert (curve["estimate"] + row(results, "intercept").estimate).tolist() == approx(
        spline(curve["at"]), abs=1e-6
    )
    assert row(results, "intercept").estimate == approx(spline(gap).mean())
    assert row(results, "mu").estimate == approx(spline(gap[-1]) + spline(gap[-1], 1) * (7 - gap[-1]))


def test_the_gaussian_fit_beside_is_least_squares():
    from statsmodels.regression.linear_model import OLS

    data = fatigue_test()
    results = regression(
        data, family="birnbaum_saunders", link="sqrt", linear="load", diagnostics=True, replicates=19
    )
    expected = OLS(data["time"], np.column_stack([np.ones(len(data)), data["load"]])).fit()
    found = [
        row(results, name, model="normal").estimate for name in ("intercept", "coefficient:load", "loglik")
    ]
    assert found == approx([*expected.params, expected.llf])


def test_two_splines_each_reach_their_degrees_of_freedom():
    results = regression(
        fatigue_test(stop=200),
        **FATIGUE | {"linear": [], "smooth": ["gap", "load"]},
        edf={"gap": 4.5, "load": 2},
    )
    assert [row(results, f"edf:{name}").estimate for name in ("gap", "load")] == approx([4.5, 2], abs=1e-4)


def test_one_degree_of_freedom_is_the_straight_line():
    data = fatigue_test()
    curved, straight = (
        regression(data, **FATIGUE, edf=1),
        regression(data, **FATIGUE | {"linear": ["load", "gap"], "smooth": []}),
    )
    assert row(curved, "loglik").estimate == approx(row(straight, "loglik").estimate, abs=1e-4)


def test_aic_does_not_thread_a_curve_through_the_failures():
    rng = np.random.default_rng(20)
    gap = rng.uniform(0, 6, 80)
    data = pd.DataFrame({"time": mean_life(0, gap) * rng.weibull(2, 80), "gap": gap})
    chosen, threaded = (regression(data, smooth="gap", **options) for options in ({}, {"edf": 37}))
    assert row(threaded, "aic").estimate < row(chosen, "aic").estimate
    curve = rows_of(chosen, "effect:gap")
    assert curve["estimate"].to_numpy() == approx(0.5 * (np.sin(curve["at"]) - np.sin(gap).mean()), abs=0.3)


def test_bic_is_least_at_the_smoothing_that_it_picks():
    data = fatigue_test(stop=200)
    chosen = row(regression(data, **FATIGUE, smoothing="bic"), "smoothing:gap").estimate
    values = [
        row(regression(data, **FATIGUE, smoothing={"gap": chosen * by}), "bic").estimate
        for by in (0.99, 1, 1.01)
    ]
    assert values[1] < min(values[0], values[2])


def test_the_search_on_a_quadratic_finds_the_true_curve_and_the_same_smoothing(monkeypatch):
    data = fatigue_test(1500, stop=200, knots=12)
    quick = regression(data, **FATIGUE)
    monkeypatch.setattr(smoothing, "MOST_CASES_TO_REFIT", np.inf)
    assert row(quick, "edf:gap").estimate == approx(
        row(regression(data, **FATIGUE), "edf:gap").estimate, abs=0.05
    )
    curve = rows_of(quick, "effect:gap")
    truth = np.log(mean_life(0, curve["at"])) - np.log(mean_life(0, data["gap"])).mean()
    assert (np.abs(curve["estimate"] - truth) < 3 * curve["se"]).all()


def test_millions_of_units_with_few_failures():
    data = pd.DataFrame(
        {
            "time": [300, 800, 950, 1000, 200, 450, 600, 900, 1000],
            "status": ["failed"] * 3 + ["suspended"] + ["failed"] * 4 + ["suspended"],
            "count": [1, 1, 1, 3e6, 1, 1, 1, 1, 1e5],
            "load": [1] * 4 + [2] * 5,
        }
    )

    # Two conditions give each its own scale, which for any shape has a closed form.
    def profile(shape):
        exposure = (data["count"] * data["time"] ** shape).groupby(data["load"]).transform("sum")
        failures = (data["status"] == "failed").groupby(data["load"]).transform("sum")
        return -loglik(stats.weibull_min(shape, scale=(exposure / failures) ** (1 / shape)), data)

    with np.errstate(all="ignore"):
        expected = optimize.minimize_scalar(profile, (1, 2))
    assert row(regression(data), "shape").estimate == approx(expected.x, 1e-6)
