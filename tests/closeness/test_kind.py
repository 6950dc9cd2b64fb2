"""Data, bad input and the page."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.closeness.contests import CALLS, EXPONENTIAL, PLANES, RAYLEIGH, analysed, chance, values
from tests.report.pages import FANS, HOSTILE, text_of
from wearout import InputError
from wearout.analyses.closeness import KIND
from wearout.estimation.k_records import k_records
from wearout.estimation.weights import fit_weights
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.report.pages import analysis_page
from wearout.results import KEY

SECOND, THIRD = {"rank": 2, "of": 20}, {"rank": 3, "of": 20}
RANKS = {"first": SECOND, "second": THIRD}
FITTED = {"first": {"fit": "gamma"}, "second": {}}


def outcome(data=None, **options):
    chosen = KIND.options(**{"replicates": 19} | options)
    found = outcome_of("test", KIND, chosen, None if data is None else read_data(KIND, data, chosen))
    assert not found.results.duplicated(list(KEY)).any()
    return found


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.floats(0.1, 100), max_size=20, unique=True), st.integers(1, 4))
def test_k_records_are_the_changes_in_the_kth_largest(sequence, k):
    kth_largest = [sorted(sequence[:end])[-k] for end in range(k, len(sequence) + 1)]
    assert k_records(np.array(sequence), k).tolist() == sorted(set(kth_largest))


def test_the_order_of_rows_is_part_of_the_data():
    calls = pd.read_csv(CALLS)
    forward, backward = (outcome(rows, extract={"lower_record": 2}) for rows in (calls, calls[::-1]))
    assert values(forward.results, "record") == [1.34, 0.14, 0.09, 0.07, 0.02]
    assert values(backward.results, "record") == [0.28, 0.09, 0.02]
    assert forward.data_version != backward.data_version


def test_a_fitted_baseline_gives_the_answer_of_its_shape_and_bounds_from_the_shapes():
    results = outcome(FANS, **RANKS).results
    shapes = [values(results, "shape", column)[0] for column in ("estimate", "upper", "lower")]
    expected = [chance(SECOND, THIRD, {"family": "weibull", "shape": shape}) for shape in shapes]
    assert [values(results, "closeness", column)[0] for column in ("estimate", "lower", "upper")] == approx(
        expected
    )


def test_each_group_gets_the_numbers_it_gets_alone_in_any_unit():
    planes = pd.read_csv(PLANES)
    asked = {"baseline": EXPONENTIAL, "first": {"fit": ["alpha", "gamma"]}, "second": {}, "quantile": 0.3}
    together = values(outcome(planes, by="group", **asked).results, "closeness")
    planes["time"] *= 3600
    alone = [values(outcome(rows, **asked).results, "closeness")[0] for _, rows in planes.groupby("group")]
    assert together == approx(alone, abs=1e-7)


def test_three_powers_are_found_along_a_ridge_that_leads_below_zero():
    # From SciPy's SLSQP, with the powers bounded below.
    mean_terms = np.array([[-2.81358985, 1.01205834, -0.07414809, -2.77682321]])
    fits = fit_weights(mean_terms, np.array([40.0]), (1, 1, 1, 1), [0, 1, 2])
    assert fits.weights[0] == approx([7.5481, 20.5793, 4.4058, 1], rel=1e-3)


def test_a_fitted_hazard_multiple_is_that_of_an_exponential_sample():
    results = analysed(CALLS, baseline={"family": "exponential", "rate": 2}, **FITTED)
    multiple = 1 / (2 * 0.934375)
    assert values(results, "first_gamma") == approx([multiple])
    assert values(results, "first_gamma", "se") == approx([multiple / np.sqrt(48)])


@pytest.mark.parametrize(
    ("data", "options", "why"),
    [
        ({"time": [5, 6], "status": "suspended"}, {}, "failure"),
        (
            {"time": [5]},
            {"baseline": EXPONENTIAL, **FITTED, "first": {"fit": ["alpha", "gamma"]}},
            "no maximum",
        ),
        (None, {"baseline": RAYLEIGH, "first": {"upper_record": 900}, "second": {}}, "too far"),
        (None, {"baseline": {"shape": 0.001}, "n": 5}, "too far"),
    ],
)
def test_where_there_is_no_answer_the_page_says_why(data, options, why):
    found = outcome(data and pd.DataFrame(data), **options)
    assert KIND.headline(found.results, found.options)["estimate"].isna().all()
    assert why in analysis_page(found).answer


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (None, {}, '"n" is missing'),
        (None, {"baseline": {"family": "weibull"}, "n": 5}, 'baseline: "shape" is missing'),
        (None, {"baseline": {"family": "exponential", "scale": 2}, "n": 5}, 'takes rate, not "scale"'),
        (None, {"n": 5, "quantile": 10}, "quantile"),
        (None, {"first": SECOND}, '"second" is missing'),
        (None, {**RANKS, "first": {"rank": 21, "of": 20}}, 'first: "rank" is 21'),
        (None, {**RANKS, "first": {"rank": 2, "k": 2, "of": 20}}, '"k" does not go'),
        (None, {**RANKS, "first": {"rank": 2, "of": 10}}, "same_sample: false"),
        (None, {**RANKS, "first": {"alpha": 2}, "same_sample": True}, "same_sample: false"),
        (None, {**RANKS, "first": THIRD}, "the same value"),
        (None, {**RANKS, "by": "lot"}, '"by" asks for values from the data'),
        (None, {**RANKS, "first": {"alpha": 0.5, "delta": 0.5}}, "diverges"),
        (None, {**RANKS, "first": {"mean_of": 3}}, "first.mean_of"),
        (None, {**RANKS, "target": {}, "quantile": 0.5}, "Leave one out"),
        (None, {"n": 10, "removed": [1, 1]}, 'make 4 units, but "n" is 10'),
        (None, FITTED, 'there is no "data"'),
        (CALLS, {}, '"scale" is missing'),
        (PLANES, {"baseline": {"group": 7000}}, "baseline.group.*7909"),
        (FANS, {"baseline": {}, "extract": {"upper_record": 1}}, r"genfan.csv, rows \d.*exact failure times"),
    ],
)
def test_bad_input_is_named(data, options, message):
    with pytest.raises(InputError, match=message):
        analysed(data, **{"baseline": RAYLEIGH} | options)


def test_the_everyday_page_answers_with_a_bar_chart():
    page = analysis_page(outcome(baseline=RAYLEIGH, n=20))
    assert page.answer == (
        "In a test of 20 units, the 2nd failure most often lands nearest the B10 life: in 32.5% of tests. "
        "The 3rd is next, with 25.8%."
    )
    assert "21.2% 32.5% 25.8%" in text_of(page.html)


def test_the_page_names_the_second_where_it_wins():
    page = analysis_page(outcome(baseline=RAYLEIGH, first=THIRD, second=SECOND))
    assert page.answer.endswith("in 46.3% of cases. So the 2nd failure of 20 units is the closer.")


def test_the_page_says_where_the_winner_changes():
    page = analysis_page(outcome(baseline=RAYLEIGH, quantile=[0.1, 0.05, 0.3], **RANKS))
    assert page.answer.endswith("For the B30 life it is the other way round.")


@pytest.mark.parametrize("options", [{}, RANKS, FITTED])
def test_groups_stay_text_and_one_without_a_fit_spoils_no_other(options):
    lives = pd.DataFrame({"lot": [HOSTILE[0]] * 5 + [HOSTILE[1]], "time": [3, 9, 4, 7, 12, 5]})
    page = analysis_page(outcome(lives, by="lot", **options))
    assert "There is no answer for 1 group." in page.answer
    assert not any(label in page.html for label in HOSTILE[:2])
