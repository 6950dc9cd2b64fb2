import numpy as np
import pytest
from pytest import approx
from scipy import stats

from wearout.data.totals import Totals
from wearout.estimation.merged_records import scatter
from wearout.inference.rates.demonstration import Demonstration

SAMPLES = 40_000


def shown_by(failures, exposure, shape=1.0, *, stopped_at_failure=False):
    arrays = np.broadcast_arrays(
        *(np.atleast_1d(value).astype(float) for value in (failures, exposure, shape))
    )
    return Demonstration.with_known_shape(*arrays, stopped_at_failure=stopped_at_failure)


def misses(demonstration):
    lower, upper = demonstration.frequency_bounds(0.05)
    return [(lower > 1).mean(), (upper < 1).mean()]


@pytest.mark.parametrize(("failures", "shape"), [(1, 1), (2, 0.3), (38, 3)])
def test_bounds_at_a_failure_miss_as_often_as_they_say(failures, shape):
    exposure = np.random.default_rng(1).gamma(failures * shape, 1 / shape, SAMPLES)
    assert misses(shown_by(failures, exposure, shape, stopped_at_failure=True)) == approx(
        [0.05] * 2, abs=0.004
    )


@pytest.mark.parametrize("expected", [0.5, 3.1, 30])
def test_bounds_at_a_time_miss_no_more_often_than_they_say(expected):
    assert max(misses(shown_by(np.random.default_rng(1).poisson(expected, SAMPLES), expected))) < 0.053


def test_bounds_allow_for_a_shape_estimated_from_six_records():
    failures = np.tile([2.0, 9, 8, 8, 6, 5], SAMPLES)
    exposure = np.random.default_rng(1).gamma(0.7 * failures) / 0.7
    totals = Totals(failures, exposure, 6 * np.arange(SAMPLES + 1))
    shown = Demonstration.from_scatter(
        totals.total_failures, totals.total_exposure, scatter(totals), totals.records
    )
    # Not exact: small records scatter a little more than chi-square says, which widens the bounds.
    assert all(0.04 < share < 0.053 for share in misses(shown))


@pytest.mark.parametrize(("allowed", "multiple"), [(0, 2.3026), (1, 3.8897), (2, 5.3223)])
def test_exposure_to_meet_follows_the_test_length_table(allowed, multiple):
    # The usual multiples of the MTBF for 90% confidence.
    assert shown_by(0, 100).exposure_to_meet(1000, 0.1, allowed) == approx(1000 * multiple - 100, abs=0.1)


@pytest.mark.parametrize("stopped_at_failure", [False, True])
@pytest.mark.parametrize("required", [70, 99.9, 130])
def test_exposure_to_settle_brings_a_bound_to_the_requirement(required, stopped_at_failure):
    (further,) = shown_by(5, 500, stopped_at_failure=stopped_at_failure).exposure_to_settle(required, 0.05)
    exposure = 500 + further
    level, extra = (0.95, 0 if stopped_at_failure else 2) if required < 100 else (0.05, 0)
    assert 2 * exposure / stats.chi2.ppf(level, 2 * exposure / 100 + extra) == approx(required, rel=1e-8)


def test_no_exposure_settles_an_mtbf_that_is_just_the_required_one():
    assert shown_by(5, 500).exposure_to_settle(100, 0.05) == np.inf
