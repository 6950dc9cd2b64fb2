import numpy as np
import pandas as pd
import pytest

from tests.analyses.compare.groups import ALUMINIUM, BATCHES, MOTORS, QUICK, frame
from tests.report.pages import HOSTILE, text_of, weibull_sample
from wearout.analyses.compare import KIND
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.report.pages import analysis_page
from wearout.report.plotting import shortened_apart

LIVES = weibull_sample(12)
A, B = np.array([[1210, 1530, 980, 1765, 1400, 1320], [640, 855, 1120, 410, 700, 560]])
STRAGGLERS = frame(A=[*range(100, 120), 900], B=[*range(150, 170), 700])


def page(data, **options):
    settings = KIND.options(**QUICK | options)
    return analysis_page(outcome_of("parts", KIND, settings, read_data(KIND, data, settings)))


def test_two_groups_are_answered_with_their_ratio():
    answer = page(frame(Acme=LIVES, Borg=LIVES / 2), replicates=999).answer
    assert answer.startswith("There is a difference in life between Acme and Borg (p = 0.00")
    assert "Borg lasts about 0.50 times as long as Acme (95% bounds 0.3" in answer


def test_no_difference_is_not_called_equality():
    found = page(frame(A=LIVES, B=1.05 * LIVES))
    assert found.answer.startswith("No difference in life is shown between group A and group B")
    assert "does not show the groups to be alike" in text_of(found.html)


def test_clearly_unequal_shapes_replace_the_one_ratio():
    found = page(frame(A=weibull_sample(30, shape=0.8), B=weibull_sample(30, shape=5)), replicates=199)
    assert "shapes are unequal" in found.answer and "The B10 life of group B is about" in found.answer


def test_a_group_without_failures_is_answered_with_a_bound():
    assert "group B lasts at least" in page(frame(A=LIVES, B=[-300] * 12)).answer.replace("Group", "group")


@pytest.mark.parametrize("lives", [{"A": [-5], "B": [-7]}, {"A": [5], "B": [7]}])
def test_data_without_a_fit_say_so(lives):
    assert "cannot be compared by this model. No estimate" in page(frame(**lives)).answer


def test_each_model_has_its_own_parts():
    assert "Allowing for 6 comparisons" in text_of(page(MOTORS).html)
    assert "One mean: ANORE 2,561" in text_of(page(ALUMINIUM, model="inverse_gaussian").html)
    totals = page(BATCHES, model="weibull_totals", shape=2, order=4, predict=5, predict_from=["A", "C"])
    assert "between 2,100 and 6,800" in text_of(totals.html)
    assert "Two-moment base 0.0015 0.04880 2.1486" in text_of(totals.html)
    assert "diverges" in text_of(page(BATCHES, model="weibull_totals", shape=0.5, order=4).html)


def test_by_counts_the_comparisons():
    sites = {"north": frame(A=LIVES, B=4 * LIVES), "south": frame(A=LIVES, B=LIVES), "west": frame(A=LIVES)}
    found = page(pd.concat([records.assign(site=site) for site, records in sites.items()]), by="site")
    assert found.answer == "The groups differ in 1 of 2 comparisons: north."
    assert "1 comparison could not be made" in text_of(found.html)


@pytest.mark.parametrize(
    "options", [{}, {"by": "site"}, {"model": "weibull_totals", "shape": 2, "predict": 1}]
)
def test_labels_stay_text(options):
    records = frame(**{label: LIVES * 2**number for number, label in enumerate(HOSTILE)})
    html = page(records.assign(site=HOSTILE[0]), **options).html
    assert "<script>window" not in html and "<img" not in html and HOSTILE[0] in text_of(html)


def test_by_counts_unequal_shapes_as_a_difference_and_gives_their_ratios():
    hazards = -np.log1p(-(np.arange(20) + 0.5) / 20)
    crossing = frame(A=1000 * hazards ** (1 / 6), B=900 * hazards ** (1 / 0.8))
    sites = [crossing.assign(site="west"), frame(A=LIVES, B=1.3 * LIVES).assign(site="east")]
    found = page(pd.concat(sites), by="site", replicates=199)
    assert found.answer == "The groups differ in 1 of 2 comparisons: west."
    text = text_of(found.html)
    assert text.count("west B ÷ A") == 1 and "Ratio of medians west B ÷ A 0.0" in text
    assert text.index("west 2 40") < text.index("east 2 24")


def test_the_strongest_evidence_is_the_least_p_value():
    unfailed = frame(A=[100, 200, 300, 400, *[-500] * 30], B=[-500] * 34, C=[120, 250, 330, *[-500] * 31])
    assert "strongest, group B lasts at least" in page(unfailed).answer
    answer = page(frame(A=A, B=B, C=[900, 1000]), model="inverse_gaussian", replicates=999).answer
    assert "strongest, group B lasts about 0.52 times as long as group A" in answer


def test_only_the_pairs_that_were_compared_are_spoken_of():
    text = text_of(page(frame(A=A, B=B, C=B), reference="A").html)
    assert "every other group differs from group A" in text and "every pair" not in text
    answer = page(frame(A=A, B=2 * A, C=1.4 * A), model="weibull_totals", shape=3).answer
    assert "between group C and any of the 2 other groups (p = 0.17)" in answer
    assert "between group A and group B, was not tested" in answer


def test_the_answer_does_not_deny_a_difference_that_a_pair_shows():
    # The lone unit's wide scatter blunts the overall test.
    data, totals = (
        frame(A=np.tile(A, 5), B=np.tile(1.5 * A, 5), C=[1300]),
        {"model": "weibull_totals", "shape": 3},
    )
    assert page(data, reference="A", **totals).answer.startswith(
        "Taken as a pair, group B and group A differ"
    )
    assert (
        "In north a pair differs"
        in page(data.assign(site="north"), by="site", reference="A", **totals).answer
    )


def test_a_contradicting_log_rank_test_is_in_the_answer():
    answer = page(STRAGGLERS, goodness_tests=True, replicates=199).answer
    assert answer.startswith("The tests disagree. The log-rank test (p = 0.00") and "fits poorly" in answer
    assert (
        "In north the log-rank test"
        in page(STRAGGLERS.assign(site="north"), by="site", replicates=199).answer
    )


@pytest.mark.parametrize(
    "form", ["{} drive of the long series", "Hitachi HDS{}ALE630 rev 2", "x" * 30 + "{}" + "y" * 30]
)
def test_shortened_labels_keep_what_tells_them_apart(form):
    short = shortened_apart([form.format(number) for number in (5030, 5040, 7030)], 18)
    assert len(set(short)) == 3 and max(map(len, short)) <= 18
