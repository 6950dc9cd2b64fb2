import pandas as pd
import pytest

from tests.decisions.fleets import COSTS, seen_at
from tests.report.pages import BEARINGS, FANS, HOSTILE, life_page, text_of


def test_the_answer_gives_the_failures_the_spares_and_the_doubt_about_replacing():
    page = life_page(FANS, unit="hours", horizon=4000, usage=400, costs={"planned": 1, "unplanned": 50})
    assert (
        "Over the next 4,000 hours (10 months), about 8.0 of the 58 units still running should fail"
        in page.answer
    )
    assert "spares to be 95% sure" in page.answer
    assert "Replacing at about 11,000 hours may save 3.8% over running to failure, but" in page.answer


def test_a_finished_test_has_a_replacement_age_and_nothing_to_forecast():
    answer = life_page(BEARINGS, horizon=10, costs=COSTS).answer
    assert "No unit is still running" in answer and "Replace at about" in answer


@pytest.mark.parametrize(
    ("options", "opening", "advice"),
    [
        ({}, "If units do not age, then over", "no replacement age"),
        ({"shape": 2}, "Over", "the best replacement age is at least"),
        ({"shape": 0.9}, "Over", "Replacing early cannot pay"),
    ],
)
def test_without_failures_the_page_gives_a_bound_and_what_it_assumes(options, opening, advice):
    answer = life_page(seen_at(700, scale=1e6), horizon=100, costs=COSTS, **options).answer
    assert f"{opening} a further age of 100, at most" in answer and advice in answer


def test_a_fleet_says_which_groups_its_total_leaves_out():
    laws = {HOSTILE[0]: {}, "random": {"shape": 0.6}, "sound": {"scale": 1e6}, "spent": {"scale": 50}}
    records = pd.concat([seen_at(1000, **law).assign(part=part) for part, law in laws.items()])
    page = life_page(records, by="part", horizon=100, costs=COSTS)
    assert "Replacing early pays in 2 of 4 groups, cannot pay in 1 and cannot be judged in 1." in page.answer
    assert "The total leaves out 120 running units in sound" in text_of(page.html)
    assert HOSTILE[0] not in page.html
