import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from tests.repairs import ELECTRONICS, FIRST, SECOND, histories, joined, system, to_age, to_failures
from wearout.goodness.trend import bartlett_test, grouped_shape_test, laplace_test, two_shape_test

SAMPLES = 3000


def counted_by_interval(rng, shape, name="a"):
    edges = np.array([0, 10, 15, 40, 60.0])
    counts = rng.poisson(40 * np.diff((edges / 60) ** shape), (SAMPLES, 4))
    return system(
        np.tile(edges[1:], SAMPLES), None, name, count=counts.ravel(), sample=np.arange(SAMPLES).repeat(4)
    )


def rejections(found):
    return (found.p_value < 0.05).mean()


def test_laplace_is_the_standardised_mean_of_the_times():
    assert laplace_test(histories(system(FIRST, 200))).statistic == approx(
        (np.mean(FIRST) - 100) / (200 / np.sqrt(12 * 10))
    )


@pytest.mark.parametrize(
    "design",
    [
        lambda rng: to_failures(rng, SAMPLES, 12, shape=1, lost=6),
        lambda rng: joined(
            to_age(rng, SAMPLES, 12, shape=1), to_failures(rng, SAMPLES, 4, shape=1, name="b")
        ),
        lambda rng: counted_by_interval(rng, 1),
    ],
)
def test_laplace_has_its_size_without_a_trend(design):
    found = laplace_test(histories(design(np.random.default_rng(1)), by="sample"))
    assert rejections(found) == approx(0.05, abs=0.013)


def test_two_shapes_are_compared_by_f():
    ratio = (15 / np.log(200 / np.array(SECOND)).sum()) / (10 / np.log(200 / np.array(FIRST)).sum())
    found = two_shape_test(histories(ELECTRONICS))
    assert (found.statistic[0], found.p_value[0]) == approx((ratio, 2 * stats.f.sf(ratio, 20, 30)))


def test_common_shape_is_bartletts_test_of_variances():
    # 2βS is chi-square, as a sum of squares is: give SciPy samples with those sums and degrees of freedom.
    systems = [np.array(FIRST), np.array(SECOND), np.array([150.0, 170, 180])]
    samples = [
        np.sqrt(np.log(200 / times).sum()) * np.r_[1, -1, np.zeros(2 * len(times) - 1)] for times in systems
    ]
    records = joined(*(system(times, 200, str(name)) for name, times in enumerate(systems)))
    found = bartlett_test(histories(records))
    assert (found.statistic[0], found.p_value[0]) == approx(tuple(stats.bartlett(*samples)))


def test_common_shape_of_grouped_counts_has_its_size_and_some_power():
    def share(second_shape):
        rng = np.random.default_rng(1)
        records = pd.concat([counted_by_interval(rng, 0.7), counted_by_interval(rng, second_shape, "b")])
        return rejections(grouped_shape_test(histories(records, by="sample")))

    assert share(0.7) == approx(0.05, abs=0.013)
    assert share(1.6) > 0.8
