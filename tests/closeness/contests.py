"""Short ways to ask for a closeness, and direct simulations that share no code with the product."""

from pathlib import Path

import numpy as np

import wearout

DATA = Path(__file__).resolve().parents[2] / "data"
CALLS, PLANES = DATA / "telephone_calls.csv", DATA / "air_conditioning.csv"
EXPONENTIAL, RAYLEIGH = {"family": "exponential"}, {"family": "weibull", "shape": 2}
DRAWS = 100_000


def analysed(data=None, **options):
    return wearout.analyse(data, kind="closeness", **options)


def values(results, quantity, column="estimate"):
    return results.loc[results["quantity"] == quantity, column].tolist()


def chance(first, second, baseline=EXPONENTIAL, **options):
    (found,) = values(analysed(baseline=baseline, first=first, second=second, **options), "closeness")
    return found


def run_test(rng, removed):
    """Shares failed at each failure of a life test that withdraws survivors at random."""
    running, seen = rng.random((DRAWS, len(removed) + sum(removed))), []
    for leaving in removed:
        running = np.sort(running, axis=1)
        seen.append(running[:, 0])
        running = rng.permuted(running[:, 1:], axis=1)[:, leaving:]
    return np.column_stack(seen)


def upper_records(rng, count, k):
    """Keeps the k largest shares. The next to enter them is uniform above the least."""
    leaders, seen = rng.random((DRAWS, k)), []
    for _ in range(count):
        leaders.sort(axis=1)
        seen.append(leaders[:, 0].copy())
        leaders[:, 0] = rng.uniform(leaders[:, 0], 1)
    return np.column_stack(seen)


def current_records(rng, number):
    low = high = rng.random(DRAWS)
    for _ in range(number):
        outside = rng.uniform(high, 1 + low) % 1
        low, high = np.minimum(low, outside), np.maximum(high, outside)
    return low, high


def share_nearer(first, second, target):
    return np.mean(np.abs(first - target) < np.abs(second - target))
