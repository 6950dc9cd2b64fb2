"""Quantile residuals of a regression (Dunn and Smyth 1996), which are standard normal if the model is right.

A unit whose life is known only to lie in a range gets a random residual within that range.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import betaincinv, ndtri

from wearout.distributions.standard import NORMAL
from wearout.estimation.regression.fits import Fits, climb
from wearout.estimation.regression.likelihood import Cases, Likelihood
from wearout.inference.significance import Significance, by_simulation

# With more units, refitting is slow, and the envelope of a known distribution stands in.
MOST_UNITS_TO_REFIT = 1000
MOST_REPLICATES = 199
_MOST_UNITS, _POINTS = 200_000, 150


@dataclass(frozen=True)
class Envelope:
    """Residuals in order against normal scores, with the range that each would keep to if the model held."""

    score: np.ndarray
    residual: np.ndarray
    is_drawn: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    # The mean squared gap between residuals and scores. Without refits it has no p-value.
    test: Significance


@np.errstate(all="ignore")
def quantile_residuals(fits: Fits, share: np.ndarray | float) -> np.ndarray:
    """`share` places each censored life within the chance of its range. Half is its median."""
    cases, rows = fits.cases, fits.samples
    entered, reached, left = _log_survivals(fits, cases.entry[rows], cases.lower[rows], cases.upper[rows])
    left = np.where(cases.suspended[rows], -np.inf, left)
    within = np.where(cases.exact[rows], 0, np.log1p(share * np.expm1(left - reached)))
    # A failure at the very age of entry would lie infinitely far out.
    return NORMAL.score(np.minimum(reached + within - entered, -1e-300))


def envelope(
    fit: Fits, condition: np.ndarray, tail: float, replicates: int, rng: np.random.Generator
) -> Envelope:
    """For a batch of one. Simulated units are watched as long as any that shared their `condition`."""
    sample = fit.samples[0]
    count = fit.cases.count[sample]
    if count.sum() > _MOST_UNITS:
        count = rng.multinomial(_MOST_UNITS, count / count.sum())
    case = np.arange(len(count)).repeat(count.astype(int))
    shares, size = rng.random(len(case)), len(case)
    units = unit_by_unit(fit, case)
    residual = quantile_residuals(units, shares)[0]
    order = np.argsort(residual)
    residual, is_drawn = residual[order], ~units.cases.exact[0, order]
    rank = np.arange(1, size + 1)
    score = ndtri((rank - 3 / 8) / (size + 1 / 4))
    gap = np.mean((residual - score) ** 2)

    if size > MOST_UNITS_TO_REFIT:
        shown = np.unique(
            np.searchsorted(score, np.linspace(score[0], score[-1], _POINTS)).clip(max=size - 1)
        )
        lower, upper = (ndtri(betaincinv(rank[shown], size + 1 - rank[shown], p)) for p in (tail, 1 - tail))
        return Envelope(
            score[shown], residual[shown], is_drawn[shown], lower, upper, Significance(gap, np.nan)
        )
    refits = _refits(units, condition[case], min(replicates, MOST_REPLICATES), rng)
    simulated = np.sort(quantile_residuals(refits, rng.random((len(refits.samples), size))), axis=1)
    lower, upper = (
        np.quantile(simulated, [tail, 1 - tail], axis=0) if len(simulated) else np.full((2, size), np.nan)
    )
    test = by_simulation(gap, np.mean((simulated - score) ** 2, axis=1))
    return Envelope(score, residual, is_drawn, lower, upper, test)


def locations(fits: Fits) -> np.ndarray:
    location = np.empty((len(fits.samples), fits.cases.count.shape[1]))
    for block in fits.likelihood.blocks(fits.parameters, fits.samples):
        location[block.problems, block.place[1]] = fits.model.location(
            block.predictor, block.spread, block.reference
        )
    return location


def _log_survivals(fits: Fits, *ages: np.ndarray) -> list[np.ndarray]:
    """An age of 0 stands for no limit."""
    family, location = fits.model.family, locations(fits)
    return [
        np.where(age == 0, 0, family.log_survival(family.to_axis(age) - location, fits.spread[:, None]))
        if age.any()
        else np.zeros(age.shape)
        for age in ages
    ]


def unit_by_unit(fit: Fits, case: np.ndarray) -> Fits:
    """The same fit, on one unit of each of these cases."""
    cases, rows = fit.cases, fit.samples
    lower, upper, entry = (limit[rows][:, case] for limit in (cases.lower, cases.upper, cases.entry))
    matrix = cases.matrix[rows[0]].take(case, axis=1)[None]
    single = Cases(matrix, lower, upper, entry, np.ones((1, len(case))), cases.reference[rows])
    return replace(fit, likelihood=Likelihood(fit.model, single), samples=np.array([0]))


@np.errstate(all="ignore")
def _refits(units: Fits, condition: np.ndarray, replicates: int, rng: np.random.Generator) -> Fits:
    """Fits to simulated lives. A file does not say when they would have been inspected, so they are exact."""
    cases, family, spread = units.cases, units.model.family, units.spread[:, None]
    seen, suspended = cases.last_seen[0], cases.suspended[0]
    latest = np.zeros(condition.max() + 1)
    np.maximum.at(latest, condition[suspended], seen[suspended])
    end = np.where(suspended, seen, np.where(latest[condition] >= seen, latest[condition], np.inf))

    (entered,) = _log_survivals(units, cases.entry)
    score = family.standard.score(entered - rng.exponential(size=(replicates, len(seen))))
    life = family.to_time(locations(units) + family.offset(score, spread))
    drawn = replace(
        cases.repeated(0, replicates), lower=np.minimum(life, end), upper=np.where(life > end, np.inf, life)
    )
    penalty, start = (array.repeat(replicates, axis=0) for array in (units.penalty, units.parameters))
    refits = climb(Likelihood(units.model, drawn), np.arange(replicates), penalty, start, most_steps=40)
    return refits.take(np.flatnonzero(refits.exists))
