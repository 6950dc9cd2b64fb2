import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import wearout
from tests.samples import SCIPY, fitted, mixed_records, row, scipy_loglik, scipy_maximum, truth, watched
from wearout.estimation.existence import Obstacle

families = st.sampled_from(list(SCIPY))
generators = st.integers(0, 10**6).map(np.random.default_rng)


@pytest.mark.parametrize("family", SCIPY)
def test_any_mix_of_censoring_reaches_the_maximum_that_scipy_finds(family):
    records = mixed_records(family, 60, np.random.default_rng(1))
    parameters, loglik = scipy_maximum(family, records)
    fit = wearout.fit(records, family)
    table = fit.table()
    assert row(table, "loglik").estimate == approx(loglik, abs=1e-7)
    assert {name: row(table, name).estimate for name in parameters} == approx(parameters, rel=1e-5)
    assert scipy_loglik(fit.distribution(), records) == approx(loglik, abs=1e-7)


@pytest.mark.parametrize("family", ["gamma", "inverse_gaussian", "birnbaum_saunders", "normal", "gumbel"])
def test_standard_errors_come_from_the_curvature_of_the_scipy_likelihood(family):
    records = mixed_records(family, 60, np.random.default_rng(2))
    table = wearout.fit(records, family).table()
    form, names = SCIPY[family]
    best = np.array([row(table, name).estimate for name in names])
    steps = np.diag(3e-4 * best)
    corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    hessian = [
        [
            sum(i * j * scipy_loglik(form(*(best + i * a + j * b)), records) for i, j in corners)
            / (4 * a.sum() * b.sum())
            for b in steps
        ]
        for a in steps
    ]
    expected = np.sqrt(np.diag(np.linalg.inv(-np.array(hessian))))
    assert [row(table, name).se for name in names] == approx(expected, rel=1e-4)


@given(families, generators, st.sampled_from([1e-9, 1 / 3600, 7.0, 1e12]))
def test_the_time_unit_changes_nothing(family, rng, factor):
    records = mixed_records(family, 25, rng)
    rescaled = records.assign(**{name: records[name] * factor for name in ("time", "time_end", "entry")})
    one, other = fitted(family, records), fitted(family, rescaled)
    assert one.obstacle == other.obstacle
    ages = np.array([30.0, 120.0])
    assert other.log_survival(0, ages * factor) == approx(one.log_survival(0, ages), rel=1e-6, nan_ok=True)


@given(families, generators)
def test_a_batch_equals_its_fits_one_by_one_to_the_bit(family, rng):
    samples = [mixed_records(family, units, rng) for units in (2, 30, 1, 9)]
    samples.append(watched(truth(family).rvs(40, random_state=rng), 90))
    together = fitted(family, *samples)
    alone = [fitted(family, sample) for sample in samples]
    for column in ("location", "spread", "covariance", "loglik", "obstacle"):
        np.testing.assert_array_equal(
            getattr(together, column), np.concatenate([getattr(fit, column) for fit in alone])
        )


def test_removed_units_are_suspensions_at_their_failure():
    progressive = pd.DataFrame({"time": [3.0, 7, 12, 20], "removed": [2, 0, 3, 1]})
    spelt_out = pd.DataFrame(
        {
            "time": [3.0, 7, 12, 20, 3, 12, 20],
            "status": ["failed"] * 4 + ["suspended"] * 3,
            "count": [1, 1, 1, 1, 2, 3, 1],
        }
    )
    pd.testing.assert_frame_equal(wearout.fit(progressive).table(), wearout.fit(spelt_out).table())


@pytest.mark.parametrize(
    ("times", "statuses", "obstacle"),
    [
        ([5, 9], "suspended suspended", Obstacle.NO_FAILURES),
        ([5, 9], "left left", Obstacle.NEVER_SEEN_WORKING),
        ([5, 9, 9], "suspended failed failed", Obstacle.ONE_FAILURE_TIME),
        ([5, 9], "suspended left", Obstacle.ONE_POSSIBLE_TIME),
        ([2, 4, 5, 9], "left suspended left suspended", Obstacle.FAILED_NO_OLDER),
    ],
)
def test_a_sample_without_a_maximum_gets_a_reason_and_spares_its_neighbour(times, statuses, obstacle):
    hopeless = pd.DataFrame({"time": np.array(times, float), "status": statuses.split()})
    fits = fitted("weibull", hopeless, watched(np.array([1.0, 2, 4])))
    assert list(fits.obstacle) == [obstacle, Obstacle.NONE]
    assert np.isnan([fits.location[0], fits.spread[0], fits.loglik[0]]).all()
    assert fits.reasons[0].startswith("No estimate: ")


def test_a_likelihood_that_only_levels_off_gives_no_estimate():
    # Early failures and many late survivors: the best inverse Gaussian has an infinite mean.
    records = watched(np.r_[1.0, 2, 4, np.full(30, 2000)], 1000)
    form = SCIPY["inverse_gaussian"][0]
    best_by_mean = [
        max(scipy_loglik(form(mu, shape), records) for shape in np.geomspace(0.1, 1000, 60))
        for mu in (1e2, 1e4, 1e6)
    ]
    assert best_by_mean == sorted(best_by_mean)
    assert fitted("inverse_gaussian", records).obstacle[0] == Obstacle.RISES_FOR_EVER
