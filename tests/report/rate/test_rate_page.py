import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.analyses.rate.totals import LIGHTS, totals
from tests.report.pages import HOSTILE, text_of
from wearout.analyses.rate import KIND
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.report.pages import analysis_page

SUPPLIERS = totals([3, 55, 0], [9000, 1700, 200], group=["Acme", "Bolt", "Cog"])


def page(data, **options):
    settings = KIND.options(**options)
    return analysis_page(outcome_of("parts", KIND, settings, read_data(KIND, data, settings)))


@pytest.mark.parametrize(
    ("stopped", "words"), [("time", "at a fixed time, not"), ("failure", "at a failure, not")]
)
def test_the_page_says_which_stopping_rule_it_assumed(stopped, words):
    assert f"stopped {words}" in text_of(page(LIGHTS, stopped=stopped).html)


def test_an_undecided_requirement_says_what_would_settle_it():
    # Without a failure, 95% confidence takes 2.9957 times the MTBF.
    assert page(totals([0], [2000]), requirement={"mtbf": 1000}).answer == (
        "Requirement not shown. There were no failures in 2,000 hours. With 95% confidence the MTBF is at "
        "least 660 hours, short of the 1,000 required. With no further failure, "
        "996 more hours would show it met."
    )


def test_an_mtbf_below_the_requirement_is_heading_for_not_met():
    answer = page(totals([5], [4000]), requirement={"mtbf": 1000}).answer
    assert re.search(r"about [\d,]+ more hours would show it not met\.$", answer)


def test_the_exact_test_stands_beside_the_shortcut():
    shown = page(LIGHTS, stopped="failure", shape=0.7, rate=3.207e-5)
    assert "is not shown to differ" in shown.answer
    assert "3.855 3.866 0.0503 5.00% Chi-square shortcut 3.855 3.841 0.0496 5.07%" in text_of(shown.html)


def test_a_pool_that_meets_the_requirement_names_the_group_that_does_not():
    answer = page(SUPPLIERS, requirement={"mtbf": 100}).answer
    assert answer.startswith("Requirement met.") and answer.endswith("Bolt does not meet the requirement.")


def test_the_forest_plot_has_every_group_and_the_pool():
    forest = re.search(r"<svg.*?</svg>", page(SUPPLIERS).html, re.DOTALL)[0]
    assert "Acme Bolt Cog All pooled" in text_of(forest)


def test_a_fleet_counts_its_verdicts_and_names_the_worst():
    assert page(SUPPLIERS, by="group", requirement={"mtbf": 100}).answer.startswith(
        "Requirement not met by 1 of 3 groups, not shown for 1 and met by 1. Most at risk is Bolt"
    )


def test_a_fleet_says_why_a_group_has_no_estimate():
    text = text_of(page(SUPPLIERS, by="group", stopped="failure").html)
    assert "For Cog, no estimate: a record with no failures" in text


def test_distance_is_not_annualised():
    text = text_of(page(totals([3], [9000]), unit="km").html)
    assert 'No annualised rate or FIT: "km"' in text and "Annualised failure rate" not in text


def test_labels_and_units_stay_text():
    html = page(totals([1, 2, 3, 90], 100, group=HOSTILE), unit=HOSTILE[1], requirement={"mtbf": 9}).html
    assert "<script>window" not in html and "<img" not in html


@settings(max_examples=20)
@given(
    st.lists(
        st.tuples(st.integers(1, 10**6), st.floats(1e-6, 1e12), st.sampled_from("ab")), min_size=1, max_size=4
    ),
    st.fixed_dictionaries(
        {},
        optional={
            "stopped": st.just("failure"),
            "shape": st.sampled_from([0.05, 40]),
            "by": st.just("group"),
            "rate": st.sampled_from([1e-9, 3]),
            "requirement": st.just({"mtbf": 50}),
            "confidence": st.sampled_from([0.5, 0.9999]),
        },
    ),
)
def test_any_totals_give_a_page_without_stray_values(records, options):
    failures, hours, labels = zip(*records, strict=True)
    text = text_of(page(totals(failures, hours, group=labels), **options).html)
    assert not re.search(r"\b(nan|inf|None)\b", text)


def test_a_fleet_says_on_which_side_of_the_specified_rate_its_groups_lie():
    fleet = totals([50, 20, 2], [1000] * 3, part=["hot", "mild", "cold"])
    assert page(fleet, by="part", rate=0.02).answer.endswith("is higher for hot, and lower for cold.")
