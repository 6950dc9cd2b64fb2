"""A known `shape`. Expected values come from the chi-square formulas, worked out here with SciPy."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

import wearout
from tests.modes.references import row
from tests.report.pages import CRACKS, FANS, life_page, text_of

UNFAILED = pd.DataFrame({"time": [1000.0, 1500, 2000], "status": "suspended", "count": [5, 4, 3]})
B10 = {"b_life": 10, "at_least": 1500}


def lower_b10(data, shape, tail=0.05):
    exposure = (data.get("count", 1) * data["time"] ** shape).sum()
    failures = (data["status"] == "failed").sum()
    return (-np.log(0.9) * 2 * exposure / stats.chi2.isf(tail, 2 * failures + 2)) ** (1 / shape)


def test_without_failures_there_is_a_bound_but_no_estimate():
    results = wearout.analyse(UNFAILED, shape=2.5)
    found = row(results, "b_life")
    assert np.isnan(found.estimate) and found.upper == np.inf
    assert found.lower == approx(lower_b10(UNFAILED, 2.5))


def test_with_failures_the_scale_and_its_bound_follow_the_formulas():
    fans = pd.read_csv(FANS)
    results = wearout.analyse(fans, shape=2, requirement=B10)
    assert row(results, "scale").estimate == approx(np.sqrt((fans["time"] ** 2).sum() / 12))
    assert row(results, "b_life").lower == approx(lower_b10(fans, 2, 0.025))
    assert row(results, "requirement").lower == approx(lower_b10(fans, 2))
    assert row(results, "answer_at_shape", at=3).lower == approx(lower_b10(fans, 3))


@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_a_steep_shape_is_indifferent_to_the_time_unit(unit):
    fans = pd.read_csv(FANS)
    plain, scaled = (
        row(wearout.analyse(fans.assign(time=fans["time"] * each), shape=50), "b_life") for each in (1, unit)
    )
    assert (scaled.estimate, scaled.lower) == approx(
        (plain.estimate * unit, plain.lower * unit), rel=1e-7, abs=0
    )


def test_inspections_are_fitted_by_their_own_likelihood():
    data = pd.DataFrame({"time": [2.0, 4, 9], "time_end": [4, 7, np.nan], "count": [2, 3, 10]})
    data["status"] = ["interval", "interval", "suspended"]

    def cost(scale):
        at_2, at_4, at_7, at_9 = stats.weibull_min.sf([2, 4, 7, 9], 3, scale=scale)
        return -np.log([at_2 - at_4, at_4 - at_7, at_9]) @ data["count"]

    best = optimize.minimize_scalar(cost, bounds=(5, 50), options={"xatol": 1e-9})
    assert row(wearout.analyse(data, shape=3), "scale").estimate == approx(best.x)


def test_the_bound_holds_with_about_two_failures():
    lives = 100 * np.random.default_rng(1).weibull(2, (600, 20))
    data = pd.DataFrame({"time": lives.clip(max=32).ravel(), "status": (lives < 32).ravel().astype(int)})
    results = wearout.analyse(data.assign(lot=np.arange(600).repeat(20)), by="lot", shape=2, requirement=B10)
    bounds = results.query("quantity == 'requirement'")["lower"]
    assert (bounds <= 100 * np.sqrt(-np.log(0.9))).mean() >= 0.95


@pytest.mark.parametrize(
    ("data", "at_least"), [(UNFAILED, 1500), (pd.read_csv(FANS), 4800), (pd.read_csv(CRACKS), 720)]
)
def test_the_planned_units_are_the_fewest_that_show_the_requirement(data, at_least):
    options = {"shape": 2, "requirement": {"b_life": 10, "at_least": at_least}}
    plan = row(wearout.analyse(data, **options), "test_units", at=1.5 * at_least)

    def verdict(units):
        added = pd.DataFrame({"time": [plan.at], "status": "suspended", "count": units})
        return row(
            wearout.analyse(pd.concat([data, added]).fillna({"count": 1}), **options), "requirement"
        ).note

    assert (verdict(plan.estimate - 1), verdict(plan.estimate)) == ("undecided", "met")


def test_the_planned_times_bring_the_bound_onto_the_requirement():
    results = wearout.analyse(UNFAILED, shape=2, requirement=B10)
    longer = UNFAILED.assign(time=UNFAILED["time"] + row(results, "test_further_age").estimate)
    added = {"time": [row(results, "test_time", at=3).estimate], "status": "suspended", "count": 3}
    assert lower_b10(longer, 2) == approx(1500)
    assert lower_b10(pd.concat([UNFAILED, pd.DataFrame(added)]), 2) == approx(1500)


def test_the_page_gives_the_claim_and_the_test():
    text = text_of(life_page(UNFAILED, shape=2, requirement=B10, unit="hours").html)
    assert "Requirement not shown. No unit has failed. If the Weibull shape is 2" in text
    assert "17 more units reaching 1,500 hours" in text
    assert "constant" not in text


def test_a_shape_that_the_failures_contradict_is_flagged():
    assert "The data doubt the assumed shape" in text_of(life_page(FANS, shape=4).html)


def test_a_fleet_page_has_each_groups_test():
    data = pd.concat([UNFAILED.assign(lot="new"), pd.read_csv(FANS).assign(lot="old", count=1)])
    assert "Units to test" in text_of(life_page(data, shape=2, by="lot", requirement=B10).html)


@pytest.mark.parametrize(
    "options", [{"families": ["lognormal"]}, {"intervals": ["wald"]}, {"estimators": ["mde"]}, {"shape": 0}]
)
def test_impossible_options_are_refused(options):
    with pytest.raises(wearout.InputError, match="shape"):
        wearout.analyse(UNFAILED, **{"shape": 2} | options)
