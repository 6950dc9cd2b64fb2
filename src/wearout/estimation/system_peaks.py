"""Maximum likelihood for systems, whose likelihood can have several peaks."""

from functools import lru_cache
from itertools import product

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family
from wearout.estimation.maximum_likelihood import Fits, least_curvature, location_jet, maximum_likelihood
from wearout.numerics.jets import gradient_and_hessian, substitute
from wearout.numerics.newton import maximise

# The other searches begin with the centre of the failures at these reliabilities, and this much narrower.
_RELIABILITIES = (0.95, 0.75, 0.5, 0.25, 0.05)
_NARROWER = (0.0, 1.0)


@np.errstate(all="ignore")
def highest_peak(system: Family, data: Lifetimes) -> Fits:
    """A system that fails either early or late has two humps, and a small sample may fit under either."""
    fits = maximum_likelihood(system, data)
    samples, likelihood = np.flatnonzero(fits.exists), fits.likelihood
    if _is_log_concave(system) or not len(samples):
        return fits
    centre = likelihood.centre[samples]

    def objective(point: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        score, spread = point.T.copy()
        location = location_jet(system, centre[which], score, spread)
        loglik = likelihood.jet(samples[which], location[0], spread)
        return loglik[0], *gradient_and_hessian(substitute(loglik, location))

    location, spread, covariance, loglik = (
        column.copy() for column in (fits.location, fits.spread, fits.covariance, fits.loglik)
    )
    for score, narrower in product(system.standard.score(np.log(_RELIABILITIES)), _NARROWER):
        start = np.column_stack([np.full(len(samples), score), fits.spread[samples] - narrower])
        peaks = maximise(objective, start, least_curvature=least_curvature(data)[samples])
        height = peaks.value + likelihood.time_scale_term[samples]
        wins = peaks.verified & (height > loglik[samples] + 1e-6)
        beaten, found = samples[wins], peaks.point[wins].T.copy()
        location[beaten], spread[beaten] = centre[wins] - system.offset(*found), found[1]
        loglik[beaten] = height[wins]
        _, hessian = gradient_and_hessian(likelihood.jet(beaten, location[beaten], spread[beaten]))
        covariance[beaten] = np.linalg.inv(-hessian)
    return Fits(likelihood, location, spread, covariance, loglik, fits.obstacle)


@lru_cache(maxsize=32)
def _is_log_concave(system: Family) -> bool:
    """If so, a location-scale likelihood has one peak."""
    early, late = system.standard.score(np.array([-1e-9, -20]))
    return bool((system.standard.log_density(np.linspace(early, late, 400))[2] <= 1e-9).all())
