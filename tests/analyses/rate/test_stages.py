import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.analyses.rate.totals import analysed, row, totals, warning_codes
from wearout.analyses.rate import KIND
from wearout.results import KEY, overall_verdict

MODELS = [{}, {"stopped": "failure", "shape": 0.4}, {"stopped": "failure", "shape": "estimate"}]
ASKED = {"rate": 0.01, "power_at": [2, 2, 0.5], "requirement": {"mtbf": 100}}
SUPPLIERS = totals([1, 2, 30, 25], [4000, 5000, 900, 800], group=["a", "a", "b", "b"])

records = st.tuples(st.integers(0, 9), st.floats(0.01, 1e5), st.sampled_from("xy"), st.sampled_from("abc"))


def of_group(results, group):
    return results[results["group"] == group].reset_index(drop=True)


@pytest.mark.parametrize("model", MODELS)
# Shrinking a failure through whole analyses would take minutes.
@settings(max_examples=5, phases=[Phase.generate])
@given(st.lists(records, min_size=4, max_size=14))
def test_a_group_gives_the_same_bits_alone_and_in_any_order(model, listed):
    fleet = pd.DataFrame(listed, columns=["failures", "hours", "group", "part"])
    options, part = {"by": "part", "goodness_tests": True, **ASKED, **model}, listed[0][-1]
    together, alone = analysed(fleet, **options), analysed(fleet[fleet["part"] == part][::-1], **options)
    assert not together.duplicated(list(KEY)).any()
    pd.testing.assert_frame_equal(of_group(together, part), alone, check_exact=True)


@pytest.mark.parametrize("model", MODELS)
def test_a_labelled_group_has_the_figures_that_by_gives_it(model):
    labelled, fleet = (analysed(SUPPLIERS, **by, **ASKED, **model) for by in ({}, {"by": "group"}))
    assert not labelled.duplicated(list(KEY)).any()
    figures = fleet[~fleet["quantity"].str.startswith(("equal_rates", "warning"))]
    pd.testing.assert_frame_equal(
        of_group(labelled, "b").query("quantity != 'warning'"), of_group(figures, "b")
    )


def test_no_failures_give_a_rate_of_zero_and_a_lower_bound_on_the_mtbf():
    results = analysed(totals([0], [1000]))
    assert row(results, "rate")[["estimate", "lower", "upper"]].tolist() == approx([0, 0, np.log(40) / 1000])
    mtbf = row(results, "mtbf")[["estimate", "lower", "upper"]].tolist()
    assert mtbf == approx([np.nan, 1000 / np.log(40), np.inf], nan_ok=True)


# 10 failures in 1,000 hours: 2,000 over chi-square's 95% point on 22 or 20 degrees, or its 5% point on 20.
@pytest.mark.parametrize(
    ("stopped", "required", "verdict"),
    [
        ("time", 58.9, "met"),
        ("time", 59.0, "undecided"),
        ("failure", 63.6, "met"),
        ("failure", 63.7, "undecided"),
        ("time", 184.3, "undecided"),
        ("time", 184.4, "not met"),
    ],
)
def test_the_verdict_turns_at_the_one_sided_bounds(stopped, required, verdict):
    results = analysed(totals([10], [1000]), stopped=stopped, requirement={"mtbf": required})
    assert overall_verdict(results) == verdict
    assert ("exposure_to_settle" in set(results["quantity"])) == (verdict == "undecided")


@pytest.mark.parametrize(("share", "verdict"), [(0.999, "undecided"), (1.001, "met")])
def test_the_exposure_to_meet_is_just_enough(share, verdict):
    asked = {"requirement": {"mtbf": 90}}
    further = row(analysed(totals([10], [1000]), **asked), "exposure_to_meet", at=2).estimate
    assert overall_verdict(analysed(totals([10, 2], [1000, share * further]), **asked)) == verdict


@pytest.mark.parametrize(("by", "verdict"), [(None, "met"), ("group", "not met")])
def test_the_pool_gives_the_verdict_unless_by_asks_for_each_group(by, verdict):
    assert overall_verdict(analysed(SUPPLIERS, by=by, requirement={"mtbf": 100})) == verdict


def test_the_headline_is_the_pools_mtbf_and_rate():
    headline = KIND.headline(analysed(SUPPLIERS, stopped="failure"), KIND.options(stopped="failure"))
    assert headline[["group", "quantity", "method"]].to_numpy().tolist() == [
        ["", "mtbf", "exact_lr"],
        ["", "rate", "exact_lr"],
    ]


@pytest.mark.parametrize(
    ("data", "compared", "freedom"),
    [(SUPPLIERS, "groups", 1), (SUPPLIERS.drop(columns="group"), "records", 3)],
)
def test_unequal_rates_are_warned_of(data, compared, freedom):
    results = analysed(data)
    assert f"The {compared} differ" in row(results, "warning", method="unequal_rates").note
    assert row(results, "equal_rates_df").estimate == freedom


def test_a_rough_p_value_raises_no_warning():
    # Three failures in one of two equal exposures happen one time in four.
    results = analysed(totals([3, 0], [10, 10]))
    assert row(results, "equal_rates").p_value < 0.05 and warning_codes(results) == []


def test_records_from_a_file_without_labels_form_a_group(tmp_path):
    SUPPLIERS.to_csv(tmp_path / "a.csv", index=False)
    totals([7], [70]).to_csv(tmp_path / "b.csv", index=False)
    results = analysed(tmp_path / "*.csv")
    assert [row(results, "failures", group).estimate for group in ("", "(blank)")] == [65, 7]
