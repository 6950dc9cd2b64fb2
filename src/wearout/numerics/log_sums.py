"""Sums and products of positive terms that are held as logarithms."""

import numpy as np


@np.errstate(divide="ignore", invalid="ignore")
def log_sum(terms: np.ndarray, axis: int = 0) -> np.ndarray:
    """As SciPy's `logsumexp`, whose overhead is most of the cost of a small batch."""
    peak = terms.max(axis=axis, keepdims=True)
    peak = np.where(np.isfinite(peak), peak, 0)
    return np.log(np.exp(terms - peak).sum(axis=axis)) + peak.squeeze(axis)


def log_product(long: np.ndarray, short: np.ndarray) -> np.ndarray:
    """The product of two polynomials, whose coefficients run along the first axis."""
    terms = np.full((len(short), len(long) + len(short) - 1, *long.shape[1:]), -np.inf)
    for power, coefficient in enumerate(short):
        terms[power, power : power + len(long)] = long + coefficient
    return log_sum(terms)
