"""Exact prediction for a family with only a scale.

The unit's distribution is averaged over the logarithm of the scale, with the likelihood as the weight.
"""

import numpy as np
from scipy import special

from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.withdrawn.unit import Laws, Unit, median_and_bounds
from wearout.numerics import segments
from wearout.numerics.roots import increasing_root

# Weights below exp(-this) of the peak are left out.
NEGLIGIBLE = 20.0
MOST_NODES = 2**15
NODES_AT_ONCE = 2**18


@np.errstate(all="ignore")
def mixture(fits: Fits, unit: Unit, confidence: float) -> np.ndarray:
    """Columns of median, lower and upper bound, for samples that all have a fit and the unit."""
    se = np.sqrt(fits.covariance[:, 0, 0])
    # With m failures, the likelihood of a large scale falls only as exp(-m * location).
    below, above = 7 * se, 5 * se + NEGLIGIBLE / fits.data.failures
    # The grid must resolve both the likelihood and the unit's own scatter, small in a large withdrawal.
    rises = unit.rise_at(special.ndtr([-1, 1]))
    scatter = np.log(rises[:, 1] / rises[:, 0]) / 2
    spacing = np.minimum(se, scatter / 2) / 2
    nodes = np.minimum(2 ** np.ceil(np.log2((below + above) / spacing)), MOST_NODES).astype(int)

    ages = np.empty((len(se), 3))
    for count in np.unique(nodes):
        alike = np.flatnonzero(nodes == count)
        for block in segments.blocks(nodes[alike], NODES_AT_ONCE):
            samples = alike[block]
            grid = (below + above)[samples, None] * np.linspace(0, 1, count) - below[samples, None]
            ages[samples] = _quantiles(
                fits.take(samples), unit.take(samples), grid, np.hypot(se, scatter)[samples], confidence
            )
    return ages


def _quantiles(fits: Fits, unit: Unit, grid: np.ndarray, width: np.ndarray, confidence: float) -> np.ndarray:
    """`grid` has a row of shifts from each fitted location, and `width` is about that of log(life left)."""
    count, nodes = grid.shape
    location, age = fits.location[:, None] + grid, unit.withdrawal.age
    loglik = fits.likelihood.value(np.arange(count).repeat(nodes), location.ravel(), np.zeros(grid.size))
    weight = special.softmax(loglik.reshape(grid.shape), axis=1)
    log_survival = fits.family.standard.log_survival
    at_withdrawal = log_survival(np.log(age)[:, None] - location)

    sample, chances = np.arange(count).repeat(3), median_and_bounds(confidence)
    target = np.tile(special.ndtri(chances), count)

    def excess(log_left: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, None]:
        own = sample[which]
        at_failure = log_survival(np.log(age[own] + np.exp(log_left))[:, None] - location[own])
        rise = np.maximum(at_withdrawal[own] - at_failure, 0)
        chance = (weight[own] * unit.take(own).chance_of(rise)).sum(axis=1)
        return special.ndtri(np.clip(chance, 1e-12, 1 - 1e-12)) - target[which], None

    at_fit = Laws(fits.family, fits.location, fits.spread).age_after(age, unit.rise_at(chances))
    start = np.log(np.maximum(at_fit.ravel() - age[sample], np.spacing(age[sample])))
    log_left = increasing_root(excess, start, scale=width[sample], tolerance=1e-7)
    return age[:, None] + np.exp(log_left).reshape(count, 3)
