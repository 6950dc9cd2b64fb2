import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.analyses.compare.groups import MOTORS, compared, frame, row, samples
from tests.field import EXPECTED, FIELD, needs_field_data
from wearout.data.lifetimes import limits
from wearout.inference.comparison.equal_weibulls import equal_lives, equal_shapes, scale_ratios
from wearout.inference.comparison.log_rank import log_rank
from wearout.inference.significance import holm

# Invented: every kind of censoring, and late entry.
MIXED = pd.DataFrame(
    {
        "group": list("AAAAAABBBBBB"),
        "time": [3, 5, 6, 8, 9, 4, 7, 10, 12, 16, 20, 9],
        "time_end": [None, None, 7.5, None, None, None, None, 14, None, None, None, None],
        "entry": [0, 1, 0, 2, 0, 0, 0, 0, 5, 0, 0, 0],
        "status": [
            *("failed", "failed", "interval", "failed", "suspended", "left"),
            *("failed", "interval", "failed", "failed", "suspended", "failed"),
        ],
    }
).astype({"time_end": float})


def best_loglik(records, parameters, start):
    """By the plain formula and a simplex search. `parameters` gives the groups' log shapes and scales."""
    (lower, upper, entry), group = limits(records), pd.factorize(records["group"])[0]

    def loss(free):
        shape, scale = np.exp(parameters(free))[:, group]
        reached, beyond, entered = np.exp(-((np.array([lower, upper, entry]) / scale) ** shape))
        density = shape / scale * (lower / scale) ** (shape - 1) * reached
        return -np.log(np.where(lower == upper, density, reached - beyond) / entered).sum()

    with np.errstate(all="ignore"):
        return -optimize.minimize(loss, start, method="Nelder-Mead", options={"fatol": 1e-10}).fun


@needs_field_data
@pytest.mark.parametrize("name", [name for name, entry in EXPECTED.items() if "logrank" in entry])
def test_log_rank_matches_r(name):
    data, expected = samples(pd.read_csv(FIELD / name)), EXPECTED[name]["logrank"]
    found = equal_lives(data, 0, np.random.default_rng(1))["log_rank"]
    assert found.freedom == expected["df"]
    assert (found.chi_square.statistic, found.chi_square.p_value) == approx(
        (expected["chisq"], expected["p"]), rel=1e-9, abs=0
    )


def test_the_motors_match_r_and_the_group_without_failures_gets_a_bound():
    results = compared(MOTORS)
    test = row(results, "log_rank", method="chi_square")
    assert (test.estimate, test.p_value) == approx((22.9647513052, 4.10719825318e-05))
    assert row(results, "shape", "170C").estimate == approx(2.87806532446)
    ratio = row(results, "scale_ratio", "170C vs 150C")
    assert np.isnan(ratio.estimate) and ratio.lower == 0 < ratio.upper < 1


def test_log_rank_matches_scipy_with_ties_in_a_batch():
    rng = np.random.default_rng(1)
    times = np.ceil(9 * rng.random((6, 12))) * rng.choice([1, 1, -1], (6, 12))
    found, _ = log_rank(samples(frame(**dict(zip("abcdef", times, strict=True)))), 2)
    censored = [stats.CensoredData.right_censored(abs(each), each < 0) for each in times]
    assert found == approx([stats.logrank(*censored[at : at + 2]).statistic ** 2 for at in (0, 2, 4)])


def test_log_rank_is_unchanged_by_cutting_a_life_into_a_suspension_and_a_late_entry():
    whole = frame(A=[3, 5, 8, -9], B=[4, 9, 12, 15]).assign(entry=0.0)
    late = whole["time"] > 6
    cut = pd.concat([whole.assign(entry=6.0 * late), whole[late].assign(time=6.0, status="suspended")])
    assert log_rank(samples(cut), 2)[0] == approx(log_rank(samples(whole), 2)[0])


def test_likelihood_ratios_and_bounds_match_a_general_optimiser_under_any_censoring():
    pooled = best_loglik(MIXED, lambda x: [[x[0]] * 2, [x[1]] * 2], [1, 2])
    common = best_loglik(MIXED, lambda x: [[x[0]] * 2, x[1:]], [1, 2, 2])
    separate = best_loglik(MIXED, lambda x: [x[:2], x[2:]], [1, 1, 2, 2])
    results = compared(MIXED)
    found = [row(results, name).estimate for name in ("equal_scales", "equal_shapes", "equal_distributions")]
    assert found == approx(2 * np.array([common - pooled, separate - common, separate - pooled]), abs=1e-6)
    for shift in np.log(row(results, "scale_ratio", "B vs A")[["lower", "upper"]].to_numpy(float)):
        held = best_loglik(MIXED, lambda x, shift=shift: [[x[0]] * 2, [x[1], x[1] + shift]], [1, 2])
        assert 2 * (common - held) == approx(stats.chi2.isf(0.05, 1), abs=1e-5)
    assert "not_simulated" in set(results["method"]) and "inspections" in row(results, "log_rank").note


def test_the_recommended_test_holds_its_size_with_five_a_group_of_which_some_are_suspended():
    # At a level of 20%, few samples and replicates tell a calibrated test from chi-square's 30%.
    rng, found = np.random.default_rng(2), []
    for lives in rng.weibull(2, (200, 3, 5)):
        data = samples(frame(**dict(zip("ABC", np.where(lives < 1.1, lives, -1.1), strict=True))))
        found.append(equal_lives(data, 19, rng)["equal_scales"].calibrated.p_value)
    assert np.mean(np.array(found) <= 0.2) == approx(0.2, abs=0.06)


def test_the_test_of_shapes_holds_its_size_whatever_the_scales():
    rng = np.random.default_rng(3)
    every = [samples(frame(A=a, B=50 * b, C=c / 9)) for a, b, c in rng.weibull(2, (150, 3, 5))]
    p_values = np.array([equal_shapes(data, 19, rng).calibrated.p_value for data in every])
    assert np.mean(p_values <= 0.2) == approx(0.2, abs=0.06)


def test_the_bounds_of_a_ratio_hold_with_five_a_group():
    rng, count = np.random.default_rng(4), 200
    lives = rng.weibull(1.5, (2 * count, 5)) * np.tile([3, 1], count)[:, None]
    data = samples(frame(**{f"{number:03}": each for number, each in enumerate(lives)}))
    found = scale_ratios(data, np.arange(2 * count).reshape(-1, 2), 0.2, 39, lambda pair: rng)
    assert ((found.lower < 3) & (found.upper > 3)).mean() == approx(0.8, abs=0.06)


def test_a_group_without_failures_gets_the_poisson_bound_when_the_other_is_well_known():
    # 10 units that all outlive the other group's scale would be expected to give 10 / ratio failures.
    known = -np.log1p(-(np.arange(1000) + 0.5) / 1000)
    ratio = row(compared(frame(A=known, B=[-1] * 10)), "scale_ratio", "B vs A")
    assert (ratio.lower, ratio.upper) == approx((10 / -np.log(0.025), np.inf), rel=0.02)


def test_holm():
    assert holm(np.array([0.04, np.nan, 0.01, 0.03, 0.6])) == approx(
        [0.09, np.nan, 0.04, 0.09, 0.6], nan_ok=True
    )
