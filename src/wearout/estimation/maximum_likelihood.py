"""Maximum likelihood for a batch of samples. One fit is a batch of one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family, LocationScaleFamily
from wearout.distributions.standard import NORMAL, SMALLEST_EXTREME
from wearout.estimation.direct_normal import normal_peaks
from wearout.estimation.direct_weibull import weibull_peaks
from wearout.estimation.existence import Obstacle, plain_obstacles
from wearout.estimation.likelihood import Likelihood
from wearout.estimation.peaks import Peaks
from wearout.estimation.starting_points import at_truth, starting_points
from wearout.estimation.tied_spread import climb_tied
from wearout.numerics.jets import gradient_and_hessian, jet, substitute
from wearout.numerics.newton import NO_RISE, ROUNDING_RISE, Maxima, maximise

# Added to the first starting spread where the likelihood may have several peaks.
OTHER_SPREADS = (-0.7, 1.5, 4.0)

# A location and a spread.
Truth = tuple[float, float]


@dataclass(frozen=True)
class Fits:
    """One family fitted to each sample. Where there is an obstacle, every number is NaN."""

    likelihood: Likelihood
    location: np.ndarray
    spread: np.ndarray
    # Of (location, spread), from the observed information. A fixed spread has variance 0.
    covariance: np.ndarray
    # On the time scale, with no constant dropped.
    loglik: np.ndarray
    obstacle: np.ndarray

    @property
    def family(self) -> Family:
        return self.likelihood.family

    @property
    def data(self) -> Lifetimes:
        return self.likelihood.data

    @property
    def exists(self) -> np.ndarray:
        return self.obstacle == Obstacle.NONE

    @property
    def reasons(self) -> np.ndarray:
        return np.array([obstacle.reason for obstacle in Obstacle], dtype=object)[self.obstacle]

    def take(self, samples: np.ndarray | list[int]) -> "Fits":
        columns = (self.location, self.spread, self.covariance, self.loglik, self.obstacle)
        return Fits(
            Likelihood(self.family, self.data.take(samples)), *(column[samples] for column in columns)
        )

    @np.errstate(all="ignore")
    def log_survival(self, sample: np.ndarray | int, time: np.ndarray) -> np.ndarray:
        offset = self.family.to_axis(time) - self.location[sample]
        return self.family.log_survival(offset, np.broadcast_to(self.spread[sample], offset.shape))

    def log_survival_from_new(self, sample: np.ndarray | int, age: np.ndarray) -> np.ndarray:
        """For entry ages and lower limits, where 0 stands for no limit."""
        return np.where(age == 0, 0.0, self.log_survival(sample, age))

    @np.errstate(all="ignore")
    def age_at(self, sample: int, log_survival: np.ndarray) -> np.ndarray:
        family = self.family
        spread = np.full(log_survival.shape, self.spread[sample])
        return family.to_time(
            self.location[sample] + family.offset(family.standard.score(log_survival), spread)
        )


def location_jet(family: Family, point: np.ndarray, score: np.ndarray, spread: np.ndarray) -> np.ndarray:
    """The location that gives `point` this score, with its derivatives in (score, spread)."""
    result = -family.offset_jet(score, spread)
    result[0] += point
    return result


def is_concave(family: Family, data: Lifetimes) -> np.ndarray:
    """Without late entry, a location-scale likelihood is concave in (location / width, 1 / width)."""
    return isinstance(family, LocationScaleFamily) & ~data.has_late_entry


def least_curvature(data: Lifetimes) -> np.ndarray:
    """Below this a log-likelihood counts as level. Rounding in its derivatives grows with the failures."""
    return 1e-5 * (1 + data.failures)


@np.errstate(all="ignore")
def maximum_likelihood(
    family: Family, data: Lifetimes, *, several_starts: bool = True, near: Truth | None = None
) -> Fits:
    """`several_starts` guards against a lower peak where one is possible.

    Simulated samples go without. They start `near` their truth, and end a step sooner.
    """
    peaks, obstacle = Peaks.none(len(data)), np.full(len(data), Obstacle.NONE, dtype=int)
    plain = np.zeros(len(data), bool)
    if direct := _direct_route(family):
        plain = (data.sizes > 0) & data.is_plain
        if plain.any():
            peaks.put(plain, direct(family, data.where(plain)))
    if (left_over := plain & np.isnan(peaks.loglik)).any():
        found, obstacle[left_over] = _search(family, data.where(left_over).in_order(), several_starts, near)
        peaks.put(left_over, found)
    if not plain.all():
        found, obstacle[~plain] = _search(family, data.where(~plain), several_starts, near)
        peaks.put(~plain, found)
    return Fits(Likelihood(family, data), *peaks, obstacle)


def ignores_order(family: Family, data: Lifetimes) -> bool:
    """Whether the cases give the same bits in any order."""
    return _direct_route(family) is weibull_peaks and bool(data.is_plain.all())


def _direct_route(family: Family) -> Callable[[Family, Lifetimes], Peaks] | None:
    """A quicker way for samples of exact and suspended ages. What it cannot settle goes to the search."""
    if not (isinstance(family, LocationScaleFamily) and family.has_spread):
        return None
    return {SMALLEST_EXTREME: weibull_peaks, NORMAL: normal_peaks}.get(family.standard)


def _search(
    family: Family, data: Lifetimes, several_starts: bool, near: Truth | None = None
) -> tuple[Peaks, np.ndarray]:
    """The peaks and obstacles for any family and any kind of censoring."""
    likelihood = Likelihood(family, data)
    obstacle = plain_obstacles(likelihood)
    samples = np.flatnonzero(obstacle == Obstacle.NONE)
    start = starting_points(likelihood, samples) if near is None else at_truth(likelihood, samples, *near)
    best, found = _climb(likelihood, samples, start, NO_RISE if near is None else ROUNDING_RISE)
    verified, level, value = best.verified, best.level, best.value

    doubtful = np.flatnonzero(~is_concave(family, data)[samples] | ~verified)
    for shift in OTHER_SPREADS if several_starts and family.has_spread and len(doubtful) else ():
        other, other_found = _climb(likelihood, samples[doubtful], start[doubtful] + [0, shift])
        gain = other.value - value[doubtful]
        wins = (gain > 1e-6) | ((gain > -1e-9) & other.verified & ~verified[doubtful])
        beaten = doubtful[wins]
        verified[beaten], level[beaten], value[beaten] = (
            other.verified[wins],
            other.level[wins],
            other.value[wins],
        )
        found[:, beaten] = other_found[:, wins]

    obstacle[samples] = np.select(
        [verified, level], [Obstacle.NONE, Obstacle.RISES_FOR_EVER], Obstacle.NOT_FOUND
    )
    kept = np.full((len(found), len(data)), np.nan)
    kept[:, samples[verified]] = found[:, verified]
    location, spread, at_maximum = kept[0], kept[1], kept[2:]
    loglik = at_maximum[0] + likelihood.time_scale_term
    return Peaks(location, spread, _covariance(family, at_maximum), loglik), obstacle


def _climb(
    likelihood: Likelihood, samples: np.ndarray, start: np.ndarray, no_rise: float = NO_RISE
) -> tuple[Maxima, np.ndarray]:
    """The maxima, and in rows their location, spread and log-likelihood jet.

    The search runs in (score at the centre of the failures, spread). These are free of the time unit and
    nearly independent, and they straighten the long ridge that heavy censoring makes.
    """
    family = likelihood.family
    if family.spread_is_location:
        return climb_tied(likelihood, samples, least_curvature(likelihood.data)[samples])
    free = len(family.parameters)
    found = np.full((8, len(samples)), np.nan)

    def objective(point: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        spread = point[:, 1].copy() if family.has_spread else np.zeros(len(point))
        location = location_jet(family, likelihood.centre[samples[which]], point[:, 0].copy(), spread)
        loglik = likelihood.jet(samples[which], location[0], spread)
        found[:, which] = location[0], spread, *loglik
        gradient, hessian = gradient_and_hessian(substitute(loglik, location))
        return loglik[0], gradient[:, :free], hessian[:, :free, :free]

    return maximise(
        objective, start[:, :free], least_curvature=least_curvature(likelihood.data)[samples], no_rise=no_rise
    ), found


def _covariance(family: Family, loglik: np.ndarray) -> np.ndarray:
    _, _, _, by_location, mixed, by_spread = loglik
    if family.has_spread:
        inverse = jet(mixed, 0, 0, -by_spread, mixed, -by_location) / (by_location * by_spread - mixed**2)
    elif family.spread_is_location:
        inverse = jet(mixed, 0, 0, 1, 1, 1) / -by_location
    else:
        inverse = jet(mixed, 0, 0, -1 / by_location, 0, 0)
    return gradient_and_hessian(inverse)[1]
