"""Ahmadi et al. (2024), as recomputed by quadrature. Comments give what the paper prints, where it errs."""

import mpmath
import pytest
from pytest import approx

from tests.closeness.contests import CALLS, EXPONENTIAL, PLANES, RAYLEIGH, analysed, chance, values

SEVEN_PLACES = 6e-8


@pytest.mark.parametrize(
    ("n", "k", "beta", "alpha", "quantile", "expected"),
    [(3, 3, 1, 2, 0.1, 0.4035922), (4, 3, 2, 1, 0.5, 0.6554207), (4, 4, 3, 4, 0.9, 0.4467651)],
)
def test_weighted_against_plain_records_of_table_3(n, k, beta, alpha, quantile, expected):
    weighted = {"alpha": alpha, "beta": beta, "gamma": k, "delta": n}
    found = chance(weighted, {"upper_record": n, "k": k}, quantile=quantile)
    assert found == approx(expected, abs=SEVEN_PLACES)


@pytest.mark.parametrize(
    ("n", "r", "beta", "delta", "quantile", "expected"),
    [
        (5, 3, 2, 3, 0.5, 0.4715814),
        (5, 1, 3, 2, 0.5, 0.5321147),  # 0.5299
        (8, 1, 2, 3, 0.1, 0.2868097),  # 0.2361
        (10, 2, 3, 2, 0.5, 0.5033139),  # 0.5170
        (10, 7, 2, 3, 0.1, 0.4307442),  # 0.4216
        (10, 7, 3, 2, 0.1, 0.6547172),  # 0.6758
    ],
)
def test_weighted_against_plain_ranks_of_table_4(n, r, beta, delta, quantile, expected):
    weighted = {"alpha": r, "beta": beta, "gamma": n - r + 1, "delta": delta}
    found = chance(weighted, {"rank": r, "of": n}, quantile=quantile, same_sample=False)
    assert found == approx(expected, abs=SEVEN_PLACES)


def test_table_6():
    results = analysed(
        baseline=EXPONENTIAL,
        quantile=[0.1, 0.75, 0.25, 0.5, 0.6, 0.8, 0.9, 0.95, 0.99],
        first={"alpha": 3.5, "beta": 0.8, "gamma": 2, "delta": 2},
        second={"upper_record": 2, "k": 2},
    )
    found = values(results, "closeness")
    assert found[:2] == approx([0.2378487, 0.5651647], abs=SEVEN_PLACES)  # 0.5616
    assert found[2:] == approx([0.2389, 0.2935, 0.3727, 0.6341, 0.7366, 0.7581, 0.7621], abs=1.5e-4)


def test_the_second_of_twenty_failures_is_most_often_nearest_the_b10_life():
    results = analysed(baseline=RAYLEIGH, quantile=0.1, n=20)
    assert values(results, "closest")[:3] == approx([0.2118190, 0.3251781, 0.2578224], abs=SEVEN_PLACES)
    assert values(results, "closest_number") == [2]


@pytest.mark.parametrize(
    ("baseline", "same_sample", "expected"),
    [(RAYLEIGH, None, 0.5369971), (RAYLEIGH, False, 0.5149160), (EXPONENTIAL, True, 0.5553258)],
)
def test_second_against_third_failure(baseline, same_sample, expected):
    found = chance({"rank": 2, "of": 20}, {"rank": 3, "of": 20}, baseline, same_sample=same_sample)
    assert found == approx(expected, abs=SEVEN_PLACES)


def test_two_records_of_one_sequence():
    found = chance({"upper_record": 2, "k": 2}, {"upper_record": 3, "k": 2}, quantile=0.75)
    assert found == approx(0.3504798, abs=SEVEN_PLACES)


def test_the_median_unbiased_estimator_beats_the_mle():
    found = chance({"estimator": "median_unbiased", "of": 10}, {"estimator": "mle", "of": 10})
    assert found == approx(0.5208284, abs=SEVEN_PLACES)


def test_a_sample_mean_as_the_target():
    found = chance({"rank": 3, "of": 5}, {"rank": 4, "of": 5}, same_sample=False, target={"mean_of": 5})
    assert found == approx(0.5326963, abs=SEVEN_PLACES)


@pytest.mark.parametrize("powers", [(3.5, 0.8, 2, 2), (0.4, 2.5, 0.3, 0.9), (40, 3, 70, 0.2)])
def test_the_constant_is_the_weights_integral(powers):
    alpha, beta, gamma, delta = powers

    def weight(hazard):
        failed = -mpmath.expm1(-hazard)
        reversed_hazard = -mpmath.log(failed) if hazard < 1 else -mpmath.log1p(-mpmath.exp(-hazard))
        rest = mpmath.exp(-gamma * hazard) * hazard ** (delta - 1)
        return failed ** (alpha - 1) * reversed_hazard ** (beta - 1) * rest

    knots = [-200, -50, -10, -3, -1.5, -1, -0.5, 0, 1, 3, 6]
    size = weight(0.4)  # mpmath's tolerance is absolute.
    expected = size * mpmath.quad(lambda log: weight(mpmath.exp(log)) * mpmath.exp(log) / size, knots)
    first = dict(zip(("alpha", "beta", "gamma", "delta"), powers, strict=True))
    found = values(analysed(baseline=EXPONENTIAL, first=first, second={}), "first_constant")
    assert found == approx([float(expected)], rel=1e-7, abs=0)


def calls(**first):
    record = {"upper_record": 2, "k": 2}
    first |= {"gamma": 2, "delta": 2, "values": "extremes"}
    return analysed(CALLS, baseline=EXPONENTIAL, extract=record, first=first, second=record, replicates=19)


def test_the_telephone_calls_records_and_fitted_weights():
    results = calls(fit=["alpha", "beta"])
    records = [0.33, 1.86, 1.38, 0.44, 0.51, 1.85, 0.07, 0.68, 2.39, 0.34, 0.57, 0.57]
    maxima = [1.34, 2.2, 3.2, 0.96, 0.59, 2.18, 0.64, 1.07, 3.25, 2.18, 1.08, 0.69]
    assert (values(results, "run_record"), values(results, "run_extreme")) == (records, maxima)
    assert values(results, "rate") == approx([1 / 0.934375])
    fitted = values(results, "first_alpha") + values(results, "first_beta")
    assert fitted == approx([2.199270, 0.5095232], rel=1e-6)  # 3.5 and 0.8
    assert values(results, "first_loglik") == approx([-14.52298], abs=6e-6)


def test_the_telephone_calls_distance_at_the_printed_weights():
    results = calls(alpha=3.5, beta=0.8)
    assert values(results, "first_kolmogorov_smirnov") == approx([0.2158319], abs=SEVEN_PLACES)
    assert values(results, "first_kolmogorov_smirnov", "p_value") == approx([0.6311016], abs=SEVEN_PLACES)
    assert values(results, "first_loglik") == approx([-14.77735], abs=6e-6)


def test_plane_7912_is_the_closer_to_plane_7913():
    results = analysed(
        PLANES,
        baseline={"family": "exponential", "group": 7913},
        first={"gamma": 1.75, "group": 7912},
        second={"delta": 1.15, "group": 7909},
        target={},
        replicates=19,
    )
    assert values(results, "closeness") == approx([0.5398492], abs=SEVEN_PLACES)  # 0.0452
    p_values = [values(results, f"{role}_kolmogorov_smirnov", "p_value")[0] for role in ("first", "second")]
    assert p_values == approx([0.6455009, 0.9122516], abs=SEVEN_PLACES)
