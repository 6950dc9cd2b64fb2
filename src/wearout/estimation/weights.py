"""Maximum likelihood for the powers of the four-parameter weight, with the baseline taken as known."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from wearout.distributions.weighted import grid, weight_kernel, weight_terms
from wearout.numerics.newton import maximise

# Within these limits the grid holds the whole law, and resolves its peak.
_LEAST_DECAY, _LARGEST_POWER = 0.04, 1e4
_NODES = 1025
_BARRIERS = (0.1, 1e-3, 0.0)


@dataclass(frozen=True)
class WeightFits:
    """A row (alpha, beta, gamma, delta) for each sample. NaN where the likelihood has no positive maximum."""

    weights: np.ndarray
    se: np.ndarray


@np.errstate(all="ignore")
def fit_weights(
    mean_terms: np.ndarray, sizes: np.ndarray, given: Sequence[float], free: Sequence[int]
) -> WeightFits:
    """`mean_terms` has each sample's means of `weight_terms`, which are all that the likelihood needs."""
    free = list(free)

    def with_free(powers: np.ndarray) -> np.ndarray:
        weights = np.tile(np.asarray(given, dtype=float), (len(powers), 1))
        weights[:, free] = powers
        return weights

    def objective(
        barrier: float, point: np.ndarray, which: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        weights, seen = with_free(point), mean_terms[which]
        log_constant, mean, covariance = _moments(weights, free)
        value = ((weights - 1) * seen).sum(axis=1) - log_constant + barrier * np.log(point).sum(axis=1)
        gradient = seen[:, free] - mean + barrier / point
        hessian = -covariance - barrier * np.eye(len(free)) / point[:, None] ** 2
        decay = (weights[:, [0, 1]] + weights[:, [3, 2]]).min(axis=1) - 1
        is_held = (decay > _LEAST_DECAY) & (weights.max(axis=1) < _LARGEST_POWER)
        return np.where(is_held, value, np.nan), gradient, hessian

    # The likelihood is concave, but a straight climb can jam against zero. A fading barrier holds it off.
    powers = np.full((len(sizes), len(free)), 2.0)
    for barrier in _BARRIERS:
        best = maximise(partial(objective, barrier), powers, least_curvature=1e-14)
        powers = best.point
    weights, se = np.full((2, len(sizes), 4), np.nan)
    found = np.flatnonzero(best.verified)
    weights[found] = with_free(powers[found])
    information = _moments(weights[found], free)[2] * sizes[found, None, None]
    se[found[:, None], free] = np.sqrt(np.diagonal(np.linalg.inv(information), axis1=1, axis2=2))
    return WeightFits(weights, se)


def _moments(weights: np.ndarray, free: list[int]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """ln M and its derivatives in the free powers, which are the mean and covariance of their terms."""
    _, steps, odds, log_mass = grid(weight_kernel(weights), len(weights), _NODES)
    peak = log_mass.max(axis=1)
    mass = np.exp(log_mass - peak[:, None])
    total = mass.sum(axis=1)
    shares = (mass / total[:, None])[:, None]
    terms = np.stack(weight_terms(odds), axis=1)[:, free]
    mean = (terms * shares).sum(axis=2)
    centred = terms - mean[:, :, None]
    covariance = np.einsum("lin,ljn->lij", centred * shares, centred)
    return peak + np.log(total * (steps[1] - steps[0])), mean, covariance
