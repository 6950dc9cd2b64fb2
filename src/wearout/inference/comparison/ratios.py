"""Ratios between pairs of groups, with likelihood-ratio bounds whose critical values are simulated."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, chdtri

from wearout.numerics.roots import increasing_root

# Given log ratios and the numbers of their pairs: twice the log-likelihood lost by holding them there.
Deviance = Callable[[np.ndarray, np.ndarray], np.ndarray]

# A bound whose logarithm is this far from the estimate's is no bound.
FARTHEST = 40.0


@dataclass(frozen=True)
class Ratios:
    """For each pair, the first group over the second, and the test that this is 1."""

    estimate: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    statistic: np.ndarray
    p_value: np.ndarray


def inflation(simulated: np.ndarray, level: float) -> float:
    """How far the simulated critical value of a deviance exceeds that of χ²(1).

    Scaling by it decides at `level` as the simulation does. Unlike a count of replicates, it also gives
    the very small p-values that an adjustment for many pairs asks for.
    """
    ordered = np.sort(simulated[~np.isnan(simulated)])
    if not len(ordered):
        return 1.0
    beyond = max(int(level * (len(ordered) + 1) + 1e-9), 1)
    return max(ordered[-beyond] / chdtri(1, beyond / (len(ordered) + 1)), 1.0)


@np.errstate(all="ignore")
def likelihood_ratios(
    deviance: Deviance,
    log_ratio: np.ndarray,
    inflations: np.ndarray,
    level: float,
    *,
    start: np.ndarray,
    error: np.ndarray,
) -> Ratios:
    """`start` is a finite log ratio near the bounds, and `error` about its standard error."""
    count = len(log_ratio)
    statistic = np.where(np.isnan(log_ratio), np.nan, deviance(np.zeros(count), np.arange(count)))
    critical, p_value = inflations * chdtri(1, level), chdtrc(1, statistic / inflations)
    # With no failures in one group, exp(-deviance / 2) is the chance of that, and χ² would be far too bold.
    endless = np.isinf(log_ratio)
    critical = np.where(endless, np.maximum(critical, -2 * np.log(level / 2)), critical)
    p_value = np.where(endless, np.maximum(p_value, 2 * np.exp(-statistic / 2)).clip(max=1), p_value)

    pair, side = np.arange(count).repeat(2), np.tile([-1.0, 1.0], count)
    target = side * np.sqrt(critical[pair])

    def excess(point: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, None]:
        root = np.sign(point - log_ratio[pair[which]]) * np.sqrt(deviance(point, pair[which]))
        return root - target[which], None

    is_open = log_ratio[pair] == side * np.inf
    first = np.where(is_open | np.isnan(log_ratio[pair]), np.nan, start[pair] + target * error[pair])
    limits = {"lowest": start[pair] - FARTHEST, "highest": start[pair] + FARTHEST}
    found = increasing_root(excess, first, scale=error[pair], tolerance=1e-7, **limits)
    bounds = np.exp(np.where(is_open, side * np.inf, found))
    return Ratios(np.exp(log_ratio), bounds[::2], bounds[1::2], statistic, p_value)


@np.errstate(all="ignore")
def ratio_of_bounded(over: np.ndarray, under: np.ndarray) -> np.ndarray:
    """From rows of estimate, lower and upper bound for two independent quantities, those of their ratio.

    The distances to the bounds add in squares on the log scale, which keeps each side's skew (MOVER).
    """
    over, under = np.log(over), np.log(under)
    estimate = over[0] - under[0]
    below = np.hypot(over[0] - over[1], under[2] - under[0])
    above = np.hypot(over[2] - over[0], under[0] - under[1])
    return np.exp([estimate, estimate - below, estimate + above])
