"""Maximum likelihood for the compound families.

Their likelihoods may be unbounded, so the estimate is the highest verified peak inside the family's guards.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.distributions.compounds import Compound, Mixture
from wearout.distributions.compounds.mixture import FEWEST_FAILURES
from wearout.estimation.compounds.likelihood import CompoundLikelihood
from wearout.estimation.compounds.starts import starts
from wearout.estimation.existence import Obstacle
from wearout.estimation.maximum_likelihood import Fits, least_curvature, maximum_likelihood
from wearout.estimation.thinning import MOST_KEPT
from wearout.numerics.newton import maximise
from wearout.numerics.taylor import Taylor

MOST_STEPS = 120


@dataclass(frozen=True)
class CompoundFits:
    """One family fitted to each sample. Where there is an obstacle, every number is NaN."""

    likelihood: CompoundLikelihood
    # A row for each coordinate.
    point: np.ndarray
    # On the time scale, with no constant dropped.
    loglik: np.ndarray
    obstacle: np.ndarray

    @property
    def family(self) -> Compound:
        return self.likelihood.family

    @property
    def data(self) -> Lifetimes:
        return self.likelihood.data

    @property
    def exists(self) -> np.ndarray:
        return self.obstacle == Obstacle.NONE

    @property
    def is_at_edge(self) -> np.ndarray:
        """Where the estimate is the plain Weibull."""
        return (self.point[-1] == 0) & bool(self.family.inward)

    @property
    def reasons(self) -> np.ndarray:
        own = {Obstacle.NOT_FOUND: self.family.no_peak}
        return np.array([own.get(each, each.reason) for each in Obstacle], dtype=object)[self.obstacle]

    def take(self, samples: np.ndarray | list[int]) -> "CompoundFits":
        likelihood = CompoundLikelihood(self.family, self.data.take(samples))
        return CompoundFits(likelihood, self.point[:, samples], self.loglik[samples], self.obstacle[samples])

    @np.errstate(all="ignore")
    def log_survival(self, sample: int, time: np.ndarray) -> np.ndarray:
        point = self.point[:, [sample] * len(time)]
        return np.where(
            time > 0, self.family.log_survival(point, time / self.likelihood.unit[sample]).value, 0
        )

    @np.errstate(all="ignore")
    def log_density(self, sample: int, time: np.ndarray) -> np.ndarray:
        point, unit = self.point[:, [sample] * len(time)], self.likelihood.unit[sample]
        return np.nan_to_num(self.family.log_density(point, time / unit).value, nan=-np.inf) - np.log(unit)


@np.errstate(all="ignore")
def fit_compound(family: Compound, data: Lifetimes) -> CompoundFits:
    """The cases must be in order."""
    likelihood = CompoundLikelihood(family, data)
    weibull = maximum_likelihood(family_named("weibull"), likelihood.scaled)
    point = np.full((len(family.coordinates), len(data)), np.nan)
    loglik, samples = np.full(len(data), np.nan), np.flatnonzero(weibull.exists)
    if len(samples):
        point[:, samples], loglik[samples] = _highest_peak(likelihood, weibull.take(samples), samples)
    obstacle = np.where(weibull.exists & np.isnan(loglik), Obstacle.NOT_FOUND, weibull.obstacle)
    return CompoundFits(likelihood, point, loglik + likelihood.unit_term, obstacle)


def _highest_peak(
    likelihood: CompoundLikelihood, weibull: Fits, samples: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    family, begun = likelihood.family, starts(likelihood.family, weibull)
    owner = np.tile(samples, len(begun))

    point, value = _climb(likelihood.rough, np.hstack(begun), owner)
    if isinstance(family, Mixture):
        point = family.shorter_first(point)
        value[~(_fewest_failures(likelihood.rough, point, owner) >= FEWEST_FAILURES)] = -np.inf
    value = value.reshape(len(begun), -1)
    best = value.argmax(axis=0) * len(samples) + np.arange(len(samples))
    point, value = point[:, best], value.ravel()[best]
    if len(large := np.flatnonzero(np.isfinite(value) & (likelihood.data.sizes[samples] > MOST_KEPT))):
        point[:, large], value[large] = _climb(likelihood, point[:, large], samples[large])

    found = value > weibull.loglik
    if family.inward:
        edge = np.array([weibull.location, weibull.spread, np.zeros(len(samples))])
        # The edge is a peak too if the likelihood falls, or stays level, on the way in.
        slope = family.inward * likelihood(edge, samples).gradient[-1]
        inside = np.all([guard.value >= 0 for guard in family.guards(edge)], axis=0)
        is_edge = ~found & inside & ~(slope > least_curvature(weibull.data))
        point, value = np.where(is_edge, edge, point), np.where(is_edge, weibull.loglik, value)
        found |= is_edge
    return np.where(found, point, np.nan), np.where(found, value, np.nan)


def _climb(
    likelihood: CompoundLikelihood, start: np.ndarray, owner: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The peaks inside the guards, and their heights. One that is not verified is infinitely low."""

    def objective(points: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        point = np.ascontiguousarray(points.T)
        inside = np.all([guard.value > 0 for guard in likelihood.family.guards(point)], axis=0)
        result = Taylor.constant(np.full(len(which), -np.inf), len(point))
        for whole, part in zip(result, likelihood(point[:, inside], owner[which][inside]), strict=True):
            whole[..., inside] = part
        return result.for_newton()

    flat = least_curvature(likelihood.data)[owner]
    peaks = maximise(objective, start.T, least_curvature=flat, most_steps=MOST_STEPS)
    return peaks.point.T, np.where(peaks.verified, peaks.value, -np.inf)


def _fewest_failures(likelihood: CompoundLikelihood, point: np.ndarray, samples: np.ndarray) -> np.ndarray:
    """A failure's slope in the log odds is its chance of being of the first population, less the fraction."""
    failures = likelihood.data.failures[samples]
    first = likelihood(point, samples, failures_only=True).gradient[4] + failures * expit(point[4])
    return np.minimum(first, failures - first)
