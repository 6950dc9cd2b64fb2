import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate

from tests.bmoppe.samples import DATA, row
from tests.report.pages import HOSTILE, text_of
from tests.stress_strength.pairs import analyse, normal_sample, records
from wearout import InputError
from wearout.analyses.stress_strength import KIND
from wearout.analyses.stress_strength.curves import group_curves
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.report.pages import analysis_page
from wearout.results import KEY

PINS = {"columns": {"time": "force"}, "stress": "load", "strength": "pin"}
OVERLAPPING = records(normal_sample(10, 2, 12), normal_sample(15, 2, 12))


def outcome(data, **options):
    settings = KIND.options(**{"goodness_tests": False} | options)
    return outcome_of("pins", KIND, settings, read_data(KIND, data, settings))


def page(data, **options):
    return analysis_page(outcome(data, **options))


def test_the_example_leads_with_its_verdict_and_counts_its_samples():
    found = outcome(
        DATA / "invented_shear_pins.csv",
        requirement={"reliability": 0.9},
        goodness_tests=True,
        replicates=99,
        **PINS,
    )
    shown = analysis_page(found)
    assert shown.answer.startswith("Requirement met. Strength exceeds stress in about")
    assert "24 stresses and 12 strengths (3 suspended)" in text_of(shown.html)
    assert "Interference" in shown.html and "Anderson-Darling" in shown.html
    assert not found.results.duplicated(list(KEY)).any()


@pytest.mark.parametrize(
    ("required", "words"),
    [(0.5, "which meets the 50%"), (0.95, "Requirement not shown"), (0.9999, "is at most")],
)
def test_a_requirement_is_judged_by_one_sided_bounds(required, words):
    found = outcome(OVERLAPPING, requirement={"reliability": required})
    assert words in analysis_page(found).answer
    two_sided = row(analyse(OVERLAPPING, confidence=0.9), "reliability", model="weibull")
    judged = row(found.results, "requirement")
    assert (judged.lower, judged.upper) == approx((two_sided.lower, two_sided.upper))


@pytest.mark.parametrize(("family", "strength"), [("normal", 13), ("lognormal", 13), ("exponential", 200)])
def test_the_shaded_area_is_the_chance_of_failure(family, strength):
    found = outcome(records(normal_sample(10, 2, 6), normal_sample(strength, 2, 6)), family=family)
    curves = group_curves(found.dataset.records, found.tables, found.options, "")
    area = integrate.trapezoid(curves.failing, np.log(curves.values) if curves.is_log else curves.values)
    assert area == approx(row(found.results, "failure_probability", model=family).estimate, rel=0.02)


def test_a_group_has_the_same_answer_alone_in_a_fleet_and_in_any_order():
    fleet = pd.concat(
        [OVERLAPPING.assign(part="a"), records([1, 3, 2], [4, 9], part="b"), records([2], [], part="c")]
    )
    results = analyse(fleet.sample(frac=1, random_state=1), by="part")
    assert row(results, "reliability", group="a")[6:10] == approx(
        row(analyse(OVERLAPPING), "reliability", model="weibull")[6:10]
    )
    assert "both stresses and strengths" in row(results, "reliability", group="c").note


def test_a_fleet_page_names_the_riskiest_and_keeps_labels_as_text():
    fleet = pd.concat(
        [
            OVERLAPPING.assign(part=HOSTILE[0]),
            records([1, 3, 2], [2, 4], part="weak"),
            records([2], [3], part="lone"),
        ]
    )
    shown = page(fleet, by="part", requirement={"reliability": 0.8})
    assert "met by 1" in shown.answer and "Most at risk is weak" in shown.answer
    assert HOSTILE[0] not in shown.html and "No estimate for lone" in shown.html


def test_a_fleet_in_which_no_group_has_both_sides_says_so():
    assert "for any group" in page(records([1, 2], [3, 4], part=[*"aabb"]), by="part").answer


def test_one_strength_gives_no_estimate_and_names_the_kind_that_would_serve():
    answer = page(records([1, 2, 3], [9]), requirement={"reliability": 0.9}).answer
    assert answer.startswith("Requirement not shown.") and "two distinct values of strength" in answer
    assert "on the stresses alone, with `times: [9]`" in answer


def test_a_fixed_load_is_sent_to_the_kind_life_and_not_to_a_family_with_scatter():
    answer = page(records([300] * 5, normal_sample(420, 30, 10))).answer
    assert "`kind: life` on the strengths alone, with `times: [300]`" in answer
    assert "exponential" not in answer


def test_a_zero_stress_is_not_called_a_failure():
    with pytest.raises(InputError, match="a stress or strength must be above zero"):
        analyse(records([0, 2, 3], [8, 9]))


def test_suspensions_leave_maximum_likelihood_and_explain_the_missing_unbiased_estimate():
    shown = page(DATA / "invented_shear_pins.csv", family="akash", unit="kN", **PINS)
    text = text_of(shown.html)
    assert "needs uncensored data" in text and "fixed by you" in text and "depend on the unit (kN)" in text
    assert "fits much better than the Akash" in shown.answer


def test_samples_that_do_not_overlap_are_called_an_extrapolation():
    apart = records(normal_sample(10, 1, 12), normal_sample(17, 1, 12))
    assert "extrapolation" not in page(OVERLAPPING).answer
    shown = page(apart, family="normal")
    assert "extrapolation" in shown.answer


def test_a_plausible_family_with_heavier_tails_is_pointed_out():
    results = analyse(records(normal_sample(10, 1, 8), normal_sample(25, 1, 8)), family="normal")
    assert "Weibull" in row(results, "warning", "", method="family_matters").note


def test_rows_with_another_label_are_not_dropped_silently():
    data = pd.concat([OVERLAPPING, pd.DataFrame({"group": ["strenght"], "time": [3]})])
    assert "neither stress nor strength were left out: 1" in page(data).html


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"stress": "load"}, 'no row belongs to the group "load". The groups are "strength" and "stress"'),
        ({"strength": "stress"}, "both name the group"),
        ({"strength": "STRESS"}, "both name the group"),
        ({"family": "bmoppe"}, 'needs "coefficients"'),
        ({"family": "bmoppe", "coefficients": {"stress": [1]}}, '"strength" is missing'),
        ({"coefficients": {"stress": [1], "strength": [1]}}, "belong to the family bmoppe"),
    ],
)
def test_options_that_cannot_be_used_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        analyse(OVERLAPPING, **options)
