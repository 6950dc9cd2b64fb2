"""Decisions under a compound family or several modes, against sums on a grid. Data are invented."""

from functools import reduce

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, stats

import wearout
from tests.decisions.test_follow_up import followed
from tests.report.pages import life_page

ASKED = {"horizon": 300, "costs": {"planned": 1, "unplanned": 10}, "goodness_tests": False}
TRUTHS = {
    "weibull_mixture": {"fraction": 0.1, "shape_1": 1.2, "scale_1": 100, "shape_2": 4, "scale_2": 1000},
    "weibull3": {"shape": 1.8, "scale": 500, "threshold": 300},
    "weibull_defective": {"shape": 2, "scale": 300, "fraction": 0.2},
}


def watched(lives, further=0):
    ends = np.linspace(100, 1200, len(lives)) + further
    return pd.DataFrame(
        {"time": np.minimum(lives, ends), "status": np.where(lives < ends, "failed", "suspended")}
    )


def sample(family, size=200, further=0):
    law = getattr(wearout.distributions, family)(**TRUTHS[family])
    return watched(law.ppf(np.random.default_rng(1).random(size)), further)


def two_modes():
    rng = np.random.default_rng(1)
    early, worn = 8000 * rng.weibull(0.7, 200), 1000 * rng.weibull(5, 200)
    return watched(np.minimum(early, worn)).assign(mode=np.where(early < worn, "early", "worn"))


def rows_of(results, model):
    return results[results["model"] == model].drop_duplicates("quantity").set_index("quantity")


def chances(data, survival):
    ages = data.loc[data["status"] == "suspended", "time"].to_numpy()
    return 1 - survival(ages + 300) / survival(ages)


def directly(data, survival):
    ages = np.linspace(0, 10_000, 200_001)
    run = integrate.cumulative_trapezoid(survival(ages), ages)
    cost = (10 - 9 * survival(ages[1:])) / run
    return [chances(data, survival).sum(), ages[1:][cost.argmin()], 1 - cost.min() * run[-1] / 10]


@pytest.mark.parametrize("family", ["weibull_mixture", "weibull3"])
def test_a_compound_family_listed_first_gives_the_forecast_and_the_age(family):
    data = sample(family)
    rows = rows_of(wearout.analyse(data, families=[family], **ASKED), family)
    found = rows.loc[["expected_failures", "replacement_age", "saving"], "estimate"]
    assert found.tolist() == approx(directly(data, wearout.fit(data, family).distribution().sf), rel=2e-4)
    for name in ("expected_failures", "saving"):
        assert rows.at[name, "lower"] < rows.at[name, "estimate"] < rows.at[name, "upper"]


def test_a_compound_familys_bounds_are_wider_than_chance_alone_makes_them():
    data, family = sample("weibull_defective"), "weibull_defective"
    rows = rows_of(wearout.analyse(data, families=[family], **ASKED), family)
    each = chances(data, wearout.fit(data, family).distribution().sf)
    by_chance = np.searchsorted(reduce(np.convolve, np.column_stack([1 - each, each])).cumsum(), 0.975)
    assert rows.at["expected_failures", "estimate"] == approx(each.sum())
    assert by_chance < rows.at["expected_failures", "upper"] < 2 * by_chance
    assert "some units never fail" in rows.at["replacement_age", "note"]


def test_a_group_without_a_mixture_gets_the_weibulls_forecast():
    data = pd.DataFrame({"time": [100, 250, 300, 400], "status": [1, 1, 1, 0], "count": [1, 1, 1, 30]})
    mixed, plain = (
        wearout.analyse(data, families=[family], **ASKED).query("quantity == 'spares'")["estimate"].dropna()
        for family in ("weibull_mixture", "weibull")
    )
    assert mixed.tolist() == plain.tolist()
    assert "Under the plain Weibull, over" in life_page(data, families="weibull_mixture", **ASKED).answer


def test_the_modes_together_give_their_own_forecast_and_age():
    data = two_modes()
    results = wearout.analyse(data, families=["weibull"], **ASKED)
    alone = [
        wearout.fit(
            data[["time"]].assign(status=(data["status"] == "failed") & (data["mode"] == mode)), "weibull"
        )
        for mode in ("early", "worn")
    ]
    expected = directly(data, lambda age: np.prod([fit.distribution().sf(age) for fit in alone], axis=0))
    found = rows_of(results, "all modes").loc[["expected_failures", "replacement_age", "saving"], "estimate"]
    assert found.tolist() == approx(expected, rel=2e-4)


def test_the_answer_says_when_a_better_fit_would_decide_otherwise():
    answer = life_page(two_modes(), families="weibull", **ASKED).answer
    assert "But under a fit for each mode, the best age is about" in answer
    answer = life_page(sample("weibull_mixture"), families=["weibull", "weibull_mixture"], **ASKED).answer
    assert "But under the Weibull mixture, which fits better, the best age" in answer


def test_new_failures_are_set_against_the_earlier_mixture():
    before, after = (sample("weibull_mixture", further=further) for further in (0, 200))
    law = wearout.fit(before, "weibull_mixture").distribution()
    row = followed(before, after, families=["weibull_mixture"])[1].loc["new_failures"]
    assert row["estimate_before"] == approx(np.log(law.sf(before["time"]) / law.sf(after["time"])).sum())
    assert row["lower_before"] < row["estimate_after"] < row["upper_before"] and row["p_value_after"] > 0.025


def test_with_no_failures_a_known_shape_bounds_the_replacement_age():
    data = pd.DataFrame({"time": [500], "status": ["suspended"], "count": [20]})
    scale = np.sqrt(20 * 500**2 / -np.log(0.05))
    row = rows_of(wearout.analyse(data, shape=2, **ASKED), "weibull").loc["replacement_age"]
    assert row["lower"] == approx(directly(data, stats.weibull_min(2, scale=scale).sf)[1], rel=2e-4)


@pytest.mark.parametrize("family", ["weibull_mixture", "weibull3"])
def test_thinning_a_large_sample_leaves_its_bounds_as_they_were(family, monkeypatch):
    def b_life():
        results = wearout.analyse(sample(family, 2500), families=[family], goodness_tests=False)
        return rows_of(results, family).loc["b_life", ["estimate", "lower", "upper"]].tolist()

    thinned = b_life()
    monkeypatch.setattr("wearout.estimation.thinning.MOST_KEPT", 10**9)
    assert thinned == approx(b_life(), rel=1e-4)
