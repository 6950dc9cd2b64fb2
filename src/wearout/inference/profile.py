"""Likelihood-ratio bounds, plain or corrected for small samples."""

from enum import Enum, auto

import numpy as np
from scipy.special import ndtri

from wearout.estimation.maximum_likelihood import Fits, least_curvature, location_jet
from wearout.inference.quantities import Problems, Quantity, Question, Spread
from wearout.numerics.jets import substitute, swap
from wearout.numerics.newton import maximise
from wearout.numerics.roots import increasing_root

# Two failures need about 1.2. More is a sign of a level likelihood, where the expansion does not hold.
LARGEST_CORRECTION = 1.5


class Correction(Enum):
    """What is done with the modified likelihood root, which approximates the conditional interval."""

    NONE = auto()
    FULL = auto()
    # Under other censoring the conditional interval is too short on one side, so only widening is trusted.
    OUTWARD = auto()


def likelihood_bounds(
    fits: Fits, samples: np.ndarray, question: Question, correction: Correction
) -> np.ndarray:
    """Working-scale bounds in the order of `Problems`."""
    problems = Problems.of(question.quantity, fits, samples)
    profile = _Profile(fits, question.quantity, problems)
    # The correction is 0 / 0 at the estimate itself.
    target = max(-ndtri(question.tail), 0.02)
    least = {
        Correction.NONE: 0.0,
        Correction.OUTWARD: 0.0,
        Correction.FULL: -min(LARGEST_CORRECTION, target / 2),
    }
    most = 0.0 if correction is Correction.NONE else LARGEST_CORRECTION

    def excess(distance: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, None]:
        root, adjustment = profile.signed_root(distance, which)
        return root - np.clip(np.nan_to_num(adjustment, nan=most), least[correction], most) - target, None

    room = np.where(
        problems.side > 0, problems.highest - problems.estimate, problems.estimate - problems.lowest
    )
    # A short first step keeps the search on the ridge when the standard error is no guide.
    first = target * problems.se / np.maximum(1, 2 * np.sqrt(fits.covariance[problems.sample, 1, 1]))
    first = np.where(room > 0, first, np.nan)
    distance = increasing_root(
        excess, first, scale=first / target, tolerance=1e-6, lowest=first * 1e-6, highest=room
    )
    distance = np.where(room <= 0, np.inf, np.maximum(distance, 0))
    return problems.estimate + problems.side * distance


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
        flat = 1e-3 * least_curvature(self.fits.data)[self.problems.sample[which]]
        best = maximise(objective, start[:, None], least_curvature=flat)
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
