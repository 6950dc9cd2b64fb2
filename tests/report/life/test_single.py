import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import ndtri

from tests.field import FIELD, needs_field_data
from tests.report.pages import BEARINGS, CRACKS, FANS, life_outcome, life_page, text_of, weibull_sample
from wearout.report.life.findings import Findings
from wearout.results import overall_verdict

NO_FAILURES = pd.DataFrame({"time": [1000], "status": "suspended", "count": 10})
UNREADABLE = re.compile(r"\b(nan|inf|None)\b")


def fans_answer(**options):
    # R's survreg gives B10 = 3,137 hours with Wald bounds 1,686 to 5,837, or one-sided 1,863 and 5,282.
    return life_page(FANS, unit="hours", intervals=["wald"], **options).answer


def test_the_answer_gives_the_b_life_with_its_bounds():
    assert fans_answer() == (
        "10% of units fail by about 3,100 hours. "
        "With 95% confidence that age is between 1,600 and 5,900 hours."
    )


@pytest.mark.parametrize(
    ("at_least", "verdict", "bound"),
    [
        (1500, "met", "at least 1,800 hours, which meets the 1,500"),
        (1850, "met", "at least 1,860 hours, which meets the 1,850"),
        (2000, "not shown", "at least 1,800 hours, short of the 2,000"),
        (5300, "not met", "at most 5,290 hours, short of the 5,300"),
    ],
)
def test_a_requirement_is_answered_with_the_one_sided_bound(at_least, verdict, bound):
    assert fans_answer(requirement={"b_life": 10, "at_least": at_least}) == (
        f"Requirement {verdict}. 10% of units fail by about 3,100 hours. "
        f"With 95% confidence that age is {bound} required."
    )


def test_a_required_reliability_leads_the_answer():
    # exp(-(8000 / 26297) ** 1.0584) = 0.753
    answer = fans_answer(requirement={"time": 8000, "reliability": 0.5})
    assert answer.startswith("Requirement met. About 75% of units survive to 8,000 hours.")


def test_an_extrapolation_is_admitted_in_the_answer():
    assert fans_answer(b_lives=[90]).endswith("This is an extrapolation: the data end at 11,500 hours.")


def test_a_mean_life_far_past_the_data_is_marked():
    assert "Mean life †" in text_of(life_page(FANS).html)


@pytest.mark.parametrize(
    ("shape", "expected"),
    [(3, "show wear-out"), (0.4, "show early failure"), (1.05, "cannot tell wear-out from random failure")],
)
def test_the_page_says_whether_units_wear_out(shape, expected):
    assert expected in life_page(pd.DataFrame({"time": weibull_sample(30, shape=shape)})).html


def test_a_decisively_better_family_gives_its_answer_too():
    # A lognormal with median 100 and sigma 1 has B10 = 27.8.
    data = pd.DataFrame({"time": 100 * np.exp(ndtri((np.arange(300) + 0.5) / 300))})
    page = life_page(data, families=["weibull", "lognormal"])
    assert re.search(
        r"lognormal fits much better than the Weibull used here, and gives about 2(8|7\.\d)", page.answer
    )
    assert page.html.index("Another distribution fits better.") < page.html.index("<svg")


def test_families_that_cannot_be_told_apart_are_named_with_their_b_lives():
    # Lawless (2003) fits both to the ball bearings; their B10 lives are 28.1 and 32.5.
    text = text_of(life_page(BEARINGS, families=["weibull", "lognormal"]).html)
    assert "cannot tell the lognormal and Weibull apart. They put the B10 life from 28.1 to 32.5." in text


def test_the_most_influential_unit_is_named_by_file_and_row():
    assert f"Failed at 450 ({FANS}, row 2)" in text_of(life_page(FANS).html)


def test_tied_failures_cast_doubt_on_the_tests():
    page = life_page(pd.DataFrame({"time": [1, 2, 3, 4], "count": 5}), goodness_tests=True, replicates=19)
    assert "makes these p-values too small" in page.html


@pytest.mark.parametrize("intervals", ["calibrated", "wald"])
def test_without_failures_the_answer_says_why_and_gives_a_bound(intervals):
    # -log(0.9) * 10,000 hours / -log(0.05) = 351.7, which is one-sided
    answer = life_page(NO_FAILURES, unit="hours", intervals=intervals).answer
    assert answer.startswith("The B10 life cannot be estimated: there are no failures")
    assert answer.endswith("is constant, then with 95% confidence the B10 life is at least 350 hours.")


def test_a_verdict_without_an_estimate_quotes_the_bound_that_decided_it():
    # One-sided: -log(0.9) * 10,000 / -log(0.05) = 351.7
    answer = life_page(
        NO_FAILURES, families="exponential", requirement={"b_life": 10, "at_least": 300}
    ).answer
    assert answer.startswith("Requirement met.") and answer.endswith("at least 350.")


def test_a_page_stays_small_however_many_rows():
    page = life_page(pd.DataFrame({"time": weibull_sample(30_000)}), intervals="wald")
    assert len(page.html) < 150_000


@pytest.mark.parametrize("family", ["lognormal", "exponential", "gamma", "gumbel", "lindley"])
def test_each_sort_of_family_has_its_own_paper(family):
    text = text_of(life_page(CRACKS, families=family, intervals="wald").html)
    assert "Probability plot" in text and not UNREADABLE.search(text)


@needs_field_data
@pytest.mark.parametrize(
    "name",
    ["all_tied", "huge_scale", "tiny_scale", "interval_only", "one_failure", "truncated_left_censored"],
)
def test_hard_data_give_a_readable_page(name):
    assert not UNREADABLE.search(text_of(life_page(FIELD / f"hard_{name}.csv").html))


@settings(max_examples=8)
@given(
    st.lists(st.tuples(st.integers(1, 50), st.sampled_from(["failed", "suspended", "left"])), min_size=1),
    st.sampled_from([1e-6, 1, 1e12]),
)
def test_any_sample_gives_a_readable_page(cases, unit):
    data = pd.DataFrame([(age * unit, status) for age, status in cases], columns=["time", "status"])
    page = life_page(data, intervals="likelihood", requirement={"time": 10 * unit, "reliability": 0.9})
    assert page.answer.startswith("Requirement") and not UNREADABLE.search(page.answer)


@pytest.mark.parametrize(("at_least", "verdict"), [(1400, "met"), (1800, "undecided"), (5600, "not met")])
def test_the_requirements_mark_lies_outside_the_band_when_there_is_a_verdict(at_least, verdict):
    # Both verdicts lie inside the two-sided bounds on the fans' B10 life, 1,200 to 6,000.
    outcome = life_outcome(FANS, requirement={"b_life": 10, "at_least": at_least})
    band = Findings.of(outcome).curves("").fitted.grid.set_index("time").loc[at_least]
    assert overall_verdict(outcome.results) == verdict
    assert (band["upper"] < 0.1, band["lower"] > 0.1) == (verdict == "met", verdict == "not met")


def test_a_long_tie_is_plotted_once_at_its_middle_rank():
    data = pd.DataFrame({"time": [1, 2, 3], "count": [101, 2, 97]})
    points = Findings.of(life_outcome(data, intervals="wald")).curves("").points
    assert points["time"].tolist() == [1, 2, 2, 3]
    assert points["probability"][0] == pytest.approx((51 - 0.3) / 200.4)
