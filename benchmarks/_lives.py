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


def misses(lower: np.ndarray, upper: np.ndarray, truth: float) -> str:
    """How often the truth lay below the interval and above it, and how often a bound was not found."""
    lost = np.isnan(lower) | np.isnan(upper)
    text = f"{(lower > truth).mean():.1%} / {(upper < truth).mean():.1%}"
    return text + (f" ({lost.mean():.1%} not found)" if lost.any() else "")
