"""Fractional accumulation of a series, and the differences that undo it.

Periods run down the first axis. `order` broadcasts against the other axes.
"""

import numpy as np


def conformable_sum(values: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Divide period k by k^(q - order), then take q running totals, where q is the order rounded up."""
    whole = np.ceil(order)
    totals = values / _periods(values) ** (whole - order)
    for done in range(int(whole.max())):
        totals = np.where(done < whole, _running_total(totals), totals)
    return totals


def conformable_difference(totals: np.ndarray, order: np.ndarray) -> np.ndarray:
    """The exact inverse. Counting zeros before the start settles the first periods for orders above 1."""
    whole = np.ceil(order)
    for done in range(int(whole.max())):
        totals = np.where(done < whole, np.diff(totals, axis=0, prepend=0), totals)
    return totals * _periods(totals) ** (whole - order)


def binomial_sum(values: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Convolve with the coefficients of (1 - z)^-order."""
    weight = np.ones_like(order, dtype=float)
    totals = values * weight
    for lag in range(1, len(values)):
        weight = weight * (order + lag - 1) / lag
        totals[lag:] += weight * values[:-lag]
    return totals


def binomial_difference(totals: np.ndarray, order: np.ndarray) -> np.ndarray:
    return binomial_sum(totals, -order)


def _periods(values: np.ndarray) -> np.ndarray:
    return np.arange(1.0, len(values) + 1).reshape(-1, *[1] * (values.ndim - 1))


def _running_total(values: np.ndarray) -> np.ndarray:
    # Down a short first axis, this is several times faster than cumsum.
    totals = values.copy()
    for period in range(1, len(values)):
        totals[period] += totals[period - 1]
    return totals
