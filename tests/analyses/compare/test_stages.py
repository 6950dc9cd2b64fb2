import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.analyses.compare.groups import BATCHES, MOTORS, compared, frame, row
from wearout import InputError
from wearout.results import KEY

MODELS = [{"model": "weibull"}, {"model": "inverse_gaussian"}, {"model": "weibull_totals", "shape": 2}]
THREE = pd.read_csv(BATCHES)


@pytest.mark.parametrize("model", MODELS)
def test_neither_row_order_nor_other_groups_of_by_change_a_number(model):
    alone = compared(THREE.assign(site="x"), by="site", **model)
    fleet = pd.concat([THREE.assign(site="x"), THREE.head(10).assign(site="w", group=["A", "Z"] * 5)])
    among = compared(fleet.sample(frac=1, random_state=1), by="site", **model)
    pd.testing.assert_frame_equal(
        alone, among[among["group"].str[0] == "x"].reset_index(drop=True), check_exact=True
    )
    assert not among.duplicated(list(KEY)).any()


@pytest.mark.parametrize("model", MODELS)
def test_the_unit_of_time_changes_no_test_or_ratio(model):
    one, other = (compared(THREE.assign(time=THREE["time"] * unit), **model) for unit in (1, 1e-30))
    assert other["p_value"].to_numpy() == approx(one["p_value"].to_numpy(), nan_ok=True, rel=1e-5)
    ratios, columns = one["quantity"].str.endswith("_ratio"), ["estimate", "lower", "upper"]
    assert other.loc[ratios, columns].to_numpy() == approx(one.loc[ratios, columns].to_numpy(), rel=1e-5)


@pytest.mark.parametrize("model", MODELS)
def test_with_two_groups_the_test_and_the_bounds_agree(model):
    for factor in (1.2, 1.7, 2.0, 2.3, 4):
        two = frame(A=THREE["time"][:5], B=factor * THREE["time"][10:])
        results = compared(two, **model)
        test = results[results["quantity"].isin(["equal_scales", "equal_means"])].iloc[0]
        ratio = results[results["group"].str.contains(" vs ")].iloc[0]
        assert ratio.p_value == approx(test.p_value)
        assert (test.p_value <= 0.05) == (not ratio.lower < 1 < ratio.upper)


def test_the_pairs_p_values_are_holms():
    results = compared(THREE)
    own, adjusted = (
        results.loc[results["quantity"] == name, "p_value"] for name in ("pair_test", "scale_ratio")
    )
    assert adjusted.min() == approx(3 * own.min())


def test_a_reference_is_below_the_line_and_the_other_way_round_is_the_reciprocal():
    one, other = (
        row(compared(THREE), "scale_ratio", "B vs A"),
        row(compared(THREE, reference="b"), "scale_ratio", "A vs B"),
    )
    assert [other.estimate, other.lower, other.upper] == approx(
        [1 / one.estimate, 1 / one.upper, 1 / one.lower]
    )


def test_many_groups_are_set_against_the_largest():
    lots = {f"lot {number}": [1, 2, 3 + number, *[5] * (number == 7)] for number in range(16)}
    results = compared(frame(**lots), model="inverse_gaussian")
    assert set(results.loc[results["quantity"] == "mean_ratio", "group"]) == {
        f"{lot} vs lot 7" for lot in lots
    } - {"lot 7 vs lot 7"}


def test_the_last_group_in_natural_order_is_the_reference_of_totals():
    results = compared(frame(**{"lot 9": [1, 2], "lot 10": [3, 4]}), **MODELS[2])
    assert row(results, "scale_ratio", "lot 9 vs lot 10").estimate == approx(3 / 7)


def test_labels_that_look_like_pairs_stay_apart():
    results = compared(frame(**{name: [1, 2, 4] for name in ("a", "b vs a", "c", "c vs b")}), **MODELS[1])
    assert not results.duplicated(list(KEY)).any()


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (MOTORS, MODELS[1], r"imotor.csv, rows 2, .* \"model: weibull\" takes suspensions"),
        (MOTORS, MODELS[2], "needs every unit watched from new"),
        (frame(A=[1, 2], B=[3, 3]), MODELS[1], 'two distinct lives in each group, and "B"'),
        (frame(A=[1, 2]), {}, "only one group"),
        (THREE, {"by": "group"}, "`by` repeats the comparison"),
        (THREE, {"reference": "D"}, '"reference" names "D"'),
        (THREE, {**MODELS[2], "power_at": {"E": 2}}, '"power_at" names "E"'),
        (THREE, {**MODELS[2], "power_at": -1}, "ratio above 0"),
        (THREE, {"model": "weibull_totals"}, 'needs the known Weibull "shape"'),
        (THREE, {"predict": 5}, "is an option of"),
        (THREE, {**MODELS[2], "prior": {"shape": 1}}, 'nothing without "predict"'),
        (THREE, {"confidence": 0.999}, "no test could show"),
    ],
)
def test_what_cannot_be_compared_is_refused_with_the_cure(data, options, message):
    with pytest.raises(InputError, match=message):
        compared(data, **options)


def test_under_by_a_comparison_that_cannot_be_made_stops_no_other():
    results = compared(pd.concat([THREE.assign(site="x"), THREE.head(5).assign(site="y")]), by="site")
    assert "only one group" in row(results, "equal_scales", "y").note
    assert row(results, "equal_scales", "x").p_value < 0.05


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.lists(
        st.lists(st.sampled_from([1, 2, 2.5, 7, -1, -2, -30]), min_size=1, max_size=4), min_size=2, max_size=3
    )
)
def test_scant_data_give_an_answer_or_a_reason(groups):
    results = compared(frame(**dict(zip("ABC", groups, strict=False))), replicates=19)
    for test in results[
        results["quantity"].isin(["equal_scales", "equal_shapes", "scale_ratio"])
    ].itertuples():
        assert 0 <= test.p_value <= 1 or test.note.startswith(("No estimate", "Not tested"))
        assert not test.lower > test.estimate and not test.estimate > test.upper
        assert np.isnan(test.p_value) or test.quantity != "scale_ratio" or test.lower < test.upper
