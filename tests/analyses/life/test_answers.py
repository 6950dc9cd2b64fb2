"""Verdicts, the ranking of families, and warnings."""

import numpy as np
import pytest
from pytest import approx

import wearout
from tests.field import ROOT
from tests.samples import row, truth, watched

FANS = ROOT / "data" / "genfan.csv"


def analyse(data, **options):
    return wearout.analyse(data, **{"families": "weibull", "goodness_tests": False} | options)


def warnings_of(results):
    return set(results.method[results.quantity == "warning"])


@pytest.mark.parametrize(
    ("side", "factor", "verdict"),
    [
        ("lower", 0.99, "met"),
        ("lower", 1.01, "undecided"),
        ("upper", 0.99, "undecided"),
        ("upper", 1.01, "not met"),
    ],
)
def test_a_requirement_is_judged_by_the_one_sided_bound_in_either_form(side, factor, verdict):
    # One-sided 95% bounds are the ends of the two-sided 90% interval.
    age = factor * row(analyse(FANS, confidence=0.9), "b_life")[side]
    for requirement in ({"b_life": 10, "at_least": age}, {"time": age, "reliability": 0.9}):
        assert row(analyse(FANS, requirement=requirement), "requirement").note == verdict


def test_aicc_counts_units_and_parameters():
    results = analyse(FANS, families=["weibull", "exponential"])
    # Log-likelihoods from R's survreg, for 70 fans.
    weibull, exponential = 2 * 135.152720 + 4 + 12 / 67, 2 * 135.177222 + 2 + 4 / 68
    assert row(results, "aicc", model="weibull").estimate == approx(weibull)
    assert row(results, "aicc_delta", model="weibull").estimate == approx(weibull - exponential, abs=1e-5)


def test_leaders_that_cannot_be_told_apart_are_named_with_their_b_lives():
    results = analyse(FANS, families=["weibull", "lognormal", "normal"])
    leaders = row(results, "leaders_b_life")
    assert leaders.note == "lognormal, weibull"
    assert [leaders.lower, leaders.upper] == approx([2953.5247, 3137.2408])


def test_a_decisively_better_family_is_pointed_out():
    records = watched(truth("lognormal").rvs(400, random_state=1))
    results = analyse(records, families=["weibull", "lognormal"])
    assert "lognormal" in row(results, "warning", method="better_family").note.lower()


def test_a_plain_sample_raises_no_warning():
    assert warnings_of(analyse(watched(truth("weibull").rvs(100, random_state=1), 100))) == set()


@pytest.mark.parametrize(
    ("units", "end", "options", "code"),
    [
        (30, 60, {}, "few_failures"),
        (30, np.inf, {}, "no_survivors"),
        (100, 100, {"times": 250}, "extrapolation"),
        (100, 100, {"b_lives": 0.1}, "extrapolation"),
        (100, 100, {"families": "normal"}, "negative_life"),
    ],
)
def test_each_warning_has_its_cause(units, end, options, code):
    records = watched(truth("weibull").rvs(units, random_state=1), end)
    assert warnings_of(analyse(records, **options)) == {code}


def test_two_failure_modes_are_suggested():
    rng = np.random.default_rng(1)
    records = watched(np.minimum(400 * rng.weibull(0.8, 150), 100 * rng.weibull(6, 150)), 110)
    assert "two failure modes" in row(analyse(records), "warning", method="bend").note
