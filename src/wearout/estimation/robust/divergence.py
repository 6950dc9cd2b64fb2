"""Minimum density power divergence for a batch of samples: estimates that outliers move little.

Each failure counts in proportion to its fitted density to the power `tuning`. At 0 that is maximum
likelihood; towards 1 it is more robust and less precise.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family
from wearout.distributions.system import System
from wearout.estimation.existence import Obstacle
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.robust import targets
from wearout.estimation.robust.divergence_objective import Agreement
from wearout.estimation.robust.power_integral import greatest_tuning
from wearout.numerics import segments

# What the fit is compared with: the lives observed, the components' lives that these imply (for a
# `System` only), or a kernel estimate of their density (on a logarithmic axis only).
Level = Literal["system", "component", "kernel"]

# Shares of the tuning value at which the variance becomes infinite: near it, and well clear of it.
_NEAR, _CLEAR = 0.75, 0.25


class Refusal(IntEnum):
    NONE = 0
    ONE_PARAMETER = 1
    INSPECTIONS = 2
    LATE_ENTRY = 3
    FEW_FAILURES = 4
    DIVERGES = 5
    NOT_FOUND = 6


_REASONS = (
    "",
    "No estimate: minimum divergence is for families with two parameters.",
    "No estimate: minimum divergence needs exact failure times, and some were found at inspections.",
    "No estimate: minimum divergence needs every unit to have been watched from new.",
    "No estimate: minimum divergence needs at least two distinct failure times.",
    "No estimate: the density is so steep near age zero that the divergence's integral diverges. "
    'Lower "tuning".',
    'No estimate: the divergence has no minimum, as can happen with few or tied failures. Lower "tuning".',
)


@dataclass(frozen=True)
class DivergenceFits(Fits):
    """`covariance` is the sandwich: NaN where it is infinite, and at levels other than "system"."""

    refusal: np.ndarray

    @property
    def reasons(self) -> np.ndarray:
        return np.array(_REASONS, dtype=object)[self.refusal]

    def take(self, samples: np.ndarray | list[int]) -> "DivergenceFits":
        return _with_refusals(super().take(samples), self.refusal[samples])


@np.errstate(all="ignore")
def minimum_divergence(mle: Fits, tuning: float, level: Level = "system") -> DivergenceFits:
    """Refit the samples of `mle`, with a tuning value above 0.

    In small samples the divergence falls without limit as the fit closes in on one failure. The estimate
    is the lower of the local minima reached from the likelihood's peak and from the quartiles.
    """
    data, count = mle.data, len(mle.data)
    refusal = _plain_refusals(mle.family, data)
    location, spread, loglik = np.full((3, count), np.nan)
    covariance = np.full((count, 2, 2), np.nan)
    if len(samples := np.flatnonzero(refusal == Refusal.NONE)):
        steps = targets.observed(data.take(samples))
        agreement = _agreement(mle.family, steps, tuning, level)
        found = agreement.climb(mle.location[samples], mle.spread[samples])
        other = agreement.climb(*agreement.through_quartiles())
        found = np.where(np.isnan(found[2]) | (other[2] > found[2] + 1e-6), other, found)

        has_variance = 2 * tuning < greatest_tuning(agreement.family, found[1])
        # The search cannot cross to where the integral diverges, so it would stop short of such a truth.
        # But a wild outlier can put the likelihood's peak there too, and then the estimate lies well clear.
        diverges = (tuning >= greatest_tuning(agreement.family, mle.spread[samples])) & ~has_variance
        refusal[samples] = np.select([diverges, np.isnan(found[2])], [Refusal.DIVERGES, Refusal.NOT_FOUND])
        location[samples], spread[samples] = np.where(diverges, np.nan, found[:2])
        if level == "system":
            covariance[samples[has_variance]] = agreement.sandwich(steps, found[0], found[1])[has_variance]

    fitted = np.flatnonzero(refusal == Refusal.NONE)
    loglik[fitted] = mle.likelihood.value(fitted, location[fitted], spread[fitted])
    loglik += mle.likelihood.time_scale_term
    obstacle = np.where(refusal == Refusal.NONE, Obstacle.NONE, Obstacle.NOT_FOUND)
    return DivergenceFits(mle.likelihood, location, spread, covariance, loglik, obstacle, refusal)


def refit(family: Family, data: Lifetimes, tuning: float, level: Level, start: np.ndarray) -> np.ndarray:
    """Locations and spreads alone, as two rows like `start`: for samples simulated from a known truth."""
    found = np.full((2, len(data)), np.nan)
    if len(samples := np.flatnonzero(_plain_refusals(family, data) == Refusal.NONE)):
        agreement = _agreement(family, targets.observed(data.take(samples)), tuning, level)
        found[:, samples] = agreement.climb(*start[:, samples])[:2]
    return found


def compared_family(family: Family, level: Level) -> Family:
    """The family whose density enters the divergence."""
    return family.component if level == "component" and isinstance(family, System) else family


@np.errstate(all="ignore")
def is_too_steep(mle: Fits, fits: Fits, tuning: float, level: Level = "system") -> np.ndarray:
    """Whether each estimate is so near a density with infinite variance that the earliest failures rule it.

    Such an estimate is biased towards a gentler density, so it cannot be left to judge itself. Maximum
    likelihood has a say too, unless the estimate lies well clear, as when an outlier has misled the former.
    """
    family = compared_family(mle.family, level)
    plain, own = (2 * tuning / greatest_tuning(family, one.spread) for one in (mle, fits))
    return (own > _NEAR) | ((plain > _NEAR) & (own > _CLEAR))


@np.errstate(all="ignore")
def case_weights(fits: Fits, tuning: float, level: Level = "system") -> np.ndarray:
    """How much each failure counts against its sample's median weight. NaN for other cases."""
    data, family = fits.data, compared_family(fits.family, level)
    points, owner = family.to_axis(data.lower), segments.owners(data.offsets)
    log_density = family.log_density(points - fits.location[owner], fits.spread[owner])
    log_weight = np.where(data.exact, tuning * (log_density - family.log_time * points), np.nan)
    order = np.lexsort((log_weight, owner))
    passed = segments.running_total((data.count * data.exact)[order], data.offsets)
    upper_half = data.exact[order] & (passed >= data.each_case(data.failures) / 2)
    median = segments.smallest(np.where(upper_half, log_weight[order], np.inf), data.offsets)
    return np.exp(log_weight - median[owner])


def _with_refusals(fits: Fits, refusal: np.ndarray) -> DivergenceFits:
    columns = (fits.location, fits.spread, fits.covariance, fits.loglik, fits.obstacle)
    return DivergenceFits(fits.likelihood, *columns, refusal)


def _agreement(family: Family, steps: targets.Steps, tuning: float, level: Level) -> Agreement:
    target: targets.Target = steps
    if level == "kernel":
        target = targets.smoothed(steps)
    elif level == "component" and isinstance(family, System):
        target = targets.of_components(steps, family.signature)
    return Agreement(compared_family(family, level), target, tuning)


def _plain_refusals(family: Family, data: Lifetimes) -> np.ndarray:
    first = segments.smallest(np.where(data.exact, data.lower, np.inf), data.offsets)
    last = segments.largest(np.where(data.exact, data.lower, -np.inf), data.offsets)
    return np.select(
        [np.full(len(data), not family.has_spread), data.has_inspections, data.has_late_entry, last <= first],
        [Refusal.ONE_PARAMETER, Refusal.INSPECTIONS, Refusal.LATE_ENTRY, Refusal.FEW_FAILURES],
    )
