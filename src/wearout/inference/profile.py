"""Likelihood-ratio bounds, plain or corrected for small samples."""

from enum import Enum, auto

import numpy as np
from scipy.special import ndtri

from wearout.estimation.maximum_likelihood import Fits, is_concave, least_curvature, location_jet
from wearout.inference.quantities import MeanLife, Problems, Quantity, Question, Spread
from wearout.numerics.jets import substitute, swap
from wearout.numerics.newton import maximise
from wearout.numerics.roots import increasing_root

# The correction falls as the root of the failures. More than this over that root is a sign of a level
# likelihood, where the expansion does not hold.
LARGEST_CORRECTION = 2.2
# Over the root of the failures. Chosen by simulating units that are inspected once.
MARGIN = 0.8
# A spread with a standard error below this leaves no room for a second ridge.
SURE_SPREAD = 0.15
WIDER_SPREAD = 4.0


class Correction(Enum):
    """What is done with the modified likelihood root, which approximates the conditional interval."""

    NONE = auto()
    FULL = auto()
    # Under other censoring the conditional interval is too short on one side, so only widening is trusted.
    OUTWARD = auto()
    # Where the conditional interval does not exist, a plain margin stands in for the correction.
    MARGIN = auto()


def likelihood_bounds(
    fits: Fits, samples: np.ndarray, question: Question, correction: Correction
) -> np.ndarray:
    """Working-scale bounds in the order of `Problems`."""
    quantity = question.quantity
    problems = Problems.of(quantity, fits, samples)
    profile = _Profile(fits, quantity, problems)
    # The correction is 0 / 0 at the estimate itself.
    target = max(-ndtri(question.tail), 0.02)
    least, most = adjustment_limits(correction, fits.data.failures[problems.sample], target)
    furthest_inside = np.zeros(len(problems.sample))

    def excess(distance: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, None]:
        root, adjustment = profile.signed_root(distance, which)
        value = root - np.maximum(np.fmin(adjustment, most[which]), least[which]) - target
        furthest_inside[which] = np.maximum(furthest_inside[which], distance * (value < 0))
        return value, None

    room = problems.side * (
        np.where(problems.side > 0, problems.highest, problems.lowest) - problems.estimate
    )
    # A short first step keeps the search on the ridge when the standard error is no guide.
    spread_se = np.sqrt(fits.covariance[problems.sample, 1, 1])
    stride = problems.se / np.maximum(1, 2 * spread_se)

    def search(start: np.ndarray, nearest: np.ndarray) -> np.ndarray:
        found = increasing_root(excess, start, scale=stride, tolerance=1e-6, lowest=nearest, highest=room)
        # Where rounding ends the search far out and still inside, only an infinite bound is safe.
        return np.where(np.isnan(found) & (furthest_inside > np.maximum(start, stride)), np.inf, found)

    distance = search(np.where(room > 0, target * stride, np.nan), 1e-6 * stride)
    # A first step can land where the ridge cannot be found. A shorter one then leads out along it.
    distance = np.fmin(
        distance, search(np.where(np.isnan(distance) & (room > 0), stride / 20, np.nan), 1e-6 * stride)
    )
    distance = np.where(room <= 0, np.inf, np.maximum(distance, 0))

    # Unless the problem is concave, a second ridge at a much wider spread may reach further.
    concave = is_concave(fits.family, fits.data)[problems.sample] & (not isinstance(quantity, MeanLife))
    doubtful = ~concave & (spread_se > SURE_SPREAD) & np.isfinite(distance)
    if doubtful.any():
        start = np.where(doubtful, distance, np.nan)
        if isinstance(quantity, Spread):
            start = np.where(problems.side > 0, start + WIDER_SPREAD, np.nan)
        else:
            profile.restart(fits.spread[problems.sample] + WIDER_SPREAD)
        further = search(start, start)
        distance = np.where(further > distance + 1e-4 * stride, further, distance)
    return problems.estimate + problems.side * distance


def adjustment_limits(
    correction: Correction, failures: np.ndarray, target: float
) -> tuple[np.ndarray, np.ndarray]:
    """The least and the most that may be taken off the likelihood root."""
    none, largest = np.zeros(len(failures)), LARGEST_CORRECTION / np.sqrt(failures)
    return {
        Correction.NONE: (none, none),
        Correction.FULL: (-np.minimum(largest, target / 2), largest),
        Correction.OUTWARD: (none, largest),
        Correction.MARGIN: (MARGIN / np.sqrt(failures),) * 2,
    }[correction]


class _Profile:
    """The likelihood, maximised over the other parameter as a quantity moves away from its estimate."""

    def __init__(self, fits: Fits, quantity: Quantity, problems: Problems) -> None:
        self.fits, self.quantity, self.problems = fits, quantity, problems
        sample = problems.sample
        self.peak = (fits.loglik - fits.likelihood.time_scale_term)[sample]
        covariance = fits.covariance[sample]
        self.volume = covariance[:, 0, 0]
        if fits.family.has_spread:
            self.volume = self.volume * covariance[:, 1, 1] - covariance[:, 0, 1] ** 2

        # The last point found on each ridge, and the ridge's direction there.
        self.working, self.nuisance = problems.estimate.copy(), fits.spread[sample]
        if isinstance(quantity, Spread):
            self.nuisance = fits.family.score(
                fits.likelihood.centre[sample] - fits.location[sample], self.nuisance
            )
        loglik = self._jet(self.working, self.nuisance, np.arange(len(sample)))[0]
        self.direction = np.nan_to_num(-loglik[4] / loglik[5])

    def restart(self, nuisance: np.ndarray) -> None:
        self.nuisance, self.direction = nuisance, np.zeros_like(nuisance)

    def signed_root(self, distance: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The likelihood root, and what DiCiccio and Martin (1991) take off it under a flat prior."""
        working = self.problems.estimate[which] + self.problems.side[which] * distance
        if self.fits.family.has_spread:
            loglik, jacobian = self._ridge(working, which)
            nuisance_information = -loglik[5]
        else:
            loglik, jacobian = self._jet(working, self.nuisance[which], which)
            nuisance_information = np.ones(len(which))
        root = np.sqrt(2 * np.maximum(self.peak[which] - loglik[0], 0))
        standardised_score = np.abs(loglik[1] / jacobian) * np.sqrt(nuisance_information * self.volume[which])
        return root, np.log(root / standardised_score) / root

    def _ridge(self, working: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        loglik, jacobian = np.empty((6, len(which))), np.empty(len(which))

        def objective(nuisance: np.ndarray, among: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
            found, jacobian[among] = self._jet(working[among], nuisance[:, 0].copy(), which[among])
            loglik[:, among] = found
            return found[0], found[2][:, None], found[5][:, None, None]

        start = self.nuisance[which] + np.clip(self.direction[which] * (working - self.working[which]), -1, 1)
        flat = least_curvature(self.fits.data)[self.problems.sample[which]]
        best = maximise(objective, start[:, None], least_curvature=flat, most_steps=30)
        loglik[:, ~(best.verified | best.level)] = np.nan
        # On a level stretch the nuisance value is arbitrary, and would be a poor start for the next point.
        on_ridge = which[best.verified]
        self.working[on_ridge], self.nuisance[on_ridge] = working[best.verified], best.point[best.verified, 0]
        self.direction[on_ridge] = (-loglik[4] / loglik[5])[best.verified]
        return loglik, jacobian

    def _jet(
        self, working: np.ndarray, nuisance: np.ndarray, which: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The log-likelihood in (working, nuisance), and the Jacobian of (location, spread) in them."""
        likelihood, sample = self.fits.likelihood, self.problems.sample[which]
        if isinstance(self.quantity, Spread):
            location = location_jet(self.fits.family, likelihood.centre[sample], nuisance, working)
            return swap(substitute(likelihood.jet(sample, location[0], working), location)), location[1]
        location = self.quantity.location_jet(working, nuisance, self.problems.at[which])
        return substitute(likelihood.jet(sample, location[0], nuisance), location), location[1]
