"""The likelihood of a family whose spread is its location: a curve in one variable."""

import numpy as np

from wearout.estimation.likelihood import Likelihood
from wearout.numerics.jets import jet
from wearout.numerics.newton import Maxima, maximise

# Under censoring the curve need not be concave, so it is scanned at this many locations.
SCANNED = 24


def tied_jet(likelihood: Likelihood, samples: np.ndarray, location: np.ndarray) -> np.ndarray:
    """The log-likelihood's jet, with the spread's derivatives folded into the location's."""
    value, by_location, by_spread, second, mixed, spread_second = likelihood.jet(samples, location, location)
    return jet(value, by_location + by_spread, 0, second + 2 * mixed + spread_second, 0, 0)


def scan(likelihood: Likelihood, samples: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each sample, a row of likely locations, and a row of log-likelihoods."""
    data = likelihood.data
    # No gamma law in the mixture has a higher hazard than the exponential, nor a mean above shape / rate.
    highest = np.log(data.total(data.last_seen) / data.failures)[samples] + 1
    lowest = likelihood.centre[samples] - np.log(len(likelihood.family.coefficients)) - 1
    locations = np.linspace(lowest, highest, SCANNED, axis=1)
    values = likelihood.value(samples.repeat(SCANNED), locations.ravel(), locations.ravel())
    return locations, np.nan_to_num(values, nan=-np.inf, neginf=-np.inf).reshape(locations.shape)


def climb_tied(
    likelihood: Likelihood, samples: np.ndarray, least_curvature: np.ndarray
) -> tuple[Maxima, np.ndarray]:
    """The highest maxima, and in rows their location, spread and log-likelihood jet."""
    locations, values = scan(likelihood, samples)
    around = np.pad(values, ((0, 0), (1, 1)), constant_values=-np.inf)
    owner, column = np.nonzero((values >= around[:, :-2]) & (values >= around[:, 2:]))
    found = np.full((8, len(owner)), np.nan)

    def objective(point: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        location = point[:, 0].copy()
        loglik = tied_jet(likelihood, samples[owner[which]], location)
        found[:, which] = location, location, *loglik
        return loglik[0], loglik[1][:, None], loglik[3][:, None, None]

    peaks = maximise(objective, locations[owner, column, None], least_curvature=least_curvature[owner])
    order = np.lexsort((-peaks.value, owner))
    best = order[np.diff(owner[order], prepend=-1) > 0]
    return Maxima(peaks.point[best], peaks.value[best], peaks.verified[best], peaks.level[best]), found[
        :, best
    ]
