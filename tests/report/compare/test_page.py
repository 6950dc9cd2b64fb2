import pandas as pd
import pytest

from tests.analyses.compare.groups import ALUMINIUM, BATCHES, MOTORS, QUICK, frame
from tests.report.pages import HOSTILE, text_of, weibull_sample
from wearout.analyses.compare import KIND
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.report.pages import analysis_page

LIVES = weibull_sample(12)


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
