"""Tests with p-values from a formula or from simulation, and Holm's adjustment for making several."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc


@dataclass(frozen=True)
class Significance:
    statistic: float
    p_value: float
    # The simulated samples behind the p-value, and its standard error from them. 0 and NaN for a formula.
    replicates: int = 0
    error: float = np.nan


def by_chi_square(statistic: float, freedom: float) -> Significance:
    return Significance(statistic, chdtrc(freedom, statistic))


def by_simulation(statistic: float, simulated: np.ndarray) -> Significance:
    """Simulated samples without a statistic are left out, since the real one had one."""
    usable = simulated[~np.isnan(simulated)]
    return by_share(statistic, usable >= statistic - 1e-9 * abs(statistic))


def by_share(statistic: float, as_extreme: np.ndarray) -> Significance:
    """The real sample counts as one of the simulated, which holds the size and keeps the p-value above 0."""
    if np.isnan(statistic) or not len(as_extreme):
        return Significance(statistic, np.nan)
    shares = np.append(as_extreme, 1.0)
    return Significance(statistic, shares.mean(), len(as_extreme), shares.std() / np.sqrt(len(as_extreme)))


def rejects(p_value: float, level: float) -> bool:
    """A simulated p-value can equal the level, which 1 - confidence may miss by a rounding error."""
    return bool(p_value <= level * (1 + 1e-9))


def holm(p_values: np.ndarray) -> np.ndarray:
    """Adjusted so that the chance of any false finding is held. Tests that could not be made do not count."""
    order = np.argsort(p_values)[: (~np.isnan(p_values)).sum()]
    adjusted = np.full(len(p_values), np.nan)
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1)).clip(max=1)
    return adjusted
