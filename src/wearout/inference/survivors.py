"""Bounds on the share that survives one age, from counts alone."""

import numpy as np
from scipy.special import betaincinv

from wearout.data.lifetimes import Lifetimes


def binomial_bounds(data: Lifetimes, age: float, tail: float) -> tuple[np.ndarray, np.ndarray]:
    """Clopper-Pearson bounds. A unit whose fate at that age is unknown can only widen them."""
    survived = np.where(data.exact, data.lower > age, data.lower >= age)
    failed = data.upper <= age
    # Units that entered late were picked for having lasted, so their survival is no evidence.
    sure_survivors = data.total(survived & (data.entry == 0))
    possible_failures = data.total(~survived & ~data.suspended)
    sure_failures = data.total(failed)
    lower = betaincinv(np.maximum(sure_survivors, 1), possible_failures + 1, tail)
    upper = betaincinv(data.units - sure_failures + 1, np.maximum(sure_failures, 1), 1 - tail)
    return np.where(sure_survivors > 0, lower, 0.0), np.where(sure_failures > 0, upper, 1.0)
