"""The three published examples of merged records, recomputed in high precision, and Backblaze's totals."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from tests.analyses.rate.totals import LIGHTS, analysed, row, totals, warning_codes
from tests.field import EXPECTED, FIELD, needs_field_data

FAILURES = [2, 5, 6, 8, 8, 9]
EXAMPLES = {
    "lights": (LIGHTS, 0.7, 3.207e-5),
    "exponential": (totals(FAILURES, [28131, 61363, 64995, 98859, 145683, 37607]), 1, 6.217965e-5),
    "erlang": (totals(FAILURES, [46170, 83170, 88950, 110530, 103210, 93010]), 3, 1.7624e-4),
    # The total that was printed is 10,200 more than the sum of its table.
    "erlang as printed": (totals([38], [535240]), 3, 1.7624e-4),
}


@cache
def example(name):
    data, shape, rate = EXAMPLES[name]
    return analysed(data, stopped="failure", shape=shape, rate=rate)


def printed(*values):
    return approx(values, rel=3e-7, abs=0)


@pytest.mark.parametrize(
    ("name", "statistic", "exact_p", "chi_square_p", "lower", "upper"),
    [
        ("lights", 3.855303, 0.05030325, 0.04958898, 3.205161e-5, 6.891300e-5),
        ("exponential", 3.851894, 0.05019044, 0.04968984, 6.216132e-5, 1.177802e-4),
        ("erlang", 4.634326, 0.03146221, 0.03133845, 1.796440e-4, 2.594916e-4),
        ("erlang as printed", 3.842721, 0.05012978, 0.04996237, 1.762205e-4, 2.545465e-4),
    ],
)
def test_the_test_and_its_interval(name, statistic, exact_p, chi_square_p, lower, upper):
    exact, rate = row(example(name), "rate_test"), row(example(name), "rate")
    shortcut = row(example(name), "rate_test", method="chi_square")
    found = (exact.estimate, exact.p_value, shortcut.p_value, rate.lower, rate.upper)
    assert found == printed(statistic, exact_p, chi_square_p, lower, upper)


@pytest.mark.parametrize(
    ("name", "critical_value", "power_at_half", "power_at_one_and_a_half", "chi_square_size"),
    [
        ("lights", 3.86550302, 0.9416401, 0.5225471, 0.05071794),
        ("exponential", 3.858296, 0.9862673, 0.6857508, 0.05050253),
        ("erlang", 3.847073787, 0.9999998, 0.9922943, 0.05016749),
    ],
)
def test_critical_value_power_and_size(
    name, critical_value, power_at_half, power_at_one_and_a_half, chi_square_size
):
    results = example(name)
    found = [row(results, "critical_value"), *(row(results, "power", at=at) for at in (0.5, 1.5))]
    found.append(row(results, "true_size", method="chi_square"))
    expected = printed(critical_value, power_at_half, power_at_one_and_a_half, chi_square_size)
    assert tuple(figure.estimate for figure in found) == expected


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_band_holds_just_the_rates_on_which_the_tests_disagree(name):
    band, disagree = row(example(name), "disagreement_below"), name != "erlang"
    assert (band.lower < EXAMPLES[name][2] < band.upper) == disagree
    assert ("tests_disagree" in warning_codes(example(name))) == disagree


def test_the_lights_equal_tailed_interval():
    rate = row(example("lights"), "rate", method="equal_tailed")
    assert (rate.estimate, rate.lower, rate.upper) == printed(4.815351e-5, 3.162399e-5, 6.810286e-5)


def test_the_mtbf_is_the_shape_over_the_rate():
    mtbf = row(example("lights"), "mtbf")
    assert (mtbf.estimate, mtbf.lower, mtbf.upper) == printed(552400 / 38, 0.7 / 6.8913e-5, 0.7 / 3.205161e-5)


def test_the_lights_estimated_shape():
    results = analysed(LIGHTS, stopped="failure", shape="estimate")
    assert (row(results, "shape").estimate, row(results, "rate").estimate) == printed(0.7033751, 4.838569e-5)


@needs_field_data
@pytest.mark.parametrize("file", [name for name, entry in EXPECTED.items() if entry.get("kind") == "rate"])
def test_field_totals(file):
    results, expected = analysed(FIELD / file), EXPECTED[file]
    pools = {"": expected["pooled"], **expected["groups"]}
    rates = results[results["quantity"] == "rate"].set_index("group")
    assert set(rates.index) == set(pools)
    np.testing.assert_allclose(
        rates.loc[list(pools), ["estimate", "lower", "upper"]],
        [[pool["rate"], pool["lower"], pool["upper"]] for pool in pools.values()],
        rtol=1e-10,
    )
    test, freedom = row(results, "equal_rates"), row(results, "equal_rates_df")
    found = {"likelihood_ratio": test.estimate, "df": freedom.estimate, "p": test.p_value}
    assert found == approx(expected["equal_rates"], rel=1e-9, abs=0)
