"""Invented progressive Type II tests, run unit by unit, and how often predictions of them miss."""

import numpy as np
import pandas as pd

import wearout
from wearout.distributions import family_named

TRUTHS = {
    "half_normal": {"sigma": 100.0},
    "exponential": {"rate": 0.01},
    "weibull": {"shape": 2.0, "scale": 1000.0},
    "lognormal": {"mu": 7.0, "sigma": 0.8},
    "gamma": {"shape": 3.0, "scale": 300.0},
    "birnbaum_saunders": {"shape": 0.5, "scale": 1000.0},
    "inverse_gaussian": {"mu": 1000.0, "shape": 4000.0},
    "lindley": {"rate": 0.5},
}
# The units removed at each stage, and the stage and rank of the one to predict.
SCHEMES = {
    "10 removed at each of 20 stages; 9th of stage 10": ((10,) * 20, 10, 9),
    "5 at each of 20 stages; 2nd of stage 5": ((5,) * 20, 5, 2),
    "0, 0, 10; 10th of stage 3": ((0, 0, 10), 3, 10),
}


def run_tests(family, removed, stage, rank, samples, rng):
    """The records of many tests, a group each, and the life that the withdrawn unit really had."""
    truth = family_named(family)(**TRUTHS[family])
    lives, failures = truth.rvs((samples, len(removed) + sum(removed)), random_state=rng), []
    for number, leaving in enumerate(removed, start=1):
        lives = np.sort(lives, axis=1)
        failures.append(lives[:, 0])
        survivors = rng.permuted(lives[:, 1:], axis=1)
        if number == stage:
            actual = np.sort(survivors[:, :leaving], axis=1)[:, rank - 1]
        lives = survivors[:, leaving:]
    records = {
        "test": np.repeat([f"{test:06}" for test in range(samples)], len(removed)),
        "time": np.column_stack(failures).ravel(),
        "removed": np.tile(removed, samples),
    }
    return pd.DataFrame(records), actual


def misses(family, scheme, samples, seed, replicates=1999):
    """For each method, the shares of lives below the 95% bounds and above them, among tests with a fit."""
    removed, stage, rank = scheme
    records, actual = run_tests(family, removed, stage, rank, samples, np.random.default_rng(seed))
    results = wearout.analyse(
        records,
        by="test",
        families=family,
        intervals="wald",
        withdrawn={"stage": stage, "rank": rank},
        replicates=replicates,
        seed=seed,
    )
    fitted = results.loc[results["quantity"] == "loglik", "estimate"].notna().to_numpy()
    predicted = results[(results["quantity"] == f"withdrawn_at_{stage}") & (results["estimator"] == "mle")]
    # A bound that could not be found counts as a miss.
    return {
        method: np.array([~(rows["lower"] <= actual), ~(rows["upper"] >= actual)])[:, fitted].mean(axis=1)
        for method, rows in predicted.groupby("method")
    }
