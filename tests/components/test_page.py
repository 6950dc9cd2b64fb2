import numpy as np
import pytest

from tests.components.systems import CONTAMINATED, DATA, ORIGINAL, SIGNATURE, records, system_lives
from tests.report.pages import HOSTILE, text_of
from wearout.analyses.components import KIND
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.report.pages import analysis_page


def page(data, **options):
    settings = KIND.options(**{"signature": SIGNATURE, "replicates": 99} | options)
    return analysis_page(outcome_of("pumps", KIND, settings, read_data(KIND, data, settings)))


def with_outlier():
    lives = system_lives((30,))
    lives[3] = 60
    return lives


def test_the_papers_contaminant_is_named_by_its_row_and_changes_nothing():
    shown = page(CONTAMINATED, unit="years")
    # 3.2492573 * (-log 0.9) ** (1 / 1.6070536) = 0.801
    assert shown.answer.startswith("10% of components fail by about 0.80 years.")
    assert "Outliers do not change the conclusion" in shown.answer
    assert "system_lifetimes_contaminated.csv, row 11 Failed at 5.48619" in text_of(shown.html)
    assert shown.html.count("against Tuning value") == 2


def test_a_gross_outlier_changes_the_conclusion_and_the_verdict():
    shown = page(records(with_outlier()), requirement={"b_life": 10, "at_least": 0.5})
    assert shown.answer.startswith("Requirement not met.")
    assert "Outliers change the conclusion" in shown.answer
    assert "at tuning 0.5 the requirement is met." in text_of(shown.html)
    assert "Failed at 60 0% Outlier" in text_of(shown.html)


def test_a_tuning_value_too_low_to_show_an_outlier_gives_no_all_clear():
    lives, quick = records(with_outlier()), {"bootstrap": False, "goodness_tests": False}
    assert "Outliers change the conclusion" in page(lives, tuning=[0.001, 0.5, 0.9], **quick).answer
    assert "which hardly discounts outliers" in page(lives, tuning=0.001, by="group").answer


def test_bias_at_a_higher_tuning_value_is_not_laid_on_the_one_in_use():
    lives = records(system_lives((400,), weibull_shape=0.68))
    shown = page(lives, tuning=[0.3, 1], bootstrap=False, goodness_tests=False)
    assert "Outliers do not change the conclusion" in shown.answer
    assert "dominate mde_system from tuning 1." in text_of(shown.html)


def test_a_biased_robust_estimate_is_not_quoted_as_a_check():
    steep = records(system_lives((100,), weibull_shape=0.45))
    assert page(steep, bootstrap=False, goodness_tests=False).answer.endswith("could not be checked.")


def test_the_first_estimator_gives_the_answer():
    shown = page(
        records(with_outlier()), estimators="mde_system", requirement={"time": 1, "reliability": 0.7}
    )
    assert shown.answer.startswith("Requirement met.")
    assert "maximum likelihood gives" in shown.answer


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (records([1.0, 2.0], 0.5), {}, "cannot be estimated: there are no failures"),
        (records([1.0, 2.0], 1.5), {"estimators": "mde_system"}, "two distinct failure times"),
        (DATA / "cracks.csv", {}, "some were found at inspections"),
        (ORIGINAL, {"estimators": "mde_system", "replicates": 19}, "No bounds could be found"),
    ],
)
def test_a_page_says_what_it_lacks(data, options, words):
    assert words in text_of(page(data, **options).html)


def test_a_fleet_names_the_group_with_an_outlier_and_keeps_labels_as_text():
    fleet = records([with_outlier(), system_lives((30,), 2), np.full(30, 200.0)], 100)
    shown = page(fleet.replace({"group": {"0000": HOSTILE[0]}}), by="group")
    assert shown.answer.endswith(f"disagree for {HOSTILE[0]}.")
    assert HOSTILE[0] not in shown.html
    assert "No estimate for group 0002: there are no failures" in text_of(shown.html)


def test_a_weak_batch_that_hides_itself_is_not_passed_as_harmless():
    lives = system_lives((60,))
    lives[:6] /= 30
    shown = page(records(lives), replicates=199)
    assert "The fit is poor" in text_of(shown.html)
    assert "do not change the conclusion" not in shown.answer
