import re

import numpy as np
import pandas as pd

from tests.field import FIELD, needs_field_data
from tests.report.pages import fleet_of, life_outcome, life_page, text_of
from wearout.report.life.findings import Findings
from wearout.report.life.ranking import ranked_groups

REQUIREMENT = {"b_life": 10, "at_least": 100}
# Its estimate is the lowest of any fleet here, but two failures prove nothing.
TINY = pd.DataFrame({"part": "tiny", "time": [2, 900, 5000], "status": ["failed", "failed", "suspended"]})
IDLE = pd.DataFrame({"part": "idle", "time": [1000] * 10, "status": "suspended"})
THREE = fleet_of({"good": 2000, "poor": 100, "fair": 330})


def ranking(data, **options):
    return ranked_groups(Findings.of(life_outcome(data, by="part", **options)))


def test_groups_are_ranked_by_their_estimates():
    assert list(ranking(pd.concat([THREE, TINY, IDLE])).index) == ["tiny", "poor", "fair", "good", "idle"]


def test_a_group_shown_to_fail_outranks_a_lower_estimate_that_is_undecided():
    assert list(ranking(pd.concat([THREE, TINY]), requirement=REQUIREMENT).index[:2]) == ["poor", "tiny"]


def test_the_answer_looks_past_a_tiny_group():
    assert "strongest for poor" in life_page(pd.concat([THREE, TINY]), by="part").answer


def test_the_answer_counts_the_verdicts():
    assert life_page(THREE, by="part", requirement=REQUIREMENT).answer.startswith(
        "Requirement not met by 1 of 3 groups, not shown for 1 and met by 1. Most at risk is poor,"
    )


def test_the_bounds_beside_a_verdict_never_contradict_it():
    groups = ranking(
        fleet_of({f"part {scale}": scale for scale in range(150, 900, 10)}), requirement=REQUIREMENT
    )
    assert ((groups["lower"] >= 100) == (groups["verdict"] == "met")).all()
    assert ((groups["upper"] < 100) == (groups["verdict"] == "not met")).all()


def test_only_the_figure_in_the_table_is_flagged_as_extrapolated():
    flagged = [
        "extrapolated" in ranking(THREE, **options)["cautions"].iloc[0]
        for options in ({"b_lives": [10, 0.01]}, {"b_lives": [0.01, 10]}, {"b_lives": [], "times": [1e6]})
    ]
    assert flagged == [False, True, True]


def test_a_group_without_an_estimate_is_listed_with_its_reason_and_bound():
    # -log(0.9) * 10,000 / -log(0.05) = 351.7, which is one-sided
    text = text_of(life_page(pd.concat([THREE, IDLE]), by="part").html)
    assert re.search(r"1 group: there are no failures.* idle 10 0 at least 350", text)


def test_early_failures_without_an_estimate_are_not_lost_below_the_ranking():
    dead = pd.DataFrame({"part": "dead", "time": [1] * 10, "status": "failed"})
    assert "no estimate for dead, but" in life_page(pd.concat([THREE, dead]), by="part").html


def test_a_fleet_without_any_estimate_says_so():
    assert life_page(IDLE, by="part").answer == "The B10 life cannot be estimated for any group."


def test_a_bare_number_is_named_with_its_column():
    assert "part 7 has the shortest" in life_page(fleet_of({"7": 10, "8": 20}), by="part").answer


def test_every_figure_asked_for_is_on_the_page():
    text = text_of(life_page(THREE, by="part", b_lives=[10, 50], times=[40]).html)
    assert "B50 life" in text and "Reliability at age 40" in text


def test_ten_thousand_groups_stay_under_five_megabytes():
    scales = np.random.default_rng(1).uniform(1e4, 1e6, 10_000)
    data = fleet_of(
        {f"Gearbox assembly {n:05} / Plant North": scale for n, scale in enumerate(scales)}, size=5
    )
    requirement = {"b_life": 1, "at_least": 5e4}
    page = life_page(data, by="part", intervals="wald", times=[1e3, 1e4], requirement=requirement)
    assert len(set(re.findall(r"Gearbox assembly \d+", page.html))) == 10_000
    assert len(page.html.encode()) < 5_000_000


@needs_field_data
def test_every_drive_model_is_on_the_page():
    path = FIELD / "backblaze_2013.csv"
    text = text_of(life_page(path, by="group").html)
    assert all(" ".join(model.split()) in text for model in pd.read_csv(path)["group"].unique())
