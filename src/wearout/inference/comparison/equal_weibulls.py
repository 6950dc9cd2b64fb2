"""Whether groups of censored lifetimes share a Weibull shape or scale, and the ratios of their scales."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtrc, ndtr, ndtri

from wearout.data.lifetimes import Lifetimes
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.estimation.shared_weibull import WEIBULL, common_shape_fit, pooled_fit
from wearout.estimation.simulation import CASES_AT_ONCE, draws
from wearout.inference.comparison.log_rank import log_rank
from wearout.inference.comparison.ratios import Ratios, inflation, likelihood_ratios
from wearout.inference.significance import Significance, by_chi_square, by_share, by_simulation
from wearout.numerics import segments

# With this many failures in every group, χ² is as good as a simulation.
MANY_FAILURES = 100
# Larger samples get proportionally fewer replicates, down to FEWEST_REPLICATES.
CASES_FOR_ALL_REPLICATES = 1000
FEWEST_REPLICATES = 199
MOST_CASES = 20_000

# A statistic and its degrees of freedom, for each comparison of a batch.
Statistic = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Calibrated:
    chi_square: Significance
    freedom: int
    # Simulated, unless `affordable_replicates` gives none.
    calibrated: Significance


def affordable_replicates(data: Lifetimes, replicates: int, level: float) -> int:
    """0 where simulation is needless, too costly, or impossible: the files give no inspection schedule."""
    cases = int((data.failures + data.sizes).sum())
    if data.failures.min() >= MANY_FAILURES or data.has_inspections.any() or cases > MOST_CASES:
        return 0
    fewest = max(FEWEST_REPLICATES, int(10 / level))
    return min(replicates, max(fewest, replicates * CASES_FOR_ALL_REPLICATES // cases))


def equal_shapes(data: Lifetimes, replicates: int, rng: np.random.Generator) -> Calibrated:
    """Among the groups that have a shape of their own, whatever their scales."""
    groups, fit = len(data), common_shape_fit(data, len(data))
    drawn = _simulate(data, fit.location[0], fit.spread[0], replicates, rng)
    return _calibrated(_shapes(data, groups), [_shapes(block, groups) for block in drawn])


def equal_lives(data: Lifetimes, replicates: int, rng: np.random.Generator) -> dict[str, Calibrated]:
    """The tests whose null hypothesis is one distribution for all the groups."""
    groups = len(data)

    def statistics(batch: Lifetimes) -> dict[str, Statistic]:
        scales, (shapes, freedom) = _scales(batch, groups), _shapes(batch, groups)
        found = {
            "equal_scales": (scales, np.full(len(scales), groups - 1)),
            "equal_distributions": (scales + shapes, groups - 1 + freedom),
        }
        return found if data.has_inspections.any() else found | {"log_rank": log_rank(batch, groups)}

    simulated = [statistics(block) for block in _under_one_weibull(data, replicates, rng)]
    return {
        name: _calibrated(observed, [block[name] for block in simulated])
        for name, observed in statistics(data).items()
    }


@np.errstate(all="ignore")
def scale_ratios(
    data: Lifetimes,
    pairs: np.ndarray,
    level: float,
    replicates: int,
    stream_of: Callable[[np.ndarray], np.random.Generator],
) -> Ratios:
    """Each pair is fitted on its own, with one shape, so that a third group's shape cannot disturb it."""
    both = data.take(pairs.ravel())
    fit = common_shape_fit(both, 2)

    def deviance(log_ratio: np.ndarray, which: np.ndarray) -> np.ndarray:
        # At the true ratio, the first group's ages divided by it come from the second group's distribution.
        tried = data.take(pairs[which].ravel())
        shift = np.column_stack([log_ratio, np.zeros(len(which))]).ravel()
        factor = tried.each_case(np.exp(-shift))
        scaled = replace(
            tried, lower=tried.lower * factor, upper=tried.upper * factor, entry=tried.entry * factor
        )
        loglik = pooled_fit(scaled, 2).loglik - log_ratio * tried.total(tried.exact)[::2]
        return np.maximum(2 * (fit.loglik[which] - loglik), 0)

    inflations = np.ones(len(pairs))
    for number in np.flatnonzero(np.isfinite(fit.loglik)):
        pair = np.sort(pairs[number])
        two = data.take(pair)
        drawn = _under_one_weibull(two, affordable_replicates(two, replicates, level), stream_of(pair))
        inflations[number] = inflation(np.concatenate([[], *(_scales(block, 2) for block in drawn)]), level)

    finite = np.where(np.isfinite(fit.location), fit.location, np.log(both.oldest).reshape(-1, 2))
    return likelihood_ratios(
        deviance,
        fit.location[:, 0] - fit.location[:, 1],
        inflations,
        level,
        start=finite[:, 0] - finite[:, 1],
        error=np.exp(fit.spread) * np.sqrt((1 / both.failures.clip(1)).reshape(-1, 2).sum(axis=1)),
    )


def stated_shape(
    data: Lifetimes, shape: float, level: float, replicates: int, rng: np.random.Generator
) -> tuple[Significance, np.ndarray]:
    """For complete samples: their common shape, tested against `shape`, and its two bounds.

    The estimate over the true shape has one distribution whatever the parameters, so simulation is exact.
    """
    groups = len(data)
    estimate = np.exp(-common_shape_fit(data, groups).spread[0])
    if np.isnan(estimate):
        return Significance(np.nan, np.nan), np.full(2, np.nan)
    affordable = affordable_replicates(data, replicates, level)
    if not affordable:
        error = np.sqrt(6 / data.failures.sum()) / np.pi
        p_value = 2 * ndtr(-abs(np.log(estimate / shape)) / error)
        return Significance(estimate, p_value), estimate * np.exp(error * ndtri([level / 2, 1 - level / 2]))
    drawn = _simulate(data, np.zeros(groups), 0.0, affordable, rng)
    pivots = np.exp(-np.concatenate([common_shape_fit(block, groups).spread for block in drawn]))
    pivots = pivots[np.isfinite(pivots)]
    above = pivots >= estimate / shape
    tail = by_share(estimate, above if above.mean() < 0.5 else ~above)
    bounds = estimate / np.quantile(pivots, [1 - level / 2, level / 2], method="weibull")
    return replace(tail, p_value=min(2 * tail.p_value, 1), error=2 * tail.error), bounds


def _scales(data: Lifetimes, groups: int) -> np.ndarray:
    return np.maximum(2 * (common_shape_fit(data, groups).loglik - pooled_fit(data, groups).loglik), 0)


def _shapes(data: Lifetimes, groups: int) -> Statistic:
    own = maximum_likelihood(WEIBULL, data).loglik.reshape(-1, groups)
    fitted = np.isfinite(own)
    gain = np.nansum(own, axis=1) - common_shape_fit(data, groups, fitted).loglik
    freedom = fitted.sum(axis=1) - 1
    return np.where(freedom > 0, np.maximum(2 * gain, 0), np.nan), freedom


def _calibrated(observed: Statistic, simulated: list[Statistic]) -> Calibrated:
    (statistic,), (freedom,) = observed
    formula = by_chi_square(statistic, freedom)
    if not simulated:
        return Calibrated(formula, freedom, formula)
    # A replicate may have more or fewer groups with an estimate, so they are ranked by their χ² p-values.
    statistics, freedoms = np.concatenate(simulated, axis=1)
    found = by_simulation(-formula.p_value, -chdtrc(freedoms, statistics))
    return Calibrated(formula, freedom, replace(found, statistic=statistic))


def _under_one_weibull(data: Lifetimes, replicates: int, rng: np.random.Generator) -> Iterator[Lifetimes]:
    pooled = pooled_fit(data, len(data))
    return _simulate(data, pooled.location.repeat(len(data)), pooled.spread[0], replicates, rng)


def _simulate(
    data: Lifetimes, location: np.ndarray, spread: float, replicates: int, rng: np.random.Generator
) -> Iterator[Lifetimes]:
    """Blocks of comparisons, in which each group is censored as the real one was."""
    if np.isnan(spread) or not replicates:
        return
    groups = len(data)
    truth = replace(maximum_likelihood(WEIBULL, data), location=location, spread=np.full(groups, spread))
    # The fits and the log-rank test hold a number for each case and group.
    at_once = max(1, 8 * CASES_AT_ONCE // int((data.failures + data.sizes).sum() * max(groups, 8)))
    for done in range(0, replicates, at_once):
        count = min(at_once, replicates - done)
        parts = [draws(truth, group, count, rng) for group in range(groups)]
        sample = [segments.owners(part.offsets) * groups + group for group, part in enumerate(parts)]
        columns = zip(*((part.lower, part.upper, part.entry, part.count) for part in parts), strict=True)
        yield Lifetimes.from_cases(np.concatenate(sample), count * groups, *map(np.concatenate, columns))
