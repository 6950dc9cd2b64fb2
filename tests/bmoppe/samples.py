"""The paper's samples, and small tools for the BMOPPE tests."""

from pathlib import Path

import numpy as np
import pandas as pd

import wearout
from tests.field import FIELD

DATA = Path(__file__).resolve().parents[2] / "data"
RELIEF_A, BEARINGS_A, PIGS_A = (0, 0.1, 1), (0.2, 0.1, 1), (0.01, 0.02, 4)
QUICK = {"goodness_tests": False, "nonparametric": False, "residuals": False}


def sample(name):
    paths = {
        "relief": DATA / "relief_times.csv",
        "bearings": DATA / "ball_bearings.csv",
        "halved": DATA / "ball_bearings.csv",
        "pigs": FIELD / "guinea_pigs.csv",
    }
    return pd.DataFrame({"time": pd.read_csv(paths[name]).iloc[:, 0] / (2 if name == "halved" else 1)})


def family_of(coefficients):
    return wearout.distributions.bmoppe.with_coefficients(coefficients)


def law(coefficients, rate):
    return wearout.distributions.bmoppe(coefficients=coefficients, rate=rate)


def totals(coefficients, rate, units, samples, seed):
    return law(coefficients, rate).rvs((samples, units), random_state=np.random.default_rng(seed)).sum(axis=1)


def life(data, coefficients, **options):
    return wearout.analyse(data, families="bmoppe", coefficients=coefficients, **QUICK | options)


def row(results, quantity, estimator="mle", **wanted):
    for column, value in {"quantity": quantity, "estimator": estimator, **wanted}.items():
        results = results[results[column] == value]
    (found,) = results.itertuples()
    return found


def standard_errors_from(values, truth):
    return abs(np.mean(values) - truth) / (np.std(values) / np.sqrt(len(values)))
