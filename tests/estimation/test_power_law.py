import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

from tests.repairs import FIRST, LOST, SECOND, fitted, joined, system


def direct_fit(loglik):
    best = optimize.minimize(
        lambda logs: -loglik(*np.exp(logs)), [0, -0.5], method="Nelder-Mead", options={"xatol": 1e-9}
    )
    return *np.exp(best.x), -best.fun


def found_fit(records):
    fits = fitted(records)
    return (fits.expected_at_end / fits.data.last_end**fits.shape)[0], fits.shape[0], fits.loglik[0]


def test_a_pool_with_unequal_ends_and_lost_times_maximises_its_likelihood():
    def loglik(rate, shape):
        timed = np.log(rate * shape * np.array(FIRST + SECOND[3:]) ** (shape - 1)).sum()
        lost = 3 * np.log(rate * SECOND[3] ** shape) - np.log(6)
        return timed + lost - rate * (197.2**shape + 400**shape + 50**shape)

    records = joined(system(FIRST), system([LOST] * 3 + SECOND[3:], 400, "b"), system([], 50, "c"))
    assert found_fit(records) == approx(direct_fit(loglik), rel=1e-6)


def test_grouped_counts_maximise_the_poisson_likelihood_with_a_quiet_spell_at_the_end():
    def loglik(rate, shape):
        return stats.poisson.logpmf(
            [7, 0, 5, 0], rate * np.diff(np.array([0, 10, 30, 60, 90]) ** shape)
        ).sum()

    records = system([10, 30, 60], 90, count=[7, 0, 5, 0])
    assert found_fit(records) == approx(direct_fit(loglik), rel=1e-6)


@given(st.floats(-200, 200), st.floats(0.2, 5))
def test_the_fit_follows_a_change_of_clock(log_unit, power):
    def fit(clock):
        return fitted(joined(system([*map(clock, FIRST)], clock(200)), system([], clock(90), "b")))

    plain, changed = fit(float), fit(lambda time: np.exp(log_unit) * time**power)
    assert changed.shape * power == approx(plain.shape)
    assert changed.expected_at_end == approx(plain.expected_at_end)


@pytest.mark.parametrize(
    ("records", "reason"),
    [
        (system([], 100), "no failures"),
        (system([5]), "too few failures"),
        (system([LOST, LOST, 5]), "too few failures"),
        (system([5, 5, 5]), "every failure is at the end"),
        (system([LOST, LOST]), "whose times were lost"),
        (system([10, 20, 30], count=[4, 0, 0]), "first interval"),
        (system([10, 20, 30], count=[0, 0, 4]), "last interval"),
    ],
)
def test_where_no_estimate_exists_it_says_why(records, reason):
    fits = fitted(records)
    assert np.isnan(fits.shape[0])
    assert reason in fits.reasons[0]
