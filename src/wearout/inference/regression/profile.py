"""The likelihood of a regression, maximised over all else as one quantity moves away from its estimate."""

from dataclasses import dataclass

import numpy as np

from wearout.estimation.regression.fits import Fits, climb, easy_steps, least_curvature, penalised
from wearout.estimation.regression.likelihood import Likelihood, Totals
from wearout.inference.quantities import Quantity, Reliability
from wearout.numerics.jets import jet, substitute
from wearout.numerics.newton import maximise


@dataclass(frozen=True)
class Targets:
    """Sums of `vector` times the parameters of a fit: a coefficient, a contrast or the spread.

    With a `quantity`, the sum is the predictor at some conditions, and the target is that quantity there.
    """

    fit: np.ndarray
    vector: np.ndarray
    at: np.ndarray
    quantity: Quantity | None = None

    @property
    def is_spread(self) -> np.ndarray:
        return self.vector[:, -1] != 0

    def take(self, rows: np.ndarray) -> "Targets":
        return Targets(self.fit[rows], self.vector[rows], self.at[rows], self.quantity)

    @np.errstate(all="ignore")
    def estimate(self, fits: Fits) -> np.ndarray:
        total, spread = (self.vector * fits.parameters[self.fit]).sum(axis=1), fits.spread[self.fit]
        if self.quantity is None:
            return total
        family, location = fits.model.family, fits.model.location(total, spread, fits.reference[self.fit])
        if isinstance(self.quantity, Reliability):
            # These families have a score in closed form, so a far one need not be cut short.
            return -family.score(family.to_axis(self.at) - location, spread)
        return self.quantity.working(location, spread, self.at)

    @np.errstate(all="ignore")
    def se(self, fits: Fits) -> np.ndarray:
        _, by_working, by_spread, *_ = self.total_jet(fits, self.estimate(fits), fits.spread[self.fit])
        gradient = self.vector.copy()
        gradient[:, -1] -= by_spread
        response = (fits.covariance[self.fit] @ gradient[:, :, None])[:, :, 0]
        return np.sqrt((response * gradient).sum(axis=1)) / by_working

    def total_jet(self, fits: Fits, working: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """The sum that gives the target this value, with its derivatives in (working, spread)."""
        if self.quantity is None:
            return jet(working, 1, 0, 0, 0, 0)
        location = self.quantity.location_jet(working, spread, self.at)
        return substitute(fits.model.predictor_jet(location[0], spread, fits.reference[self.fit]), location)


class _Tilted(Likelihood):
    """The log-likelihood plus `tilt` times the spread."""

    def __init__(self, likelihood: Likelihood, tilt: np.ndarray) -> None:
        self.model, self.cases, self._plain, self.tilt = likelihood.model, likelihood.cases, likelihood, tilt

    def totals(self, parameters: np.ndarray, samples: np.ndarray) -> Totals:
        value, gradient, hessian = self._plain.totals(parameters, samples)
        gradient[:, -1] += self.tilt[samples]
        return value + self.tilt[samples] * parameters[:, -1], gradient, hessian

    def information(self, parameters: np.ndarray, samples: np.ndarray, hessian: np.ndarray) -> np.ndarray:
        return -hessian


def tilted(fits: Fits) -> Fits:
    """The fits to expand about, when the coefficients are to be integrated out.

    Each slope brings a factor of the width to that integral. Left to the correction, these factors make it
    too large to be accurate in a test with few failures to spare. Here they go into the likelihood instead.
    """
    tilt = np.zeros(len(fits.cases))
    tilt[fits.samples] = fits.size - 2
    return climb(_Tilted(fits.likelihood, tilt), fits.samples, fits.penalty, fits.parameters, most_steps=50)


class Profile:
    """It works in axes of which the first moves the target's sum, and the others leave it be."""

    def __init__(self, fits: Fits, targets: Targets) -> None:
        self.fits, self.targets = fits, targets
        self.samples, self.penalty = fits.samples[targets.fit], fits.penalty[targets.fit]
        self.peak = fits.penalised_loglik[targets.fit]
        self.axes = _axes(targets.vector, easy_steps(fits.cases, self.samples, self.penalty))
        self.log_volume = -np.linalg.slogdet(self.axes.mT @ fits.curvature[targets.fit] @ self.axes)[1]

        # The last point found on each ridge, and the ridge's direction there.
        self.working = targets.estimate(fits)
        self.nuisance = np.linalg.solve(self.axes, fits.parameters[targets.fit, :, None])[:, 1:, 0]
        rows = np.arange(len(self.working))
        at_peak = (fits.loglik, fits.gradient, fits.hessian)
        totals = (at_peak[0][targets.fit], at_peak[1][targets.fit], at_peak[2][targets.fit])
        self.direction = _direction(self._evaluate(self.working, self.nuisance, rows, totals)[0][2])

    def signed_root(self, working: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The likelihood root, and what DiCiccio and Martin (1991) take off it under a flat prior."""
        size = self.axes.shape[1]
        slope, hessians = np.empty(len(which)), np.empty((len(which), size, size))

        def objective(nuisance: np.ndarray, among: np.ndarray) -> Totals:
            (value, gradient, hessian), stretch = self._evaluate(working[among], nuisance, which[among])
            slope[among], hessians[among] = gradient[:, 0] / stretch, hessian
            return value, gradient[:, 1:], hessian[:, 1:, 1:]

        move = self.direction[which] * (working - self.working[which])[:, None]
        start = self.nuisance[which] + move / np.maximum(1, np.abs(move[:, -1:]))
        flat = least_curvature(self.fits.cases, self.samples[which])
        best = maximise(objective, start, least_curvature=flat, most_steps=40)
        # On a level stretch the nuisance values are arbitrary, and would be a poor start for the next point.
        found, on_ridge = best.verified, which[best.verified]
        self.working[on_ridge], self.nuisance[on_ridge] = working[found], best.point[found]
        self.direction[on_ridge] = _direction(hessians[found])

        drop = np.where(found | best.level, self.peak[which] - best.value, np.nan)
        root, log_information = np.sqrt(2 * np.maximum(drop, 0)), np.full(len(which), np.nan)
        log_information[found] = np.linalg.slogdet(-hessians[found, 1:, 1:])[1]
        log_factor = (log_information + self.log_volume[which]) / 2
        if isinstance(likelihood := self.fits.likelihood, _Tilted):
            spread = np.where(self.targets.is_spread[which], working, best.point[:, -1])
            log_factor += likelihood.tilt[self.samples[which]] * (
                spread - self.fits.spread[self.targets.fit[which]]
            )
        standardised_score = np.abs(slope) * np.exp(log_factor)
        return root, np.log(root / standardised_score) / root

    def _evaluate(
        self, working: np.ndarray, nuisance: np.ndarray, which: np.ndarray, totals: Totals | None = None
    ) -> tuple[Totals, np.ndarray]:
        """The penalised log-likelihood in (working, nuisance), and the slope of the sum in `working`."""
        total = self.targets.take(which).total_jet(self.fits, working, nuisance[:, -1].copy())
        axes = self.axes[which]
        parameters = (axes @ np.column_stack([total[0], nuisance])[:, :, None])[:, :, 0]
        totals = totals or self.fits.likelihood.totals(parameters, self.samples[which])
        value, gradient, hessian = penalised(totals, self.penalty[which], parameters)

        along = axes[:, :, 0].copy()
        axes[:, :, 0] *= total[1, :, None]
        axes[:, :, -1] += along * total[2, :, None]
        turned = axes.mT @ hessian @ axes
        turned[:, [0, 0, -1, -1], [0, -1, 0, -1]] += (total[[3, 4, 4, 5]] * (gradient * along).sum(axis=1)).T
        return (value, (gradient[:, None, :] @ axes)[:, 0], turned), total[1]


def _axes(vector: np.ndarray, step: np.ndarray) -> np.ndarray:
    """Householder's reflection, which leaves the spread as the last axis unless it is the target."""
    length = np.linalg.norm(vector * step, axis=1, keepdims=True)
    unit = vector * step / length
    mirror = unit.copy()
    mirror[:, 0] += np.where(unit[:, 0] < 0, -1, 1)
    mirror /= np.linalg.norm(mirror, axis=1, keepdims=True)
    axes = np.eye(vector.shape[1]) - 2 * mirror[:, :, None] * mirror[:, None, :]
    axes[:, :, 0] = unit / length
    return axes * step[:, :, None]


def _direction(hessian: np.ndarray) -> np.ndarray:
    return -np.linalg.solve(hessian[:, 1:, 1:], hessian[:, 1:, :1])[:, :, 0]
