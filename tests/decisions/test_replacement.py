import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize

import wearout
from tests.decisions.fleets import COSTS, analysed, seen_at
from wearout.analyses.life.options import DEFAULT_FAMILIES
from wearout.distributions import family_named
from wearout.inference.decisions.replacement import Policy


def cost_rate(law, age, planned=100, unplanned=1000):
    return (planned * law.sf(age) + unplanned * law.cdf(age)) / integrate.quad(law.sf, 0, age)[0]


@pytest.mark.parametrize(
    "family", [*sorted({*DEFAULT_FAMILIES} - {"exponential"}), "normal", "gumbel", "akash"]
)
def test_the_age_and_saving_are_those_of_scipys_quadrature_and_search(family):
    records = seen_at(1200, shape=3)
    law, results = wearout.fit(records, family).distribution(), analysed(records, family, costs=COSTS)
    best = optimize.minimize_scalar(lambda age: cost_rate(law, age), bounds=(50, 1500))
    to_failure = cost_rate(law, law.isf(1e-13)) if family in ("normal", "gumbel") else 1000 / law.mean()
    age, saving = results.loc["replacement_age"], results.loc["saving"]
    assert age["estimate"] == approx(best.x, rel=1e-5)
    assert results.loc["cost_rate", "estimate"] == approx(best.fun, rel=1e-7)
    assert saving["estimate"] == approx(1 - best.fun / to_failure, rel=1e-6)
    assert age["lower"] <= age["estimate"] <= age["upper"] and saving["lower"] < saving["upper"] < 1


@pytest.mark.parametrize("shape", [1.3, 2, 8, 60])
@pytest.mark.parametrize("ratio", [1e-6, 0.3])
def test_a_weibulls_best_age_meets_the_condition_for_a_minimum(shape, ratio):
    (age,) = Policy(family_named("weibull"), np.zeros(1), -np.log([shape]), ratio).best_age()
    running = integrate.quad(lambda time: np.exp(-(time**shape)), 0, age)[0]
    assert shape * age ** (shape - 1) * running + np.expm1(-(age**shape)) == approx(
        ratio / (1 - ratio), rel=1e-6
    )


def test_a_dip_in_a_lognormals_cost_that_is_above_running_to_failure_is_no_answer():
    law, ages = wearout.distributions.lognormal(mu=0, sigma=1), np.geomspace(0.05, 20, 40)
    costs = np.array([cost_rate(law, age, 0.1, 1) for age in ages])
    assert (np.diff(costs) > 0).any() and costs.min() > 1 / law.mean()
    assert Policy(family_named("lognormal"), np.zeros(1), np.zeros(1), 0.1).best_age()[0] == np.inf


@pytest.mark.parametrize(
    ("shape", "family", "costs", "why"),
    [
        (0.6, "weibull", COSTS, "does not rise"),
        (3, "exponential", COSTS, "does not rise"),
        (3, "weibull", {"planned": 5, "unplanned": 5}, "no less than a failure"),
    ],
)
def test_it_says_when_replacing_cannot_pay(shape, family, costs, why):
    results = analysed(seen_at(1200, shape=shape), family, costs=costs)
    assert (
        np.isnan(results.loc["replacement_age", "estimate"]) and why in results.loc["replacement_age", "note"]
    )
    assert results.loc["saving", "estimate"] == 0 and results.loc["chance_any_age_pays", "estimate"] < 0.01


def test_under_a_known_shape_the_ages_bounds_are_in_proportion_to_the_scales():
    results = wearout.analyse(seen_at(900), shape=2.5, costs=COSTS, goodness_tests=False).set_index(
        "quantity"
    )
    scale, age = (
        results[results["model"] == "weibull"].loc[name, ["estimate", "lower", "upper"]].to_numpy(float)
        for name in ("scale", "replacement_age")
    )
    assert age / age[0] == approx(scale / scale[0], rel=0.01)
