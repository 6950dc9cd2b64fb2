"""Options of the studied kinds that change what a sample's rows mean."""

import math

import pandas as pd
import pytest
from scipy import stats

import wearout
from tests.analyses.study.studies import EXPONENTIAL, WEIBULL, agrees, row, study


def test_verdicts_from_counts_are_scored_with_those_from_fits():
    # Without a failure there is no fit, and 29 survivors are the fewest that show 90% at 95% confidence.
    of = {"requirement": {"time": 10, "reliability": 0.9}}
    results = study(of=of, truth=WEIBULL, censoring={"time": 150}, grid={"n": [20, 40]}, samples=300)
    none_fails = math.exp(-40 * 0.15**2)
    shown = row(results, "n=40 / requirement", "met_rate")
    assert shown.estimate > max(none_fails + 0.4, 0.9)
    assert row(results, "", "n_needed").estimate == 40


@pytest.mark.parametrize(
    ("of", "truth", "expected"),
    [
        ({"shape": 1}, WEIBULL, "power"),
        ({"shape": 2}, WEIBULL, "size"),
        ({"shape": 2}, EXPONENTIAL, "power"),
        ({"families": ["exponential"]}, WEIBULL | {"shape": 1}, "size"),
        ({"families": ["gamma"]}, WEIBULL, "power"),
    ],
)
def test_a_test_of_fit_has_a_size_only_if_the_model_includes_the_truth(of, truth, expected):
    results = study(of=of, truth=truth, n=8, samples=2, replicates=19, quantities=["anderson_darling"])
    assert row(results, "anderson_darling", "rejection_rate").note == expected


def test_a_forecast_is_scored_against_the_failures_that_follow():
    results = study(of={"horizon": 300}, truth=WEIBULL, n=40, censoring={"time": 700}, samples=200)
    law = stats.weibull_min(2, scale=1000)
    assert agrees(row(results, "expected_failures", "true_value"), 40 * (law.sf(700) - law.sf(1000)))
    assert row(results, "expected_failures", "coverage").estimate > 0.92


def test_a_known_shape_holds_in_the_truth_that_data_give():
    data = pd.DataFrame({"time": [30, 40, 120], "status": ["failed", "suspended", "suspended"]})
    results = study(data, of={"shape": 2}, samples=2)
    assert row(results, "scale", "true_value").estimate == pytest.approx(math.hypot(30, 40, 120))


def test_failures_alone_are_a_design_for_totals():
    common = {"of": "rate", "truth": EXPONENTIAL, "samples": 20}
    pd.testing.assert_frame_equal(study(censoring={"failures": 5}, **common), study(n=5, **common))


@pytest.mark.parametrize(
    ("of", "data", "censoring", "mtbf"),
    [
        ("growth", {"time": [1.0, 3, 4, 8, 9, 15]}, {"time": 40}, None),
        ("growth", {"time": [1.0, 3, 4, 8, 9, 15]}, {"failures": 12}, None),
        ("rate", {"failures": [4], "hours": [100]}, {"failures": 12}, 25),
        ({"kind": "rate", "stopped": "failure"}, {"failures": [4], "hours": [100]}, {"failures": 12}, 25),
    ],
)
def test_a_new_end_to_the_test_in_the_data_is_still_one_test(of, data, censoring, mtbf):
    common = {"of": of, "censoring": censoring, "samples": 10, "quantities": "mtbf"}
    alone = study(truth={"mtbf": mtbf}, **common) if mtbf else study(pd.DataFrame(data), n=1, **common)
    pd.testing.assert_frame_equal(study(pd.DataFrame(data), **common), alone)


def test_a_required_ratio_is_that_of_the_two_groups():
    of = {"kind": "growth", "requirement": {"ratio": 1.5}}
    results = study(of=of, truth={"shape": 1, "scale": [10, 20]}, n=10, samples=4)
    assert row(results, "requirement", "truly_met_rate").estimate == 1


def test_a_pool_is_tested_at_the_end_of_its_last_system():
    # At 400 the MTBF is 400 / (0.5 * sqrt(400)).
    of = {"kind": "growth", "pool": True, "requirement": {"mtbf": 40}}
    results = study(of=of, truth={"shape": 0.5, "scale": 1}, censoring={"time": [100, 400]}, samples=4)
    assert row(results, "mtbf_test", "rejection_rate").note == "size"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"of": {"costs": {"planned": 1, "unplanned": 5}}}, 'Leave out "costs"'),
        ({"of": {"population": 100}}, r"Leave it out\."),
        ({"truth": WEIBULL | {"family": "weibull3"}}, "can fit weibull3, but not draw from it"),
        ({"of": {"families": ["gamma"]}, "truth": {"shape": 2, "scale": 9}}, '"family" is missing'),
        ({"of": {"kind": "growth", "truncation": "time"}}, "needs the end of the test"),
        ({"of": "rate", "truth": EXPONENTIAL, "n": None, "censoring": {"failures": 0.5}}, 'a share of "n"'),
        ({"grid": [{"shape": 1}]}, "{truth: {shape: 2}}"),
    ],
)
def test_what_cannot_be_studied_is_refused_with_its_cure(options, message):
    with pytest.raises(wearout.InputError, match=message):
        study(**{"truth": WEIBULL, "n": 10} | options)
