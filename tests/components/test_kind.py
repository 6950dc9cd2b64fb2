import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import special, stats

import wearout
from tests.components.systems import (
    CONTAMINATED,
    DATA,
    ORIGINAL,
    SIGNATURE,
    failure_number,
    records,
    system_lives,
    times_in,
)
from wearout.analyses.components import KIND
from wearout.results import KEY

EVERY = ["mle", "mde_system", "mde_component", "mde_kernel"]


def analyse(data, **options):
    quick = {"signature": SIGNATURE, "goodness_tests": False, "replicates": 39}
    return wearout.analyse(data, "components", **quick | options)


def pick(results, **wanted):
    return results[(results[list(wanted)] == pd.Series(wanted)).all(axis=1)]


def scale_and_shape(results, column="estimate", **wanted):
    return [pick(results, quantity=name, **wanted)[column].item() for name in ("scale", "shape")]


@pytest.fixture(scope="module")
def original():
    return analyse(ORIGINAL, estimators=EVERY, tuning=[0.5, 0.9], replicates=250, times=[1])


@pytest.mark.parametrize(
    ("wanted", "column", "expected", "tolerance"),
    [
        ({"estimator": "mle", "method": "fisher"}, "estimate", (2.6946164, 2.0041289), 1e-6),
        ({"estimator": "mle", "method": "fisher"}, "se", (0.3656883, 0.5407931), 1e-6),
        ({"estimator": "mde_system", "method": "sandwich", "at": 0.5}, "se", (0.5126704, 0.3112857), 1e-6),
        (
            {"estimator": "mde_system", "method": "sandwich", "at": 0.9},
            "estimate",
            (2.6908818, 1.6898209),
            1e-6,
        ),
        (
            {"estimator": "mde_component", "method": "fisher", "at": 0.5},
            "estimate",
            (2.6354307, 2.0183648),
            1e-6,
        ),
        (
            {"estimator": "mde_kernel", "method": "fisher", "at": 0.5},
            "estimate",
            (2.8295150, 1.6516294),
            1e-6,
        ),
        # Half the widths of the printed intervals, over 1.96.
        ({"estimator": "mde_system", "method": "fisher", "at": 0.5}, "se", (0.4133, 0.4847), 1e-3),
        ({"estimator": "mle", "method": "bootstrap"}, "se", (0.365, 0.734), 0.12),
    ],
)
def test_the_papers_example(original, wanted, column, expected, tolerance):
    assert scale_and_shape(original, column, **wanted) == approx(expected, abs=tolerance)


def test_lives_are_those_of_a_component_at_each_tuning_value(original):
    assert not original.duplicated(list(KEY)).any()
    for method, tuning in (("sandwich", 0.5), ("sandwich at tuning 0.9", 0.9)):
        scale, shape = scale_and_shape(original, estimator="mde_system", method="sandwich", at=tuning)
        found = pick(original, estimator="mde_system", method=method).set_index("quantity")["estimate"]
        assert found["b_life"] == approx(scale * (-np.log(0.9)) ** (1 / shape))
        assert found["reliability"] == approx(np.exp(-(scale**-shape)))
        mean = pick(original, estimator="mde_system", method="sandwich", quantity="mean_life", at=tuning)
        assert mean["estimate"].item() == approx(scale * special.gamma(1 + 1 / shape))


def test_the_other_recomputed_likelihood_estimates():
    lives = times_in(ORIGINAL)
    stopped = records(lives, failure_number(lives, 8))
    for data, expected in ((stopped, (2.7465300, 1.8624659)), (CONTAMINATED, (3.2492573, 1.6070536))):
        results = analyse(data, tuning=0, bootstrap=False)
        for estimator in ("mle", "mde_system"):
            assert scale_and_shape(results, estimator=estimator, method="fisher") == approx(expected)


def test_cut_sets_and_fractions_describe_the_same_system():
    named = analyse(ORIGINAL, signature=None, cut_sets=[["a", "b", "c"], ["pump"], ["pump", "a"]])
    pd.testing.assert_frame_equal(named, analyse(ORIGINAL, signature=["1/4", "1/4", 0.5, 0]))
    assert KIND.options(signature=np.array(SIGNATURE)).signature == SIGNATURE


@pytest.mark.parametrize("file", ["ball_bearings.csv", "genfan.csv", "cracks.csv"])
def test_a_weibull_series_is_a_weibull_of_the_same_shape(file):
    whole = wearout.fit(DATA / file, "weibull").table()
    scale, shape = scale_and_shape(whole)
    results = analyse(DATA / file, signature=[1, 0, 0], estimators="mle", bootstrap=False)
    assert scale_and_shape(results, method="fisher") == approx([scale * 3 ** (1 / shape), shape])
    assert pick(results, quantity="loglik")["estimate"].item() == approx(
        pick(whole, quantity="loglik")["estimate"].item()
    )


def test_a_group_gets_the_same_numbers_in_any_company_and_row_order():
    fleet = records(system_lives((4, 12)), 1.5 * system_lives((4, 12), 2))
    options = {"by": "group", "estimators": EVERY, "bootstrap": True}
    together = pick(analyse(fleet.sample(frac=1, random_state=1), **options), group="0002")
    alone = analyse(fleet[fleet["group"] == "0002"], **options)
    pd.testing.assert_frame_equal(together.reset_index(drop=True), alone, check_exact=True)


def test_calibrated_bounds_hold_their_level_with_ten_systems():
    results = analyse(
        records(system_lives((300, 10))), by="group", bootstrap=True, replicates=49, confidence=0.8
    )
    truth = 3 * (-np.log(0.9)) ** 0.5
    for estimator in ("mle", "mde_system"):
        found = pick(results, estimator=estimator, quantity="b_life", method="calibrated")
        assert [(found["lower"] > truth).mean(), (found["upper"] < truth).mean()] == approx(
            [0.1, 0.1], abs=0.05
        )


def test_a_sample_too_large_to_simulate_gets_sandwich_bounds():
    results = analyse(records(system_lives((1, 10_500))), by="group", estimators="mde_system")
    found = pick(results, estimator="mde_system", quantity="b_life").set_index("method")
    assert found.loc["calibrated", "lower"] == found.loc["sandwich", "lower"] > 0
    assert "too large" in found.loc["bootstrap", "note"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"signature": [0.25, 0.25, 0.4]}, "signature: the signature sums to 0.9"),
        ({"signature": [1.5, -0.5]}, "signature: .* greater than or equal to 0"),
        ({"signature": ["half", 0.5]}, 'signature: "half" is neither'),
        ({"signature": None}, '"signature" or "cut_sets"'),
        ({"cut_sets": [[1]]}, "not both"),
        ({"signature": None, "cut_sets": [1, 2]}, "cut_sets: write each cut set as a list"),
        ({"signature": None, "cut_sets": [[1], []]}, "cut_sets: give at least one"),
        ({"signature": None, "cut_sets": [list(range(21))]}, "cut_sets: .* 21 components"),
        ({"tuning": [0.5, 1.5]}, "tuning: .* less than or equal to 1"),
        ({"estimators": "mde"}, "estimators: .* Write mde_system"),
        ({"estimators": "mde_kernel", "bootstrap": False}, 'need "bootstrap"'),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(wearout.InputError, match=message):
        analyse(ORIGINAL, **options)


def test_a_diverging_integral_is_an_error_only_if_it_was_asked_for():
    steep = records(system_lives((200,), weibull_shape=0.2))
    with pytest.raises(
        wearout.InputError, match=r"`tuning` 0\.9 the integral of mde_system diverges.* below 0\.2"
    ):
        analyse(steep, tuning=[0.05, 0.9])
    for results in (analyse(steep), analyse(steep, tuning=0.9, by="group")):
        refused = pick(results, estimator="mde_system", quantity="shape")
        assert refused["estimate"].isna().all()
        assert refused["note"].str.contains("diverges").all()


def test_steep_densities_are_warned_of():
    results = analyse(records(system_lives((200,), weibull_shape=0.45)), by="group", estimators=EVERY)
    assert {"steep_density", "kernel_spills"} <= set(pick(results, quantity="warning")["method"])


def test_a_biased_estimate_is_marked_and_decides_nothing():
    steep = records(system_lives((20, 60), weibull_shape=0.42))
    asked = {"requirement": {"b_life": 10, "at_least": 1e-5}, "by": "group", "replicates": 39}
    results = analyse(steep, estimators="mde_system", **asked)
    assert pick(results, estimator="mde_system", quantity="b_life")["note"].str.contains("steep").all()
    assert set(pick(results, quantity="requirement")["note"]) == {"undecided"}
    assert set(pick(results, quantity="conclusion")["note"]) == {"unknown"}
    # The true B10 life is 3 * (-log 0.9) ** (1 / 0.42) = 0.014, as maximum likelihood can tell.
    assert set(pick(results, quantity="second_verdict")["note"]) == {"met"}


def test_the_component_level_estimate_of_a_series_is_called_biased():
    asked = {"by": "group", "estimators": ["mle", "mde_component"], "bootstrap": False}
    series = records(np.random.default_rng(1).weibull(2, (50, 4)).min(axis=1))
    results = analyse(series, signature=[1, 0, 0, 0], **asked)
    assert pick(results, estimator="mde_component", quantity="shape")["estimate"].item() > 2.5
    # The last failure stands for the (1 / 50) ** (1 / 4) of components that outlive the one before.
    assert "one age 38% of the weight" in pick(results, method="lumped_weight")["note"].item()
    assert pick(results, quantity="conclusion")["note"].item() == "unknown"
    assert pick(analyse(records(system_lives((10,))), **asked), method="lumped_weight").empty


def test_arrays_and_ranges_stand_for_lists():
    lives, asked = records(system_lives((10,))), {"by": "group"}
    given = analyse(lives, tuning=np.array([0.25, 0.5]), b_lives=range(10, 30, 10), **asked)
    assert given.equals(analyse(lives, tuning=[0.25, 0.5], b_lives=[10, 20], **asked))


def test_the_highest_of_several_peaks_is_found():
    # Half the systems fail with their first component and half with their last.
    lives = np.sort(np.random.default_rng(1).weibull(2, (60, 6, 10)))
    lives = np.where(np.random.default_rng(2).random((60, 6)) < 0.5, lives[..., 0], lives[..., -1])
    results = analyse(records(lives), signature=[0.5, *[0] * 8, 0.5], by="group", estimators="mle")
    scale, shape = (
        grid.reshape(-1, 1, 1) for grid in np.meshgrid(np.geomspace(0.2, 6, 60), np.geomspace(0.7, 15, 40))
    )
    law = stats.weibull_min(shape, scale=scale)
    with np.errstate(all="ignore"):
        on_grid = (law.logpdf(lives) + np.log(5 * law.sf(lives) ** 9 + 5 * law.cdf(lives) ** 9)).sum(axis=2)
    assert (pick(results, quantity="loglik")["estimate"] >= on_grid.max(axis=0)).all()
