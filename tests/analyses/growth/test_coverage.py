"""Each side of a 90% interval should miss 5% of the time. benchmarks/growth_coverage.py runs more designs."""

import numpy as np
import pytest
from pytest import approx

from tests.repairs import growth, joined, to_age, to_failures

SAMPLES, SHAPE, AGE = 2000, 0.6, 100.0
# Over three standard errors of a share of 5%.
NOISE = 0.016
FIXED = {"shape": SHAPE, "lambda": 1.0, "expected_failures": AGE**SHAPE, "projected_mtbf": AGE**0.4 / SHAPE}


def analysed(records, **options):
    return growth(records, by="sample", confidence=0.9, **options)


def true_mtbf(records):
    return records.groupby("sample")["time"].max().to_numpy() ** (1 - SHAPE) / SHAPE


def misses(results, quantity, truth, method=None):
    """How often the truth lies below the interval, and how often above."""
    rows = results[(results["quantity"] == quantity) & results["estimate"].notna()]
    rows = rows[rows["method"] == (method or rows["method"].iloc[0])]
    true = np.broadcast_to(truth, SAMPLES)[rows["group"].astype(int)]
    return (~(rows["lower"] <= true)).mean(), (~(rows["upper"] >= true)).mean()


@pytest.mark.parametrize(
    "design",
    [
        lambda rng: to_failures(rng, SAMPLES, 7, lost=2),
        lambda rng: joined(to_failures(rng, SAMPLES, 3), to_failures(rng, SAMPLES, 3, name="b")),
        lambda rng: joined(to_age(rng, SAMPLES, 12), to_age(rng, SAMPLES, 25, name="b")),
    ],
    ids=["lost times", "a pool that ends at failures", "a pool with unequal ends"],
)
def test_equal_tailed_bounds_hold_on_each_side(design):
    records = design(np.random.default_rng(1))
    results = analysed(records, times=[AGE])
    for quantity, truth in (FIXED | {"mtbf": true_mtbf(records)}).items():
        assert misses(results, quantity, truth) == approx((0.05, 0.05), abs=NOISE), quantity


@pytest.mark.parametrize("failures", [2, 20])
def test_shortest_and_equal_height_intervals_are_exact(failures):
    # The paper's tables show 93% to 94% at a level of 95%, because they score against the fitted MTBF.
    records = to_failures(np.random.default_rng(2), SAMPLES, failures)
    results = analysed(records)
    for method in ("shortest", "equal_height"):
        assert sum(misses(results, "mtbf", true_mtbf(records), method)) == approx(0.1, abs=0.021)


def test_crows_bounds_are_conservative():
    records = to_age(np.random.default_rng(3), SAMPLES, 100)
    assert all(0.015 < share < 0.055 for share in misses(analysed(records), "mtbf", true_mtbf(records)))


def test_ratio_bounds_are_exact():
    rng = np.random.default_rng(4)
    first, second = to_failures(rng, SAMPLES, 4), to_failures(rng, SAMPLES, 9, lost=2, name="b")
    results, truth = analysed(joined(first, second), ratio=["a", "b"]), true_mtbf(second) / true_mtbf(first)
    assert misses(results, "mtbf_ratio", truth) == approx((0.05, 0.05), abs=NOISE)
    assert sum(misses(results, "mtbf_ratio", truth, "shortest")) == approx(0.1, abs=0.021)
