import pandas as pd

from tests.progressive.cancer import CANCER, ESTIMATORS, small_test
from tests.report.pages import HOSTILE, life_page, text_of


def test_the_answer_says_when_the_unit_would_have_failed():
    page = life_page(
        CANCER,
        unit="months",
        families="half_normal",
        estimators=ESTIMATORS,
        intervals=["exact", "wald"],
        known_sigma=40,
        withdrawn={"stage": 110, "rank": 2},
    )
    # The exact interval is 110.52 to 142.31.
    assert page.answer.endswith(
        "Of the 5 units withdrawn at 109 months, the 2nd to fail would have lasted to about 119 months "
        "(between 110 and 143 months with 95% confidence)."
    )
    text = text_of(page.html)
    assert "The data contradict a half-normal sigma of 40 months" in text
    assert "Revised approximate MLE 61.6" in text and "Linearised, known sigma" in text


def test_the_half_normals_methods_are_shown_when_another_family_leads():
    page = life_page(CANCER, families=["weibull", "half_normal"], estimators="pivotal")
    assert "The half-normal by each method" in page.html and "Sigma Pivotal 60.5" in text_of(page.html)


def test_a_page_without_a_fit_says_that_there_is_no_prediction():
    page = life_page(small_test()[:1], withdrawn={"stage": 1, "rank": 1})
    assert "No prediction: there is only one failure time" in text_of(page.html)


def test_a_fleet_lists_its_predictions_and_the_groups_without_one():
    timed = small_test().assign(rig=HOSTILE[0], status=[*["failed"] * 4, "suspended"])
    records = pd.concat([small_test().assign(rig="north", status="failed"), timed])
    page = life_page(
        records, by="rig", families="half_normal", intervals="exact", withdrawn={"stage": 3, "rank": 2}
    )
    assert HOSTILE[0] not in page.html
    text = text_of(page.html)
    assert "2nd of stage 3" in text and f"No prediction for {HOSTILE[0]}: the method does not apply" in text
    assert "do not apply to every group" in text
