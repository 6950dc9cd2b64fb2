"""Verdicts, the ranking of families, and warnings."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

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


def test_the_penalty_on_four_units_does_not_make_another_family_better():
    results = analyse(watched(np.array([100.0, 200, 300, 500]), 400), families=["weibull", "half_normal"])
    assert row(results, "aicc_delta", model="weibull").estimate > 10
    assert "better_family" not in warnings_of(results)


def inspected_at(age, passed, failed):
    return pd.DataFrame({"time": age, "status": ["suspended", "left"], "count": [passed, failed]})


@pytest.mark.parametrize(
    ("age", "passed", "failed", "verdict"),
    [
        # The success-run formula: ln 0.05 / ln 0.9 = 28.4.
        (1000, 29, 0, "met"),
        (1000, 28, 0, "undecided"),
        (999, 5000, 0, "undecided"),
        (1000, 20, 30, "not met"),
        (1001, 20, 30, "undecided"),
    ],
)
def test_a_pass_fail_test_is_judged_by_counting(age, passed, failed, verdict):
    for requirement in ({"b_life": 10, "at_least": 1000}, {"time": 1000, "reliability": 0.9}):
        results = analyse(inspected_at(age, passed, failed), requirement=requirement)
        assert row(results, "requirement").note == verdict


def test_counted_bounds_are_clopper_pearsons():
    judged = row(
        analyse(inspected_at(10, 97, 3), requirement={"time": 10, "reliability": 0.9}), "requirement"
    )
    assert (judged.lower, judged.upper) == approx(stats.binomtest(97, 100).proportion_ci(0.9))


@pytest.mark.parametrize("kind", ["life", "growth", "rate"])
def test_a_unit_that_contradicts_the_header_is_refused(kind):
    records = pd.DataFrame({"Days": [5.0, 9, 20], **({"failures": 1} if kind == "rate" else {})})
    with pytest.raises(wearout.InputError, match=r"times in days, but `unit` says .flight hours"):
        wearout.analyse(records, kind, unit="flight hours")
    assert len(wearout.analyse(records, kind, unit="calendar days", replicates=19))


def test_ages_from_dates_cannot_be_called_hours():
    records = pd.DataFrame({"start": "2020-01-01", "end": ["2020-03-01", "2020-06-01"]})
    with pytest.raises(wearout.InputError, match="unit: days"):
        analyse(records, unit="hours")


def test_splitting_by_failure_mode_is_warned_of():
    records = pd.DataFrame({"time": [1.0, 2, 3, 4], "Failure Mode": list("aabb")})
    with pytest.warns(UserWarning, match="far too short"):
        analyse(records, by="Failure Mode")
