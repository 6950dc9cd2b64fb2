from tests.analyses.study.studies import WEIBULL, row
from tests.report.pages import HOSTILE, text_of
from wearout.analyses.study import KIND
from wearout.pipeline.in_process import outcome_of
from wearout.report.pages import analysis_page

RATE = {"kind": "rate"}


def outcome(**options):
    return outcome_of("plan", KIND, KIND.options(**options), None)


def test_the_answer_says_that_exact_bounds_hold_and_which_size_is_enough():
    # By the gamma law, the chances of showing half the true MTBF are 52%, 94% and over 99%.
    found = outcome(
        of=RATE | {"requirement": {"mtbf": 1}},
        truth={"mtbf": 2},
        grid={"n": [5, 20, 40]},
        precision=1.5,
        samples=500,
    )
    page = analysis_page(found)
    assert "bounds on the MTBF hold on all 3 designs" in page.answer
    assert "To show the requirement 80% of the time, it takes 20 failures (5 are too few)" in page.answer
    assert "within a factor of 1.5 of each other, it takes more than 40 failures" in page.answer
    assert row(found.results, "", "n_needed", method="requirement").estimate == 20
    assert page.html.count("<svg") == 4
    assert KIND.headline(found.results, found.options)["group"].tolist() == [
        "n=5 / mtbf",
        "n=20 / mtbf",
        "n=40 / mtbf",
    ]


def test_a_wrong_assumption_is_called_short():
    page = analysis_page(outcome(of=RATE, truth=WEIBULL | {"shape": 0.5}, n=10, samples=200))
    assert "fall short on this design: they covered the truth in only" in page.answer
    assert "†" in text_of(page.html)


def test_a_method_that_falls_short_is_named_once_with_its_quantities():
    of = {"intervals": ["calibrated", "wald"], "requirement": {"b_life": 10, "at_least": 200}}
    text = text_of(analysis_page(outcome(of=of, truth=WEIBULL, n=5, samples=300)).html)
    assert "more often than they claim: the Wald bounds on the B10 life, shape" in text
    assert "Requirement at" not in text


def test_too_few_samples_vouch_for_nothing():
    answer = analysis_page(outcome(of=RATE, truth={"mtbf": 2}, n=10, samples=30)).answer
    assert "does not settle whether they hold" in answer


def test_a_test_is_judged_by_its_size_and_its_power_is_given():
    grid = [{"name": HOSTILE[0]}, {"name": HOSTILE[1], "truth": {"rate": 3}}]
    page = analysis_page(outcome(of=RATE | {"rate": 1}, truth={"rate": 1}, n=10, grid=grid, samples=3000))
    assert "holds its 5% level on this design" in page.answer and "found a real difference in" in page.answer
    assert HOSTILE[0] not in page.html and HOSTILE[1] not in page.html and HOSTILE[0] in text_of(page.html)


def test_a_design_that_gives_no_estimate_says_so():
    page = analysis_page(outcome(truth=WEIBULL, n=3, censoring={"time": 1}, samples=10))
    assert page.answer.startswith("No sample gave the B10 life.") and "no failures" in page.answer
