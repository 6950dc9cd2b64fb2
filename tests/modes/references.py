"""Likelihoods and their bounds, worked out directly with SciPy."""

import numpy as np
from scipy import optimize, stats


def row(results, quantity, **wanted):
    for column, value in {"quantity": quantity, **wanted}.items():
        results = results[results[column] == value]
    (found,) = results.itertuples()
    return found


def weibull_sf(time, shape, scale):
    return np.exp(-((np.maximum(time, 0) / scale) ** shape))


def weibull_pdf(time, shape, scale):
    return shape / scale * (np.maximum(time, 0) / scale) ** (shape - 1) * weibull_sf(time, shape, scale)


def climbed(loglik, start):
    with np.errstate(all="ignore"):
        found = optimize.minimize(
            lambda x: np.nan_to_num(-loglik(x), nan=np.inf),
            start,
            method="Nelder-Mead",
            options={"xatol": 1e-7, "fatol": 1e-9, "maxfev": 5000},
        )
    return found.x, -found.fun


def score(confidence, margin=0.0):
    return stats.norm.isf((1 - confidence) / 2) + margin
