"""How sure a compound family's forecast and replacement age are.

An expected count or a saving gets likelihood-ratio bounds, as a B-life does. These fix a distribution for
it, with half a normal curve on either side of the estimate, over which a prediction is averaged.
Every sample must have a fit.
"""

from dataclasses import replace

import numpy as np
from scipy.special import gammainc, ndtr, ndtri

from wearout.data.lifetimes import Lifetimes
from wearout.estimation.compounds.fits import CompoundFits
from wearout.estimation.compounds.likelihood import total_over
from wearout.estimation.likelihood import Terms
from wearout.estimation.thinning import thinned
from wearout.inference.compound_bounds import CompoundBounds
from wearout.inference.decisions.composite import Composite
from wearout.inference.decisions.future_failures import CountBounds
from wearout.inference.decisions.new_failures import MOST_FAILURES, Comparison
from wearout.inference.decisions.replacement import Assurance, Choice, age_quadrature
from wearout.inference.decisions.uncertain_counts import count_quantile
from wearout.numerics import segments
from wearout.numerics.barrier import Function
from wearout.numerics.taylor import Taylor

_SCORES = np.linspace(-6, 6, 241)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
# Added to an expected count before its logarithm is taken: before a threshold, nothing fails.
_LEAST_COUNT = 1e-3
_NODES = 48


@np.errstate(all="ignore")
def compound_count_bounds(
    fits: CompoundFits, running: Lifetimes, ends: np.ndarray, expected: np.ndarray, confidence: float
) -> CountBounds:
    """`expected` has a column for each period, and then one for all of them."""
    family, unit, tail = fits.family, fits.likelihood.unit, (1 - confidence) / 2
    units = thinned(Terms((running.lower / running.each_case(unit))[None], running.count, running.offsets))
    sample = np.arange(len(unit)).repeat(len(ends) + 1)
    spans = np.tile([[0, *ends[:-1], 0], [*ends, ends[-1]]], len(unit)) / unit[sample]

    def chance(point_and_span: np.ndarray, age: np.ndarray) -> Taylor:
        point, (start, end) = point_and_span[:-2], point_and_span[-2:]
        found = family.log_between(point, age + start, age + end) - family.log_survival(point, age)
        return found.exp().where(found.value > -700, 0.0)

    def mean(point: np.ndarray, problem: np.ndarray) -> Taylor:
        return total_over(chance, units, np.vstack([point, spans[:, problem]]), sample[problem])

    most = running.units[sample, None]
    shares = np.column_stack([expected.ravel(), _mean_bounds(fits, mean, sample, tail)]) / np.maximum(most, 1)
    angles = _spread_out(np.arcsin(np.sqrt(np.clip(shares, 0, 1))), tail)
    # Units of unequal ages vary less than this binomial, so the bounds err wide.
    share = np.sin(np.clip(angles, 0, np.pi / 2)) ** 2
    cumulants = most * np.array([share, share * (1 - share), share * (1 - share) * (1 - 2 * share)])
    lower, upper, spares = (
        _quantile(cumulants, level, most[:, 0]).reshape(expected.shape)
        for level in (tail, 1 - tail, confidence)
    )
    return CountBounds(lower, upper, spares[:, -1])


@np.errstate(all="ignore")
def compound_assurance(fits: CompoundFits, choice: Choice, ratio: float, confidence: float) -> Assurance:
    """Of the saving alone: the best age may jump from one population to the other, so it has no bounds."""
    family, tail, (shares, weights) = fits.family, (1 - confidence) / 2, age_quadrature(_NODES)
    age, sample = choice.age / fits.likelihood.unit, np.arange(len(choice.age))
    spans = Terms(
        np.outer(age, shares).reshape(1, -1), np.outer(age, weights).ravel(), _NODES * np.arange(len(age) + 1)
    )

    def log_relative_cost(point: np.ndarray, problem: np.ndarray) -> Taylor:
        run = total_over(lambda at, ages: family.log_survival(at, ages).exp(), spans, point, problem)
        cost = family.log_survival(point, age[problem]).exp() * (ratio - 1) + 1
        return cost.log() - run.log() + family.log_mean(point)

    estimate = np.log(choice.cost_rate / choice.to_failure)
    bounds = CompoundBounds(fits, "calibrated", tail).searched(log_relative_cost, sample)
    bounds = (bounds + (estimate - log_relative_cost(fits.point, sample).value)[:, None]).T
    chance = np.where(np.isfinite(bounds[1]), ndtr(ndtri(tail) * estimate / (bounds[1] - estimate)), np.nan)
    return replace(Assurance.none(len(age)), saving_bounds=-np.expm1(bounds[::-1]), chance_of_saving=chance)


@np.errstate(all="ignore")
def compound_comparison(earlier: CompoundFits, progress: Lifetimes, confidence: float) -> Comparison:
    """As `compare_failures`. A failure found at an inspection is put halfway to it."""
    family, tail, sample = earlier.family, (1 - confidence) / 2, np.arange(len(progress))
    ages = np.array([progress.entry, (progress.lower + progress.last_seen) / 2])
    before, after = Composite.of_compound(earlier).log_survival(segments.owners(progress.offsets), ages)
    expected = np.clip(progress.total(before - after), 0, MOST_FAILURES)
    cases = Terms(ages / progress.each_case(earlier.likelihood.unit), progress.count, progress.offsets)

    def hazard(point: np.ndarray, entry: np.ndarray, age: np.ndarray) -> Taylor:
        return family.log_survival(point, entry) - family.log_survival(point, age)

    bounds = _mean_bounds(
        earlier, lambda point, which: total_over(hazard, cases, point, which), sample, tail
    ).clip(0, MOST_FAILURES)
    # A Poisson mean's likelihood is nearest to normal in its cube root.
    mean = _spread_out(np.cbrt(np.column_stack([expected, bounds])), tail).clip(0) ** 3
    cumulants, most = np.broadcast_to(mean, (3, *mean.shape)), np.full(len(sample), MOST_FAILURES)
    as_many = np.where(progress.failures[:, None] > 0, gammainc(progress.failures[:, None], mean), 1)
    lower, upper = (_quantile(cumulants, level, most) for level in (tail, 1 - tail))
    return Comparison(expected, lower, upper, np.minimum((as_many * _WEIGHTS).sum(axis=1), 1))


def _mean_bounds(fits: CompoundFits, mean: Function, sample: np.ndarray, tail: float) -> np.ndarray:
    found = CompoundBounds(fits, "calibrated", tail).searched(
        lambda point, problem: (mean(point, problem) + _LEAST_COUNT).log(), sample
    )
    return np.exp(found) - _LEAST_COUNT


def _spread_out(known: np.ndarray, tail: float) -> np.ndarray:
    """From columns of estimates, lower and upper bounds: a value at each of the normal scores."""
    estimate, lower, upper = known.T[:, :, None]
    return estimate + np.where(_SCORES < 0, estimate - lower, upper - estimate) * _SCORES / -ndtri(tail)


def _quantile(cumulants: np.ndarray, level: float, most: np.ndarray) -> np.ndarray:
    return count_quantile(cumulants, np.broadcast_to(_WEIGHTS, cumulants.shape[1:]), level, most)
