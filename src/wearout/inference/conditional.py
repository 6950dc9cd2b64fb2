"""Lawless's (1978) conditional intervals for location-scale families.

They are the posterior under a flat prior on location and spread, and are exact for complete, Type II and
progressive Type II samples. The integral is taken in slices of fixed spread. Within a slice the variable is
the score of the failures' centre.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from wearout.distributions.standard import SMALLEST_EXTREME
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.quantities import Problems, Question, Spread
from wearout.numerics import segments
from wearout.numerics.quadrature import TabulatedDistributions
from wearout.numerics.roots import increasing_root

SLICES = 160
SCORES = 64
# Densities below exp(-this) of the peak are left out.
NEGLIGIBLE = 18.0
SAMPLES_AT_ONCE = 64


def conditional_bounds(fits: Fits, samples: np.ndarray, questions: Sequence[Question]) -> list[np.ndarray]:
    """Working-scale bounds in the order of `Problems`, for each question."""
    found: list[list[np.ndarray]] = [[] for _ in questions]
    for start in range(0, len(samples), SAMPLES_AT_ONCE):
        posterior = _Posterior(fits, samples[start : start + SAMPLES_AT_ONCE])
        for parts, question in zip(found, questions, strict=True):
            parts.append(posterior.bounds(question))
    return [np.concatenate(parts) for parts in found]


class _Posterior:
    def __init__(self, fits: Fits, samples: np.ndarray) -> None:
        self.fits, self.samples = fits, samples
        self.spread = _spread_grid(fits, samples)
        slices = _GammaSlices if fits.family.standard is SMALLEST_EXTREME else _TabulatedSlices
        self.slices = slices(fits, samples.repeat(self.spread.shape[1]), self.spread.ravel())
        # A step in the score is a step in the location of one width.
        self.log_weight = self.slices.log_mass.reshape(self.spread.shape) + self.spread
        weight = np.exp(self.log_weight - self.log_weight.max(axis=1, keepdims=True))
        self.weight = weight / weight.sum(axis=1, keepdims=True)

    def bounds(self, question: Question) -> np.ndarray:
        quantity, nodes = question.quantity, self.spread.shape[1]
        problems = Problems.of(quantity, self.fits, self.samples)
        member = np.arange(len(self.samples)).repeat(2 * len(quantity.at))
        target = -problems.side * special.ndtri(question.tail)
        marginal = (
            TabulatedDistributions.from_log_density(self.spread, self.log_weight) if nodes > 1 else None
        )

        def chance_below(working: np.ndarray, which: np.ndarray) -> np.ndarray:
            if marginal and isinstance(quantity, Spread):
                return marginal.cdf(member[which], working)
            spread = self.spread[member[which]].ravel()
            location = quantity.location_jet(working.repeat(nodes), spread, problems.at[which].repeat(nodes))[
                0
            ]
            centre = self.fits.likelihood.centre[problems.sample[which]].repeat(nodes)
            rows = (nodes * member[which][:, None] + np.arange(nodes)).ravel()
            chance = 1 - self.slices.cdf(rows, self.fits.family.score(centre - location, spread))
            return (chance.reshape(-1, nodes) * self.weight[member[which]]).sum(axis=1)

        def excess(working: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, None]:
            return special.ndtri(np.clip(chance_below(working, which), 1e-12, 1 - 1e-12)) - target[
                which
            ], None

        return increasing_root(
            excess,
            problems.estimate + target * problems.se,
            scale=problems.se,
            tolerance=1e-6,
            lowest=problems.lowest,
            highest=problems.highest,
        )


def _spread_grid(fits: Fits, samples: np.ndarray) -> np.ndarray:
    if not fits.family.has_spread:
        return np.zeros((len(samples), 1))
    se = np.sqrt(fits.covariance[samples, 1, 1])
    # With r failures, the density of a wide spread falls only as exp(-(r - 1) * spread).
    narrowest, widest = -6.5 * se, 5 * se + (NEGLIGIBLE - 4) / (fits.data.failures[samples] - 1)
    return (fits.spread[samples] + narrowest)[:, None] + (widest - narrowest)[:, None] * np.linspace(
        0, 1, SLICES
    )


class _GammaSlices:
    """For the extreme value standard, the total cumulative hazard in a slice has a gamma distribution."""

    def __init__(self, fits: Fits, sample: np.ndarray, spread: np.ndarray) -> None:
        data, likelihood = fits.data, fits.likelihood
        sizes = data.sizes[sample]
        cases, offsets = segments.ranges(data.offsets[sample], sizes), segments.offsets_from(sizes)
        steepness = np.exp(-spread)
        latest = fits.family.to_axis(data.oldest[sample])
        before_latest = (likelihood.typical_points[cases] - latest.repeat(sizes)) * steepness.repeat(sizes)
        exposure = segments.total(data.count[cases] * np.exp(before_latest), offsets)
        self.log_exposure = np.log(exposure) + (latest - likelihood.centre[sample]) * steepness
        self.failures = data.failures[sample]
        self.log_mass = -self.failures * (self.log_exposure + spread)

    def cdf(self, row: np.ndarray, score: np.ndarray) -> np.ndarray:
        return special.gammainc(self.failures[row], np.exp(score + self.log_exposure[row]))


class _TabulatedSlices:
    def __init__(self, fits: Fits, sample: np.ndarray, spread: np.ndarray) -> None:
        data, likelihood, family = fits.data, fits.likelihood, fits.family
        centre = likelihood.centre[sample]

        def tabulate(low: np.ndarray, high: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
            scores = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, count)
            location = centre[:, None] - family.offset(scores, spread[:, None])
            loglik = likelihood.value(sample.repeat(count), location.ravel(), spread.repeat(count))
            return scores, np.nan_to_num(loglik, nan=-1e300, neginf=-1e300).reshape(scores.shape)

        earliest = segments.smallest(likelihood.typical_points, data.offsets)[sample]
        low = -family.score(family.to_axis(data.oldest[sample]) - centre, spread) - np.log(data.units[sample])
        low, high = low - NEGLIGIBLE - 2, family.score(centre - earliest, spread) + NEGLIGIBLE + 2
        # Each slice has one peak, so coarse grids can close in on it.
        for _ in range(3):
            scores, loglik = tabulate(low, high, 14)
            matters = loglik > loglik.max(axis=1, keepdims=True) - NEGLIGIBLE
            gap = scores[:, 1] - scores[:, 0]
            low = np.where(matters, scores, high[:, None]).min(axis=1) - gap
            high = np.where(matters, scores, low[:, None]).max(axis=1) + gap
        self.table = TabulatedDistributions.from_log_density(*tabulate(low, high, SCORES))
        self.log_mass = self.table.log_mass

    def cdf(self, row: np.ndarray, score: np.ndarray) -> np.ndarray:
        return self.table.cdf(row, score)
