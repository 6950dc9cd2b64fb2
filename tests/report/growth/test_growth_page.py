import re

import numpy as np
import pandas as pd
import pytest

from tests.repairs import ELECTRONICS, ENGINE, FIRST, LOST, SECOND, VALVE_SEATS, joined, system
from tests.report.pages import HOSTILE, text_of
from wearout.analyses.growth import KIND
from wearout.cli import main
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.report.pages import analysis_page

WORSENING = [50, 70, 80, 88, 92, 95, 97, 99]
FLEET = joined(system(FIRST, 200, "pump"), system(WORSENING, 100, "fan"), system([], 50, "valve"))


def page_of(data, **options):
    settings = KIND.options(**{"unit": "hours", "replicates": 199} | options)
    return analysis_page(outcome_of("rig", KIND, settings, read_data(KIND, data, settings)))


def test_the_engine_page_leads_with_the_verdict_and_has_the_three_plots():
    page = page_of(ENGINE, requirement={"mtbf": 200}, times=[10_000])
    assert page.answer == (
        "Requirement met. The MTBF at an age of 8,063 hours is about 300 hours. With 95% confidence it is "
        "at least 210 hours, which meets the 200 required. The system is improving."
    )
    assert re.findall(r'aria-label="([^"]*) against', page.html) == ["Failures", "MTBF (hours)", "Density"]
    text = text_of(page.html)
    for said in ("3 early times were lost", "stopped at its last failure", "3,322 to 8,424", "10,000 46 ("):
        assert said in text


@pytest.mark.parametrize(
    ("required", "said"),
    [
        (250, "takes more testing to show that"),
        # 8063 (400 / 298.15)^(1 / 0.3239) - 8063 = 11,912
        (400, "after a further 12,000 hours of testing"),
        (5000, "over 100 times as long again"),
    ],
)
def test_the_page_says_how_much_more_testing_is_needed(required, said):
    assert said in text_of(page_of(ENGINE, requirement={"mtbf": required}).html)


def test_a_requirement_met_by_a_worsening_system_is_not_promised_to_last():
    assert "may not stay met" in page_of(system(WORSENING, 100), requirement={"mtbf": 0.5}).answer


def test_a_pool_answers_for_one_system_and_lists_its_members():
    page = page_of(VALVE_SEATS, unit="days")
    assert page.answer.startswith("The MTBF of one system at an age of 761 days is about 350 days")
    assert page.answer.endswith("getting worse with age.")
    for said in (
        "48 failures of 41 systems",
        "Common shape",
        "Mean cumulative function",
        "without an estimate",
    ):
        assert said in text_of(page.html)


def test_a_poor_fit_is_in_the_answer():
    assert "fits these data poorly" in page_of(system([*range(1, 40), *range(1000, 1040)])).answer


def test_times_between_failures_get_a_notice():
    notice = "row 4 (iloc 2): this time is earlier"
    assert notice in text_of(page_of(system([5, 40, 12, 80, 33])).html)
    assert "times are ages" not in page_of(system(FIRST[::-1])).html


def test_a_comparison_names_both_systems():
    page = page_of(ELECTRONICS, ratio=[1, 2], truncation="failure")
    assert page.answer == (
        "The MTBF of system 2 is about 0.57 times that of system 1, and between 0.15 and 1.7 with 95% "
        "confidence. The data cannot tell which is the more reliable."
    )
    assert "approximate" not in text_of(page.html).lower()


def test_a_comparison_names_the_better_system_and_owns_up_to_approximation():
    page = page_of(FLEET, ratio=["pump", "fan"])
    assert page.answer.endswith("So pump is the more reliable.")
    assert "Bounds on a ratio are approximate" in page.html


def test_a_fleet_leads_with_its_worst_system():
    page = page_of(FLEET, by="system", requirement={"mtbf": 10}, times=[300])
    assert page.answer.startswith(
        "Requirement not met by 1 of 3 systems, not shown for 1 and met by 1. Most at risk is fan"
    )
    assert page.answer.endswith("The trend is worsening for 1 and improving for 1.")
    # 50 hours without a failure: 50 / ln 40 = 13.6.
    assert "valve 0 50 at least 13 There are no failures." in text_of(page.html)


def test_a_fleet_tells_a_low_estimate_from_a_surely_low_one():
    records = joined(system([9.9], 10, "new"), system(np.arange(1, 60), 60, "old"))
    assert "new now has the shortest MTBF" in (answer := page_of(records, by="system").answer)
    assert "The most surely short is that of old" in answer


def test_ratios_by_group_include_a_group_that_lacks_a_system():
    records = joined(ELECTRONICS.assign(site="north"), system(FIRST, 200, "1", site="south"))
    page = page_of(records, by="site", ratio=[1, 2], requirement={"ratio": 3})
    assert page.answer.startswith("Requirement not met by 1 of 2 groups and not shown for 1.")
    assert "there is no system 2" in page.html


@pytest.mark.parametrize("options", [{}, {"by": "system"}, {"ratio": HOSTILE[:2]}, {"ratio": HOSTILE[2:]}])
def test_names_stay_text(options):
    records = joined(*(system(SECOND, 200, name) for name in HOSTILE))
    html = page_of(records, unit=HOSTILE[1], **options).html
    assert "<script>window.hacked" not in html
    assert "<img" not in html


@pytest.mark.parametrize(
    ("records", "options"),
    [
        (system([5, 30]), {"confidence": 0.9999}),
        (system([5], 30), {"requirement": {"mtbf": 1e6}}),
        (system([LOST, LOST, 5], 30), {"confidence": 0.5}),
        (system([0.9999, 1]), {"times": [2, 1e4]}),
        (system(np.array(FIRST) * 1e-12), {}),
        (pd.DataFrame({"time": [10, 20], "count": [3, 1]}), {"requirement": {"mtbf": 5}}),
        (joined(system([5]), system([], 9, "b")), {"by": "system"}),
        (FLEET, {"pool": False}),
        (FLEET, {"ratio": ["pump", "fan"], "pool": True, "requirement": {"mtbf": 5}}),
    ],
)
def test_thin_data_gives_a_page_without_raw_values(records, options):
    assert not re.search(r"\b(nan|inf|None)\b", text_of(page_of(records, **options).html))


@pytest.mark.parametrize(
    ("text", "flags"),
    [("system,time\na,5\na,40\na,300\n", []), ("time,count\n100,9\n200,5\n300,4\n", ["--kind", "growth"])],
)
def test_a_file_gets_this_page_without_a_config(tmp_path, monkeypatch, capsys, text, flags):
    (tmp_path / "rig.csv").write_text(text)
    monkeypatch.chdir(tmp_path)
    assert main(["report", "rig.csv", *flags]) == 0
    assert "The MTBF at an age of 300 is" in capsys.readouterr().out


def test_ages_and_counts_alone_are_read_as_lives_with_a_word_of_doubt(tmp_path, monkeypatch, capsys):
    (tmp_path / "rig.csv").write_text("time,count\n100,9\n200,5\n300,4\n")
    monkeypatch.chdir(tmp_path)
    assert main(["report", "rig.csv"]) == 0
    assert "--kind growth" in capsys.readouterr().out


# Invented: an MTBF of about 330 hours for three systems, and of 25 for the fourth.
ONE_BAD = joined(
    *(system([150 + shift, 480 + shift, 800 + shift], 1000, name) for shift, name in enumerate("ABC")),
    system(np.arange(12, 1000, 25), 1000, "D"),
)
FAILS_ALONE = "Judged one by one, system D does not meet the requirement."
AVERAGE = "the pooled MTBF is only their average"


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({}, FAILS_ALONE),
        ({"ratio": ["A", "D"], "pool": True}, FAILS_ALONE),
        ({"pool": True}, AVERAGE),
        ({"requirement": None}, AVERAGE),
        ({"by": "site"}, "Within north the systems differ"),
    ],
)
def test_a_pooled_answer_does_not_hide_a_failing_system(options, said):
    assert said in page_of(ONE_BAD.assign(site="north"), **{"requirement": {"mtbf": 45}} | options).answer


def test_a_pool_of_like_systems_has_no_exceptions():
    answer = page_of(ONE_BAD[ONE_BAD["system"] != "D"], requirement={"mtbf": 45}).answer
    assert answer.startswith("Requirement met.")
    assert "one by one" not in answer
    assert AVERAGE not in answer


def test_a_pooled_trend_does_not_hide_a_worsening_system():
    records = joined(system(np.geomspace(0.01, 90, 20), 100, "pump"), system(WORSENING, 100, "fan"))
    answer = page_of(records).answer
    assert "do not share one trend: fan is getting worse with age." in answer
    assert "improving" not in answer


@pytest.mark.parametrize(
    ("records", "required", "said"),
    [
        (VALVE_SEATS, 300, "testing for longer lowers it"),
        # β = 4 / Σ ln(100 / t) = 1.6, so the MTBF is 100 / (4 β) = 16.
        (system([25, 50, 70, 90], 100), 12, "testing for longer may not show"),
    ],
)
def test_more_testing_is_not_advised_where_it_lowers_the_mtbf(records, required, said):
    text = text_of(page_of(records, requirement={"mtbf": required}).html)
    assert said in text
    assert "takes more testing" not in text
