"""Simulated lives as a batch of samples."""

import numpy as np

from wearout.data.lifetimes import Lifetimes


def stopped_at(lives: np.ndarray, end: float | np.ndarray = np.inf) -> Lifetimes:
    """A sample for each row of `lives`, with the units still working at `end` suspended there."""
    samples, units = lives.shape
    lower, upper = np.minimum(lives, end).ravel(), np.where(lives < end, lives, np.inf).ravel()
    owner = np.arange(samples).repeat(units)
    return Lifetimes.from_cases(
        owner, samples, lower, upper, np.zeros(lives.size), np.ones(lives.size)
    ).in_order()
