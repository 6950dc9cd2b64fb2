"""Studies whose results are known from theory, or from an independent simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from tests.analyses.study.studies import EXPONENTIAL, WEIBULL, agrees, row, study


@pytest.fixture(scope="module")
def ten_failures():
    return study(of={"kind": "rate", "requirement": {"mtbf": 1}}, truth=EXPONENTIAL, n=10, samples=3000)


@pytest.mark.parametrize(
    ("group", "measure", "expected"),
    [
        # The total of ten lives is a gamma variable, and the estimated rate is ten over it.
        ("rate", "bias", 0.5 / 9),
        ("rate", "variance", 0.25 * 100 / (81 * 8)),
        ("rate", "mse", 0.25 * 12 / (9 * 8)),
        ("mtbf", "rmse", 2 / np.sqrt(10)),
        ("mtbf", "coverage", 0.95),
        (
            "mtbf",
            "se_coverage",
            np.diff(stats.gamma(10).cdf(10 / (1 + np.array([1.96, -1.96]) / 10**0.5)))[0],
        ),
        ("mtbf", "lower_coverage", 0.975),
        ("mtbf", "upper_coverage", 0.975),
        ("mtbf", "width", 20 * np.diff(1 / stats.gamma(10).ppf([0.975, 0.025]))[0]),
        ("requirement", "met_rate", stats.gamma(10, scale=2).sf(stats.gamma(10).ppf(0.95))),
    ],
)
def test_measures_follow_from_the_gamma_law(ten_failures, group, measure, expected):
    assert agrees(row(ten_failures, group, measure, method="equal_tailed"), expected)


def test_simulation_errors_are_those_of_theory(ten_failures):
    variance, kurtosis = 0.4, 3 + 6 / 10
    errors = {"bias": np.sqrt(variance / 3000), "variance": variance * np.sqrt((kurtosis - 1) / 3000)}
    for measure, expected in errors.items():
        assert row(ten_failures, "mtbf", measure, method="exact_lr").se == approx(expected, rel=0.15)
    covered = row(ten_failures, "mtbf", "coverage", method="exact_lr")
    wilson = stats.binomtest(round(covered.estimate * 3000), 3000).proportion_ci(method="wilson")
    assert (covered.lower, covered.upper) == approx(tuple(wilson))


def test_size_and_power_of_the_rate_test_match_the_exact_formulas():
    grid = [{"name": "null", "n": 1}, {"name": "half", "n": 38, "truth": {"rate": 0.5}}]
    results = study(of={"kind": "rate", "rate": 1}, truth={"rate": 1}, grid=grid, samples=2000)
    size = row(results, "null / rate_test", "rejection_rate", method="chi_square")
    power = row(results, "half / rate_test", "rejection_rate", method="exact_lr")
    assert agrees(size, 0.06770192) and size.note == "size"
    assert agrees(power, 0.9862673) and power.note == "power"


def test_samples_without_an_estimate_are_counted_and_their_bounds_still_scored():
    results = study(of="rate", truth={"mtbf": 1000}, n=4, censoring={"time": 250}, samples=1000)
    lacking = row(results, "mtbf", "no_estimate_rate")
    assert agrees(lacking, np.exp(-1)) and "no failures" in lacking.note
    assert row(results, "mtbf", "no_interval_rate").estimate == 0
    assert row(results, "mtbf", "unbounded_rate").estimate == lacking.estimate
    assert row(results, "mtbf", "bias").note == f"from {1000 * (1 - lacking.estimate):.0f} of 1000 samples"


def test_wald_bounds_miss_where_calibrated_ones_hold():
    of = {"kind": "life", "intervals": ["calibrated", "wald"]}
    results = study(of=of, truth=WEIBULL, n=20, censoring={"failures": 5}, samples=400, quantities="b_life")
    assert row(results, "b_life", "true_value", method="wald").estimate == approx(324.592846)
    assert agrees(row(results, "b_life", "coverage", method="calibrated"), 0.95)
    # From an independent simulation of 4,000 samples.
    assert agrees(row(results, "b_life", "lower_coverage", method="wald"), 1 - 0.177, its_error=0.006)


def test_predictions_are_scored_against_the_unseen_lives():
    results = study(
        of={"withdrawn": {"stage": 3, "rank": 10}, "known_sigma": 1},
        truth={"family": "half_normal", "sigma": 1},
        censoring={"removed": [0, 0, 10]},
        samples=500,
        quantities="withdrawn_at_3",
    )
    expected = {("mle", "calibrated"): 0.95, ("known", "plug_in"): 0.95, ("mle", "plug_in"): 0.599}
    for (estimator, method), coverage in expected.items():
        assert agrees(
            row(results, "withdrawn_at_3", "coverage", estimator=estimator, method=method), coverage
        )


def test_the_unbiased_estimator_is_unbiased_with_its_exact_variance():
    truth = {"family": "bmoppe", "rate": 1.5, "coefficients": [0, 0.1, 1]}
    of = {"estimators": "umvue", "times": 2, "intervals": "wald"}
    results = study(of=of, truth=truth, n=5, samples=150, quantities=["reliability", "reliability_variance"])
    assert row(results, "reliability", "true_value", estimator="umvue").estimate == approx(0.3714881)
    assert agrees(row(results, "reliability", "bias", estimator="umvue"), 0)
    assert agrees(row(results, "reliability", "variance", estimator="umvue"), 0.03030406)
    assert agrees(row(results, "reliability_variance", "bias", method="unbiased"), 0)
    mle, umvue = (row(results, "reliability", "mse", estimator=name).estimate for name in ("mle", "umvue"))
    assert row(results, "reliability", "efficiency").estimate == approx(mle / umvue)


def test_growth_bounds_cover_each_samples_own_mtbf_and_ratio():
    truth = {"shape": [1, 1.5], "lambda": [0.5, 0.2]}
    results = study(of="growth", truth=truth, n=[12, 8], censoring={"lost": [2, 1]}, samples=800)
    for group in ("mtbf_ratio", "2 / mtbf"):
        for method in ("equal_tailed", "shortest"):
            assert agrees(row(results, group, "coverage", method=method), 0.95)
    # λT^β is a gamma variable, which gives the mean of the MTBF at the 8th failure.
    mean = 0.2 ** (-1 / 1.5) / 1.5 * special.poch(8, 1 / 1.5 - 1)
    assert agrees(row(results, "2 / mtbf", "true_value", method="shortest"), mean)
    assert row(results, "1 / mtbf", "true_value", method="shortest").estimate == 2


def test_a_growth_test_of_fixed_length_has_a_poisson_count():
    results = study(of="growth", truth={"shape": 0.5, "scale": 25}, censoring={"time": 100}, samples=500)
    assert row(results, "mtbf", "true_value").estimate == approx(100)
    assert agrees(row(results, "mtbf", "no_estimate_rate"), np.exp(-2))


def test_power_among_inverse_gaussian_groups_matches_the_published_table():
    truth = {"family": "inverse_gaussian", "mu": [2, 3, 4], "shape": [10, 11, 12]}
    results = study(of="compare", truth=truth, n=8, replicates=199, samples=250)
    # Güven, Şamkar and Gökpınar (2024), from 5,000 samples.
    for method, printed in {"cat_lr": 0.5486, "cat_score": 0.3314, "generalised_p": 0.5318}.items():
        assert agrees(row(results, "equal_means", "rejection_rate", method=method), printed, its_error=0.007)


def test_power_of_the_test_of_totals_matches_its_integral():
    of = {"kind": "compare", "model": "weibull_totals", "reference": "C"}
    truth = WEIBULL | {"scale": [1, 2, 1]}
    results = study(of=of, truth=truth, n=5, labels=["A", "B", "C"], samples=250)
    assert agrees(row(results, "equal_scales", "rejection_rate"), 0.4261502)


def test_stress_and_strength_of_one_shape_have_a_closed_form():
    results = study(of="stress_strength", truth=WEIBULL | {"scale": [1, 3]}, n=[8, 12], samples=20)
    assert row(results, "reliability", "true_value").estimate == approx(9 / 10)
    assert agrees(row(results, "strength_scale", "bias"), 0)


def test_outliers_mislead_maximum_likelihood_and_not_the_robust_estimator():
    results = study(
        of={"kind": "components", "cut_sets": [[1], [2, 3, 4]], "tuning": 0.75},
        truth={"shape": 2, "scale": 3},
        contamination={"scale": 9},
        grid={"contamination": [{"share": 0}, {"share": 0.1}]},
        n=50,
        samples=60,
        quantities="mean_life",
    )
    clean, dirty = (f"outlier share={share} / mean_life" for share in (0, 0.1))
    assert row(results, dirty, "true_value", method="calibrated").estimate == approx(3 * special.gamma(1.5))
    assert agrees(row(results, clean, "bias", method="calibrated"), 0)
    assert row(results, clean, "efficiency", method="sandwich").estimate < 1
    assert row(results, dirty, "efficiency", method="sandwich").lower > 2
