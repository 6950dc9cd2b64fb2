"""Invented life tests with few failures, and how often bounds miss the truth on them."""

from collections.abc import Callable

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.inference.intervals import intervals
from wearout.inference.quantities import BLife, Question

PERCENTS = (1.0, 10.0, 50.0)
TRUTHS = {
    "weibull": {"shape": 2.0, "scale": 1000.0},
    "lognormal": {"mu": 7.0, "sigma": 0.8},
    "loglogistic": {"shape": 3.0, "scale": 1000.0},
    "gamma": {"shape": 3.0, "scale": 300.0},
    "birnbaum_saunders": {"shape": 0.5, "scale": 1000.0},
    "inverse_gaussian": {"mu": 1000.0, "shape": 4000.0},
}

# From a true distribution, a number of samples and a generator: each unit's two limits and its entry.
Design = Callable[..., tuple[np.ndarray, np.ndarray, np.ndarray]]


def _watched(lives, end, entry=0.0):
    return np.minimum(lives, end), np.where(lives <= end, lives, np.inf), np.broadcast_to(entry, lives.shape)


def stop_at_failure(units: int, failures: int) -> Design:
    def draw(truth, samples, rng):
        lives = np.sort(truth.rvs((samples, units), random_state=rng), axis=1)
        return _watched(lives, lives[:, [failures - 1]])

    return draw


def stop_at_time(units: int, expected: float, entry_dates: int = 1) -> Design:
    def draw(truth, samples, rng):
        from scipy.optimize import brentq

        ages = (np.arange(units) % entry_dates + 1) / entry_dates
        longest = brentq(lambda end: truth.cdf(end * ages).sum() - expected, 1e-6, 1e6)
        return _watched(truth.rvs((samples, units), random_state=rng), longest * ages)

    return draw


def late_entry(units: int, expected: float) -> Design:
    def draw(truth, samples, rng):
        failed_before = np.linspace(0, 0.3, units)
        lives = truth.ppf(failed_before + (1 - failed_before) * rng.random((samples, units)))
        end = truth.ppf(failed_before + (1 - failed_before) * expected / units)
        return _watched(lives, end, truth.ppf(failed_before))

    return draw


def inspections(units: int, expected: float, visits: int) -> Design:
    def draw(truth, samples, rng):
        ages = np.append(np.linspace(0, truth.ppf(expected / units), visits + 1), np.inf)
        found = np.searchsorted(ages, truth.rvs((samples, units), random_state=rng))
        return ages[found - 1], ages[found], np.zeros((samples, units))

    return draw


def one_inspection(units: int, expected: float) -> Design:
    def draw(truth, samples, rng):
        ages = truth.ppf(np.linspace(0.1, 1.9, units) * expected / units)
        failed = truth.rvs((samples, units), random_state=rng) <= ages
        return np.where(failed, 0, ages), np.where(failed, ages, np.inf), np.zeros((samples, units))

    return draw


RIGHT_CENSORED = {
    "20 units, stop at 5th failure": stop_at_failure(20, 5),
    "20 units, fixed time, 5 expected": stop_at_time(20, 5),
    "200 units, fixed time, 5 expected": stop_at_time(200, 5),
    "200 units, fixed time, 10 expected": stop_at_time(200, 10),
    "50 units, 12 entry dates, 5 expected": stop_at_time(50, 5, entry_dates=12),
}
OTHERS = {
    "30 units, late entry, 5 expected": late_entry(30, 5),
    "30 units, 8 inspections, 5 expected": inspections(30, 5, 8),
    "50 units, one inspection each, 5 expected": one_inspection(50, 5),
}


def simulate(family: str, design: Design, samples: int, seed: int) -> Lifetimes:
    """That many samples, each with at least two failures."""
    import pandas as pd

    truth = family_named(family)(**TRUTHS[family])
    lower, upper, entry = design(truth, samples + samples // 10 + 10, np.random.default_rng(seed))
    kept = np.flatnonzero(np.isfinite(upper).sum(axis=1) >= 2)[:samples]
    lower, upper, entry = (column[kept].ravel() for column in (lower, upper, entry))
    status = pd.Categorical.from_codes(
        (lower < upper) * 1 + np.isinf(upper), ["failed", "interval", "suspended"]
    )
    group = np.arange(len(kept)).repeat(len(lower) // len(kept))
    records = pd.DataFrame(
        {"group": group, "time": lower, "status": status, "time_end": upper, "entry": entry}
    )
    return Lifetimes.from_records(records)[1]


def misses(family: str, data: Lifetimes, method: str, sides: int = 2) -> np.ndarray:
    """For each of PERCENTS, how many in 100 lower bounds lie above the truth, and upper bounds below."""
    fits = maximum_likelihood(family_named(family), data)
    (found,) = intervals(fits, [Question(BLife(fits.family, "b_life", PERCENTS), 0.95, sides)], method)
    truth = fits.family(**TRUTHS[family]).ppf(np.array(PERCENTS) / 100)
    # A bound that could not be found counts as a miss.
    wrong = np.stack([~(found.lower <= truth), ~(found.upper >= truth)], axis=-1)
    return 100 * wrong[fits.exists].mean(axis=0)
