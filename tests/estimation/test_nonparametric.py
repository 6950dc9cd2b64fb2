import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from tests.samples import batch, mixed_records, watched
from wearout.estimation.nonparametric.kaplan_meier import kaplan_meier
from wearout.estimation.nonparametric.turnbull import turnbull

generators = st.integers(0, 10**6).map(np.random.default_rng)


def tied_records(rng, units=30):
    return watched(rng.integers(1, 15, units).astype(float), rng.integers(3, 13, units))


@given(generators)
def test_kaplan_meier_and_its_bounds_equal_scipys(rng):
    records = tied_records(rng)
    steps = kaplan_meier(batch(records))
    theirs = stats.ecdf(stats.CensoredData.right_censored(records.time, records.status == "suspended")).sf
    assert steps.reliability == approx(theirs.evaluate(steps.time))
    if steps.reliability[-1] > 0 and theirs.probabilities[0] < 1:
        bounds = theirs.confidence_interval(0.9, method="log-log")
        _, lower, upper = steps.greenwood(0.05)
        assert lower == approx(bounds.low.evaluate(steps.time))
        assert upper == approx(bounds.high.evaluate(steps.time))


@given(generators)
def test_a_unit_is_at_risk_only_after_its_entry(rng):
    records = tied_records(rng)
    records["entry"] = np.floor(records.time * rng.uniform(0, 0.9, len(records)))
    steps = kaplan_meier(batch(records))
    assert list(steps.at_risk) == [((records.entry < t) & (records.time >= t)).sum() for t in steps.time]


@given(generators)
def test_turnbull_is_kaplan_meier_without_inspections(rng):
    records = tied_records(rng)
    records["entry"] = np.floor(records.time * rng.uniform(0, 0.5, len(records)))
    data = batch(records)
    falls, steps = turnbull(data), kaplan_meier(data)
    assert falls.reliability == approx(steps.reliability[: len(falls.end)], abs=1e-6)
    assert falls.reliability[-1] == approx(steps.reliability[-1], abs=1e-6)


@given(generators)
def test_turnbull_of_single_inspections_is_the_isotonic_regression(rng):
    from scipy.optimize import isotonic_regression

    ages = np.sort(rng.uniform(1, 10, 40))
    failed = rng.uniform(0, 10, 40) < ages
    falls = turnbull(batch(pd.DataFrame({"time": ages, "status": np.where(failed, "left", "suspended")})))
    ours = np.append(1, falls.reliability)[np.searchsorted(falls.end, ages, side="right")]
    assert ours == approx(1 - isotonic_regression(failed.astype(float)).x, abs=1e-5)


@given(generators)
def test_no_age_would_gain_from_more_mass_than_turnbull_gives_it(rng):
    # The Kuhn-Tucker condition of Gentleman and Geyer, which holds only at the maximum.
    data = batch(mixed_records("weibull", 40, rng).assign(entry=0.0))
    falls = turnbull(data)
    ages, mass = np.append(falls.end, 1e9), -np.diff(np.r_[1, falls.reliability, 0])

    def allows(age):
        return np.where(data.exact, age[:, None] == data.lower, age[:, None] > data.lower) & (
            age[:, None] <= data.upper
        )

    chance = mass @ allows(ages)
    gain = allows(np.minimum(data.upper, 1e9)) @ (data.count / chance)
    assert gain.max() == approx(data.units[0], rel=1e-5)
