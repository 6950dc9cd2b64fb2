"""Shortest intervals and two-sided tests for a chi-square product: both cut its density at one height."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from wearout.distributions.chi_square_product import TOLERANCE, ChiSquareProduct
from wearout.numerics.roots import increasing_root

# A point whose partner lies below exp(-FARTHEST) times the mode has nothing to speak of beyond that partner.
FARTHEST = 300.0


@dataclass(frozen=True)
class Region:
    """The central part of each law."""

    low: np.ndarray
    high: np.ndarray
    # The probabilities that it leaves out.
    below: np.ndarray
    above: np.ndarray


def equal_tailed_region(laws: ChiSquareProduct, tail: float) -> Region:
    law, places = laws.distinct()
    tails = np.full(len(law), tail)
    low, high = np.exp(_ends(law, tails, tails))
    return Region(low[places], high[places], tails[places], tails[places])


def equal_height_region(laws: ChiSquareProduct, confidence: float) -> Region:
    """The shortest interval of that probability. It starts at 0 where the density only falls."""
    law, places = laws.distinct()
    outside = 1 - confidence
    peaked = np.flatnonzero(law.order(-1) > 1)
    spread = law.sd_log()
    guesses = _ends(law, *np.full((2, len(law)), outside / 2))

    def height_gap(log_odds: np.ndarray, problems: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        these = peaked[problems]
        below, above = outside * expit(log_odds), outside * expit(-log_odds)
        guesses[:, these] = ends = _ends(law.take(these), below, above, guesses[:, these])
        here = law.take(np.tile(these, 2)).at(ends.ravel())
        low, high = here.log_density.reshape(2, -1) - ends
        low_rise, high_rise = ((here.slope - 1) / np.exp(here.log_density)).reshape(2, -1)
        return low - high, (low_rise - high_rise) * below * above / outside

    log_odds = np.full(len(law), -np.inf)
    log_odds[peaked] = increasing_root(height_gap, -spread[peaked], scale=2.0, tolerance=TOLERANCE)
    below, above = outside * expit(log_odds), outside * expit(-log_odds)
    low, high = np.exp(_ends(law, below, above, np.where(below > 0, guesses, [np.nan * spread, guesses[1]])))
    return Region(np.where(below == 0, 0.0, low)[places], high[places], below[places], above[places])


def modes(laws: ChiSquareProduct) -> np.ndarray:
    law, places = laws.distinct()
    return np.exp(law.log_mode())[places]


def doubled_tail_p_value(law: ChiSquareProduct, observed: np.ndarray) -> np.ndarray:
    here = law.at(np.log(observed))
    return np.minimum(2 * np.exp(np.minimum(here.log_cdf, here.log_sf)), 1)


@np.errstate(all="ignore")
def equal_height_p_value(law: ChiSquareProduct, observed: np.ndarray) -> np.ndarray:
    """The probability of every value whose density is no higher than the observed one's."""
    log_z, log_mode = np.log(observed), np.log(modes(law))
    here = law.at(log_z)
    side = np.where(log_z < log_mode, -1.0, 1.0)
    p_value = np.exp(np.where(side < 0, here.log_cdf, here.log_sf))

    peaked = np.flatnonzero(np.isfinite(log_mode))
    law, mode, across = law.take(peaked), log_mode[peaked], -side[peaked]
    peak = law.at(mode).log_density - mode
    # The root of the fall from the peak is nearly straight in ln z, even beside the mode.
    depth = np.sqrt(2 * np.maximum(peak - (here.log_density - log_z)[peaked], 0))

    def excess_depth(distance: np.ndarray, laws: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        point = mode[laws] + across[laws] * distance
        there = law.take(laws).at(point)
        fall = np.sqrt(2 * np.maximum(peak[laws] - there.log_density + point, 0))
        return fall - depth[laws], across[laws] * (1 - there.slope) / fall

    start = np.abs(log_z[peaked] - mode)
    spread = law.sd_log(-1.0)
    distance = increasing_root(excess_depth, start, scale=spread, tolerance=1e-6, lowest=0, highest=FARTHEST)
    # So close to the mode, the density is symmetric and differences of heights are mere rounding.
    distance = np.where(start < 1e-3 * spread, start, np.clip(distance, 0, FARTHEST))
    there = law.at(mode + across * distance)
    p_value[peaked] += np.exp(np.where(across < 0, there.log_cdf, there.log_sf))
    return np.minimum(p_value, 1)


def _ends(
    law: ChiSquareProduct, below: np.ndarray, above: np.ndarray, start: np.ndarray | None = None
) -> np.ndarray:
    """Both ends' logarithms, solved in one batch."""
    twice = law.take(np.tile(np.arange(len(law)), 2))
    sides = np.repeat([-1.0, 1.0], len(law))
    first = None if start is None else start.ravel()
    return twice.log_quantile(np.concatenate([below, above]), sides, first).reshape(2, -1)
