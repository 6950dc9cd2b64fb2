import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from tests.repairs import ELECTRONICS, ENGINE, FIRST, LOST, SECOND, bounds, growth, joined, row, system
from wearout.results import KEY, overall_verdict

MIXED = joined(
    system(FIRST, None, "a"),
    system([LOST, *SECOND], 200, "b"),
    system([3, 9], None, "c"),
    system([7], None, "d"),
    system([], 50, "e"),
)
ASKED = {"requirement": {"mtbf": 20}, "times": [10, 300], "goodness_tests": True, "nonparametric": True}


def warnings_of(results, group=""):
    return set(results.loc[(results["quantity"] == "warning") & (results["group"] == group), "method"])


def test_a_system_in_a_fleet_has_the_very_numbers_that_it_has_alone():
    fleet = growth(MIXED, by="system", **ASKED)
    for name in "abc":
        alone = growth(MIXED[MIXED["system"] == name], **ASKED).assign(group=name)
        pd.testing.assert_frame_equal(
            fleet[fleet["group"] == name].reset_index(drop=True), alone, check_exact=True
        )


def test_row_order_changes_nothing():
    shuffled = ELECTRONICS.sample(frac=1, random_state=1)
    pd.testing.assert_frame_equal(growth(shuffled, **ASKED), growth(ELECTRONICS, **ASKED), check_exact=True)


@pytest.mark.parametrize("options", [{}, {"pool": False}, {"ratio": ["a", "b"], "pool": True}])
def test_no_two_rows_share_a_key(options):
    assert not growth(MIXED, **ASKED, **options).duplicated(list(KEY)).any()


def test_a_system_without_an_estimate_says_why_and_stops_no_other():
    results = growth(MIXED, by="system", requirement={"mtbf": 20})
    assert np.isnan(row(results, "mtbf", "e").estimate)
    assert "no failures" in row(results, "mtbf", "e").note
    assert row(results, "requirement", "e").note == "undecided"
    assert bounds(row(results, "average_mtbf", "e")) == approx((50 / -np.log(0.025), np.inf))


def test_systems_with_one_end_pool_into_one_process():
    pooled, merged = (
        row(growth(ELECTRONICS), "mtbf"),
        row(growth(system(sorted(FIRST + SECOND), 200)), "mtbf"),
    )
    assert pooled.method == "crow"
    assert (pooled.estimate, *bounds(pooled)) == approx(2 * np.array([merged.estimate, *bounds(merged)]))


@pytest.mark.parametrize(("pool", "labels"), [(None, {"", "1", "2"}), (True, {""})])
def test_pool_chooses_the_fits(pool, labels):
    assert set(growth(ELECTRONICS, pool=pool)["group"]) == labels


@pytest.mark.parametrize(("required", "verdict"), [(216, "met"), (217, "undecided"), (464, "not met")])
def test_the_verdict_rests_on_one_sided_bounds(required, verdict):
    # The 5% and 95% points of G(72, 80) put them at 216.8 and 463.7.
    assert overall_verdict(growth(ENGINE, requirement={"mtbf": required})) == verdict


@pytest.mark.parametrize(("required", "verdict"), [(0.1, "met"), (1, "undecided"), (2, "not met")])
def test_a_required_ratio_is_tested_and_judged(required, verdict):
    results = growth(ELECTRONICS, ratio=[1, 2], requirement={"ratio": required})
    assert overall_verdict(results) == verdict
    assert row(results, "mtbf_ratio_test").at == required


def test_swapping_the_systems_inverts_the_equal_tailed_ratio():
    one, other = (row(growth(ELECTRONICS, ratio=pair), "mtbf_ratio") for pair in ([1, 2], [2, 1]))
    assert bounds(one) == approx((1 / other.upper, 1 / other.lower))


def test_projections_follow_the_fitted_curve():
    results, shape, mtbf = growth(ENGINE, times=[100, 10_000]), 0.6760839, 298.1509
    expected = 40 * (10_000 / 8063) ** shape
    assert row(results, "expected_failures", at=10_000).estimate == approx(expected)
    assert row(results, "further_failures", at=10_000).estimate == approx(expected - 40)
    assert row(results, "projected_mtbf", at=10_000).estimate == approx(mtbf * (10_000 / 8063) ** (1 - shape))
    assert bounds(row(results, "reliability", at=100)) == approx(
        np.exp(-100 / np.array([202.5387, 501.4028]))
    )


def test_at_the_time_needed_the_projected_mtbf_is_the_requirement():
    results = growth(ENGINE, requirement={"mtbf": 400})
    total = row(results, "total_test_time").estimate
    assert row(results, "further_test_time").estimate == approx(total - 8063)
    assert row(growth(ENGINE, times=[total]), "projected_mtbf").estimate == approx(400)


@pytest.mark.parametrize("times", [[50, 80, 90, 95, 99], [100 / np.exp(1.00001)]], ids=["worsening", "level"])
def test_without_growth_the_requirement_is_never_reached(times):
    needed = row(growth(system(times, 100), requirement={"mtbf": 500}), "further_test_time")
    assert np.isnan(needed.estimate)
    assert "not growing" in needed.note


def test_average_mtbf_has_the_chi_square_bounds():
    found = row(growth(system(FIRST, 200)), "average_mtbf")
    assert bounds(found) == approx((400 / stats.chi2.ppf(0.975, 22), 400 / stats.chi2.ppf(0.025, 20)))


STEADY = np.arange(1.0, 41)


@pytest.mark.parametrize(
    ("records", "options", "codes"),
    [
        (system(FIRST, 200), {}, set()),
        (system(FIRST[:4]), {}, {"few_failures"}),
        (system(FIRST, 200), {"truncation": "failure"}, {"ends_ignored"}),
        (system(FIRST), {"times": [500]}, {"extrapolation"}),
        (joined(system(FIRST), system(SECOND, None, "b")), {}, {"no_ends"}),
        (system([*STEADY, *(1000 + STEADY)]), {}, {"poor_fit"}),
        (joined(system(STEADY, 41), system(STEADY[4::10], 41, "b")), {}, {"unlike_rates"}),
        (
            joined(system((STEADY / 41) ** 1.6, 1), system((STEADY / 41) ** 0.7, 1, "b")),
            {},
            {"unlike_shapes"},
        ),
    ],
)
def test_warnings(records, options, codes):
    assert warnings_of(growth(records, **options)) == codes
