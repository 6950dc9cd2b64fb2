"""The same units give the same answers, however they are written down."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.regression.samples import calibrated, fatigue_test, life_test, regression, row, rows_of
from wearout.results import KEY

OPTIONS = {"linear": ["load", "supplier"], "at": {"load": 5, "supplier": "B"}}
FIGURES = ["estimate", "lower", "upper"]


def test_row_order_and_counts_leave_no_trace():
    data = life_test(stop=400)
    counted = data.value_counts().reset_index().sample(frac=1, random_state=1)
    one, other = (regression(rows, **OPTIONS, diagnostics=True, replicates=19) for rows in (data, counted))
    pd.testing.assert_frame_equal(one, other, check_exact=True)
    assert not one.duplicated(list(KEY)).any()


@pytest.fixture(scope="module")
def was() -> pd.DataFrame:
    return calibrated(life_test(stop=400), **OPTIONS)


@settings(max_examples=3, deadline=None, derandomize=True)
@given(st.floats(-9, 9), st.floats(-6, 6), st.floats(-1e6, 1e6))
def test_the_units_of_time_and_of_a_covariate_do_not_matter(was, time_power, load_power, origin):
    data, times, loads = life_test(stop=400), 10**time_power, 10**load_power
    moved = data.assign(time=data["time"] * times, load=(data["load"] + origin) * loads)
    now = calibrated(moved, **OPTIONS | {"at": {"load": (5 + origin) * loads, "supplier": "B"}})
    for quantity, factor in (("b_life", times), ("coefficient:load", 1 / loads), ("shape", 1)):
        assert (row(now, quantity)[FIGURES] / factor).tolist() == approx(
            row(was, quantity)[FIGURES].tolist(), 1e-5
        )


@pytest.mark.parametrize(("link", "power"), [("log", 0), ("sqrt", 1), ("identity", 2)])
def test_the_chosen_smoothing_scales_with_the_units(link, power):
    data = fatigue_test(stop=200)
    options = {
        "family": "birnbaum_saunders",
        "link": link,
        "linear": "load",
        "smooth": "gap",
    }
    was, now = (
        regression(data, **options),
        regression(data.assign(time=data["time"] * 1e6, gap=data["gap"] * 10), **options),
    )
    assert row(now, "smoothing:gap").estimate == approx(
        row(was, "smoothing:gap").estimate * 1e3 / 1e6**power, 1e-4
    )


@pytest.mark.parametrize(
    "options",
    [
        OPTIONS | {"intervals": "calibrated"},
        {"family": "birnbaum_saunders", "linear": "supplier", "smooth": "load"},
    ],
)
def test_a_group_gives_the_same_bits_alone_as_among_others(options):
    lots = {f"lot {seed}": life_test(size, seed, stop=600) for seed, size in enumerate([34, 36, 35, 60, 2])}
    together = regression(
        pd.concat(lots, names=["lot"]).reset_index(0), by="lot", **options, diagnostics=None
    )
    assert np.isnan(row(together, "loglik", group="lot 4").estimate)
    alone = regression(lots["lot 1"].assign(lot="lot 1"), by="lot", **options, diagnostics=None)
    own = together[together["group"].str.startswith("lot 1")].reset_index(drop=True)
    pd.testing.assert_frame_equal(own, alone, check_exact=True)


def test_the_reference_level_changes_no_answer():
    was, now = (
        regression(life_test(), **OPTIONS, reference=reference) for reference in ({}, {"supplier": "b"})
    )
    assert row(now, "coefficient:supplier=A").lower == approx(-row(was, "coefficient:supplier=B").upper, 1e-5)
    assert rows_of(now, "b_life")[FIGURES].to_numpy() == approx(
        rows_of(was, "b_life")[FIGURES].to_numpy(), 1e-5
    )
