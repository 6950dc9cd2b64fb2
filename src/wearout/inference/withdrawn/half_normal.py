"""The half-normal's own predictors (Sert et al. 2024). Here z is an age over sigma."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearout.estimation.half_normal import cumulative_hazard, hazard
from wearout.estimation.maximum_likelihood import Fits, least_curvature
from wearout.inference.withdrawn.unit import Laws, Unit, median_and_bounds, plug_in
from wearout.numerics.jets import gradient_and_hessian, jet, substitute
from wearout.numerics.newton import maximise


@dataclass(frozen=True)
class JointEstimate:
    """The life and the sigma that maximise the predictive likelihood together."""

    life: np.ndarray
    # NaN for the first to fail, whose likeliest life ends at the withdrawal itself.
    se: np.ndarray
    sigma: np.ndarray

    def wald(self, confidence: float) -> np.ndarray:
        """Columns of prediction, lower and upper bound."""
        reach = special.ndtri(median_and_bounds(confidence)[2]) * self.se
        return np.column_stack([self.life, self.life - reach, self.life + reach])


@np.errstate(all="ignore")
def joint_estimate(fits: Fits, unit: Unit) -> JointEstimate:
    """The search runs in the logarithms of the z left to the unit, and of sigma."""
    age, is_first = unit.withdrawal.age, unit.rank == 1
    free = slice(1, 2) if is_first else slice(0, 2)

    def objective(point: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        location = point[:, -1].copy()
        left = np.zeros(len(which)) if is_first else np.exp(point[:, 0])
        start = age[which] * np.exp(-location)
        own = _log_density_jet(start + left, start, unit.rank, unit.remaining[which])
        own = substitute(own, jet(start + left, left, -start, left, 0, start))
        loglik, slope, _, curvature, _, _ = fits.likelihood.jet(which, location, np.zeros(len(which)))
        total = own + jet(loglik - location, 0, slope - 1, 0, 0, curvature)
        gradient, hessian = gradient_and_hessian(total)
        return total[0], gradient[:, free], hessian[:, free, free]

    guess = plug_in(Laws(fits.family, fits.location, fits.spread), unit, 0.5)[:, 0]
    start = np.column_stack([np.log(guess - age) - fits.location, fits.location])
    best = maximise(objective, start[:, free], least_curvature=least_curvature(fits.data))
    point = np.where(best.verified[:, None], best.point, np.nan)
    sigma = np.exp(point[:, -1])
    if is_first:
        return JointEstimate(np.where(best.verified, age, np.nan), np.full(len(age), np.nan), sigma)
    (by_left, mixed), (_, by_sigma) = -objective(best.point, np.arange(len(age)))[2].transpose(1, 2, 0)
    log_variance = (by_left + by_sigma - 2 * mixed) / (by_left * by_sigma - mixed**2)
    life_left = np.exp(point.sum(axis=1))
    return JointEstimate(age + life_left, life_left * np.sqrt(log_variance), sigma)


def _log_density_jet(end: np.ndarray, start: np.ndarray, rank: int, remaining: np.ndarray) -> np.ndarray:
    """The log density of the unit's z at `end`, less a constant, in (end, log sigma)."""
    (rate, slope), (start_rate, start_slope) = hazard(end), hazard(start)
    rise = cumulative_hazard(end) - cumulative_hazard(start)
    by_sigma = start * start_rate
    rise_jet = jet(rise, rate, by_sigma, slope, 0, -by_sigma - start**2 * start_slope)
    result = jet(np.log(rate), rate - end, 0, slope - 1, 0, 0) - remaining * rise_jet
    if rank == 1:
        return result
    odds = 1 / np.expm1(rise)
    earlier_failures = jet(np.log(-np.expm1(-rise)), odds, 0, -odds * (1 + odds), 0, 0)
    return result + (rank - 1) * substitute(earlier_failures, rise_jet)


@np.errstate(all="ignore")
def linearised(laws: Laws, unit: Unit, confidence: float) -> np.ndarray:
    """As `plug_in`, with the cumulative hazard replaced by its tangent at the prediction, which stays."""
    sigma, rises = np.exp(laws.location)[:, None], unit.plug_in_rises(confidence)
    life = laws.age_after(unit.withdrawal.age, rises[:, :1])
    return life + sigma * (rises - rises[:, :1]) / hazard(life / sigma)[0]
