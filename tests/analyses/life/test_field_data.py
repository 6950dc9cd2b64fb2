"""The right answers are those of expected.json, most of them from R's survreg."""

import numpy as np
import pytest
from pytest import approx

import wearout
from tests.field import EXPECTED, FIELD, needs_field_data
from tests.samples import row

pytestmark = needs_field_data
WITH_FITS = [name for name, entry in EXPECTED.items() if "fits" in entry]


def assert_matches(results, expected, **keys):
    assert row(results, "loglik", **keys).estimate == approx(expected["loglik"], abs=1e-6)
    for name in {"shape", "scale", "mu", "sigma", "rate"} & set(expected):
        found = row(results, name, method="wald", **keys)
        assert [found.estimate, found.se] == approx([expected[name], expected[f"se_{name}"]], rel=1e-5)
    b10 = row(results, "b_life", method="wald", **keys)
    assert dict(b10[["estimate", "lower", "upper"]]) == approx(expected["b10"], rel=1e-4)


@pytest.mark.parametrize("name", WITH_FITS)
def test_every_fit_is_matched(name):
    fits = EXPECTED[name]["fits"]
    results = wearout.analyse(FIELD / name, families=list(fits), intervals="wald", goodness_tests=False)
    assert row(results, "units").estimate == EXPECTED[name]["n"]
    for family, expected in fits.items():
        assert_matches(results, expected, model=family)


@pytest.mark.parametrize("name", WITH_FITS)
def test_with_defaults_every_estimate_has_bounds_around_it_or_a_reason(name):
    results = wearout.analyse(FIELD / name, replicates=99)
    lives = results[(results.quantity == "b_life") & (results.method == "calibrated")]
    assert len(lives) == 8
    absent = lives.estimate.isna()
    assert lives.note[absent].str.startswith("No estimate: ").all()
    assert ((lives.lower < lives.estimate) & (lives.estimate < lives.upper))[~absent].all()


@pytest.mark.parametrize(("name", "groups"), [("backblaze_2013.csv", 40), ("imotor.csv", 4)])
def test_every_group_is_matched_or_explained(name, groups):
    results = wearout.analyse(FIELD / name, by="group", intervals=["calibrated", "wald"])
    assert results.group.nunique() == len(EXPECTED[name]["groups"]) == groups
    for group, expected in EXPECTED[name]["groups"].items():
        if "refusal" in expected:
            b10 = row(results, "b_life", group=group, model="weibull", method="calibrated")
            assert np.isnan(b10.estimate) and b10.note.startswith("No estimate: ")
            assert row(results, "b_life", group=group, model="exponential").lower > 0
        else:
            assert_matches(results, expected, group=group, model="weibull")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("hard_no_failures.csv", "there are no failures"),
        ("hard_all_tied.csv", "only one failure time and no unit outlived it"),
        ("hard_last_unit_only_failure.csv", "only one failure time and no unit outlived it"),
    ],
)
def test_refusals_are_explained(name, words):
    shape = row(wearout.analyse(FIELD / name), "shape", model="weibull")
    assert np.isnan([shape.estimate, shape.lower, shape.upper]).all()
    assert words in shape.note


def test_no_failures_still_bound_the_mean():
    mean = row(wearout.analyse(FIELD / "hard_no_failures.csv"), "mean_life", model="exponential")
    assert mean.lower == approx(
        EXPECTED["hard_no_failures.csv"]["zero_failure_bound"]["exponential_mean_lower"]
    )
    assert mean.upper == np.inf and "one-sided" in mean.note


def test_a_failure_at_time_zero_is_refused_by_row():
    with pytest.raises(wearout.InputError, match=r"hard_zero_failure.csv, rows 2 and 3, column"):
        wearout.analyse(FIELD / "hard_zero_failure.csv")
