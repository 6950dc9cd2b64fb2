"""Lingappaiah's paper has no numbers. These were computed separately, by lattice convolution and series."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from tests.analyses.compare.groups import BATCHES, compared, frame, row, samples
from wearout.inference.comparison.equal_totals import RatioTest, TotalLaws
from wearout.inference.comparison.equal_weibulls import stated_shape
from wearout.inference.comparison.total_prediction import Predictive

METHODS = ("laguerre_one_moment", "laguerre_two_moment", "exact")


def totals(data=BATCHES, **options):
    return compared(data, **{"model": "weibull_totals", "shape": 2} | options)


def by_method(results, quantity, column="estimate", **wanted):
    return [row(results, quantity, method=method, **wanted)[column] for method in METHODS]


@pytest.mark.parametrize(
    ("sided", "critical", "p_value", "power"),
    [
        (
            "one",
            [1.909869, 1.912195, 1.912214],
            [0.02251936, 0.02296835, 0.02320253],
            [0.5555532, 0.5543816, 0.5545244],
        ),
        (
            "two",
            [2.142270, 2.148570, 2.153037],
            [0.04780191, 0.04880318, 0.04950979],
            [0.4325413, 0.4288263, 0.4261502],
        ),
    ],
)
def test_the_batches(sided, critical, p_value, power):
    results = totals(order=4, sided=sided, power_at=[2, {"A": 1, "B": 2}])
    assert by_method(results, "equal_scales") == approx([2.156208] * 3)
    assert by_method(results, "critical_value") == approx(critical)
    assert by_method(results, "equal_scales", "p_value") == approx(p_value)
    assert by_method(results, "power", group="B", at=2) == approx(power)
    assert by_method(results, "joint_power") == approx(power)


def test_the_series_rows():
    results = totals(order=4)
    expected = {
        METHODS[0]: (2, [-0.4535209, -0.3605627, -0.1060860]),
        METHODS[1]: (3.659792, [0, 0.4834881, 0.6722974]),
    }
    for method, (base, coefficients) in expected.items():
        assert row(results, "base_shape", method=method).estimate == approx(base)
        found = [row(results, "series_coefficient", method=method, at=order).estimate for order in range(5)]
        assert found == approx([1, 0, *coefficients], abs=1e-7)
    assert row(results, "series_error", method=METHODS[0], at=5).estimate == approx(0.003, abs=5e-4)


@pytest.mark.parametrize(
    ("prior", "lower", "upper"),
    [
        ({"shape": 1, "scale": 1}, [2078.769, 2076.396, 2076.376], [6573.291, 6564.948, 6562.568]),
        ({"shape": 1, "scale": 1000}, [2139.325, 2135.781, 2135.735], [6793.865, 6785.248, 6779.581]),
        (None, [2129.806, 2126.529, 2126.471], [6798.325, 6789.943, 6784.014]),
    ],
)
def test_the_prediction_from_two_batches(prior, lower, upper):
    results = totals(order=4, predict=5, predict_from=["A", "C"], prior=prior)
    assert by_method(results, "predicted_total", "lower") == approx(lower)
    assert by_method(results, "predicted_total", "upper") == approx(upper)


def test_the_one_sided_test_misses_shorter_lives():
    powers = [row(totals(sided=sided), "power", "B", at=0.5).estimate for sided in ("one", "two")]
    assert powers == approx([0.030, 0.429], abs=5e-4)


@pytest.mark.parametrize(("size", "reference"), [(1, 1), (3, 8), (2000, 2), (2, 2000)])
def test_exponential_means_have_an_f_ratio(size, reference):
    test, law = (
        RatioTest(TotalLaws(1.0), (size,), reference, two_sided=False),
        stats.f(2 * size, 2 * reference),
    )
    assert test.critical_value(0.05) == approx(law.isf(0.05))
    assert test.p_value(law.isf(1e-9)) == approx(1e-9, rel=1e-4, abs=0)


def test_the_joint_law_of_exponential_ratios_is_the_inverted_dirichlet():
    # With one life each, both ratios exceed c with chance 1 / (1 + 2c).
    test = RatioTest(TotalLaws(1.0), (1, 1), 1, two_sided=False)
    assert test.p_value(3) == approx(2 / (1 + 3) - 1 / (1 + 2 * 3))


@pytest.mark.parametrize("shape", [0.3, 3.0])
def test_size_and_power_are_those_of_a_simulation(shape):
    rng, test = np.random.default_rng(1), RatioTest(TotalLaws(shape), (5, 3), 5, two_sided=True)
    means = np.array([rng.weibull(shape, (100_000, size)).mean(axis=1) for size in (5, 3, 5)])
    critical = test.critical_value(0.05)
    for truth, expected in (([1, 1], 0.05), ([1.5, 0.8], test.power(critical, np.array([1.5, 0.8])))):
        ratios = means[:2] / means[2] * np.array(truth)[:, None]
        assert (np.maximum(ratios, 1 / ratios).max(axis=0) > critical).mean() == approx(expected, abs=0.004)


@pytest.mark.parametrize("future", [1, 4, 5000])
def test_exponential_totals_have_a_beta_prime_prediction(future):
    found = Predictive(TotalLaws(1.0), [3, 6], np.array([40.0, 50.0]), future, (2, 10))
    law = stats.betaprime(future, 3 + 6 + 2, scale=40 + 50 + 10)
    points = law.ppf([0.025, 0.5, 0.975])
    assert [*map(found.quantile, (0.025, 0.5, 0.975))] == approx(points)
    assert found.density(points) == approx(law.pdf(points))


def test_exponential_scales_have_chi_square_bounds_and_their_ratio_f_bounds():
    results = totals(shape=1, reference="a")
    scale, ratio = row(results, "scale", "B"), row(results, "scale_ratio", "B vs A")
    assert [scale.lower, scale.upper] == approx(2 * 8075 / stats.chi2.isf([0.025, 0.975], 10))
    assert [ratio.lower, ratio.upper] == approx(8075 / 4236 / stats.f.isf([0.025, 0.975], 10, 10))


@pytest.mark.parametrize(("shape", "order", "base"), [(0.5, 4, "two_moment"), (5, 80, "two_moment")])
def test_a_diverging_series_is_refused_and_the_exact_answer_stands(shape, order, base):
    results = totals(frame(A=[3], B=[4]), shape=shape, order=order, base=base)
    refused = row(results, "equal_scales", method=f"laguerre_{base}")
    assert np.isnan(refused.p_value) and "diverges" in refused.note
    assert 0 < row(results, "equal_scales").p_value < 1


def test_groups_that_cannot_share_a_scale_give_no_prediction():
    results = totals(pd.concat([frame(A=[1, 2], B=[100, 200])] * 50), predict=3)
    assert np.isnan(row(results, "predicted_total").lower)
    assert row(results, "equal_scales").p_value > 0
    assert "unequal_pool" in set(results["method"])


def test_a_wrong_shape_is_found_out_and_a_right_one_at_the_stated_rate():
    assert "wrong_shape" in set(totals(shape=0.7)["method"])
    rng, p_values = np.random.default_rng(2), []
    for _ in range(150):
        data = samples(frame(A=rng.weibull(2, 5), B=9 * rng.weibull(2, 5)))
        test, (lower, upper) = stated_shape(data, 2, 0.2, 39, rng)
        assert (test.p_value <= 0.2 + 1e-9) == (not lower < 2 < upper)
        p_values.append(test.p_value)
    assert np.mean(np.array(p_values) <= 0.2 + 1e-9) == approx(0.2, abs=0.08)
