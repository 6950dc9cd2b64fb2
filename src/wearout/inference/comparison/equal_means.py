"""Whether inverse Gaussian groups share a mean, whatever their shapes (Güven, Şamkar and Gökpınar 2024).

Each function takes one comparison. Its simulated samples are drawn as their sufficient statistics.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.special import chdtrc, chdtri, fdtrc, stdtrit

from wearout.estimation.common_mean import Summaries, common_mean
from wearout.inference.comparison.ratios import Ratios, inflation, likelihood_ratios
from wearout.inference.significance import Significance, by_chi_square, by_share, by_simulation

STATISTICS = ("lr", "wald", "score", "reciprocals")
# Groups times replicates in a block, so that the temporaries stay in the processor's cache.
_AT_ONCE = 16_000


def statistics(groups: Summaries) -> np.ndarray:
    """A row for each of STATISTICS, and a column for each comparison."""
    mean, likelihood_ratio = common_mean(groups)
    squares = groups.size * (groups.mean / mean - 1) ** 2
    wald = squares * (mean / groups.mean) ** 2 / (groups.dispersion * groups.mean)
    score = squares / (groups.dispersion_about(mean) * mean)
    return np.stack([likelihood_ratio, wald.sum(axis=0), score.sum(axis=0), _scatter(groups, 1.0)])


def computational_tests(
    groups: Summaries, replicates: int, rng: np.random.Generator
) -> dict[str, Significance]:
    """Each of STATISTICS, against samples from the restricted fit that are each fitted again."""
    simulated = np.hstack([statistics(block) for block in _under_one_mean(groups, replicates, rng)])
    observed = statistics(groups)[:, 0]
    return dict(zip(STATISTICS, map(by_simulation, observed, simulated), strict=True))


def generalised_p_value(groups: Summaries, replicates: int, rng: np.random.Generator) -> Significance:
    """Tian's test: the χ² p-value for known shapes, averaged over what the shapes could be."""
    chances = [
        chdtrc(len(groups.size) - 1, _scatter(groups, _plausible_shapes(groups, count, rng)))
        for count in _blocks(groups, replicates)
    ]
    return by_share(_scatter(groups, 1 / groups.dispersion)[0], np.concatenate(chances))


def parametric_bootstrap(groups: Summaries, replicates: int, rng: np.random.Generator) -> Significance:
    """Ma and Tian's test. It rejects too often with a few small groups."""
    weight = groups.size / groups.dispersion
    mean = np.average(groups.mean, weights=weight)
    simulated = [
        _scatter(
            Summaries(groups.size, _means(mean, weight, count, rng), groups.dispersion),
            _plausible_shapes(groups, count, rng),
        )
        for count in _blocks(groups, replicates)
    ]
    observed = _scatter(groups, 1 / groups.dispersion_about(common_mean(groups)[0]))[0]
    return by_simulation(observed, np.concatenate(simulated))


def anore(groups: Summaries) -> Significance:
    """The analysis of reciprocals: an F test that is exact if the shapes are equal."""
    between, within = len(groups.size) - 1, (groups.size - 1).sum()
    statistic = _scatter(groups, 1.0)[0] / between / ((groups.size * groups.dispersion).sum() / within)
    return Significance(statistic, fdtrc(between, within, statistic))


def equal_dispersions(groups: Summaries) -> Significance:
    """Bartlett's test, which serves because size * dispersion is χ² over the shape, like a sum of squares."""
    freedom, between = groups.size - 1, len(groups.size) - 1
    own = groups.size * groups.dispersion / freedom
    statistic = (freedom * np.log(np.average(own, weights=freedom) / own)).sum()
    correction = 1 + ((1 / freedom).sum() - 1 / freedom.sum()) / (3 * between)
    return by_chi_square(max(statistic, 0) / correction, between)


@np.errstate(divide="ignore")
def exact_bounds(groups: Summaries, level: float) -> dict[str, np.ndarray]:
    """Rows of estimate, lower and upper bound for each group's mean and shape, from t and χ² pivots.

    Only the square of the mean's pivot has an exact law, so its two tails share `level` unequally.
    """
    size, mean, dispersion = groups.size[:, 0], groups.mean[:, 0], groups.dispersion[:, 0]
    margin = -stdtrit(size - 1, level / 2) * np.sqrt(mean * dispersion / (size - 1))
    chi_squares = [size, chdtri(size - 1, 1 - level / 2), chdtri(size - 1, level / 2)]
    return {
        "mu": np.stack([mean, mean / (1 + margin), mean / np.maximum(1 - margin, 0)]),
        "shape": np.stack(chi_squares) / (size * dispersion),
    }


def mean_ratios(
    groups: Summaries,
    pairs: np.ndarray,
    level: float,
    replicates: int,
    stream_of: Callable[[np.ndarray], np.random.Generator],
) -> Ratios:
    size, mean, dispersion = (part[pairs.T, 0] for part in (groups.size, groups.mean, groups.dispersion))

    def deviance(log_ratio: np.ndarray, which: np.ndarray) -> np.ndarray:
        # At the true ratio, the first group's lives divided by it have the second group's mean.
        ratio = np.exp([log_ratio, np.zeros(len(which))])
        return common_mean(Summaries(size[:, which], mean[:, which] / ratio, dispersion[:, which] * ratio))[1]

    def inflation_of(pair: np.ndarray) -> float:
        two = Summaries(groups.size[pair], groups.mean[pair], groups.dispersion[pair])
        drawn = _under_one_mean(two, replicates, stream_of(pair))
        return inflation(np.concatenate([common_mean(block)[1] for block in drawn]), level)

    inflations = np.array([inflation_of(np.sort(pair)) for pair in pairs])
    log_ratio, error = np.log(mean[0] / mean[1]), np.sqrt((mean * dispersion / size).sum(axis=0))
    return likelihood_ratios(deviance, log_ratio, inflations, level, start=log_ratio, error=error.clip(max=1))


def _scatter(groups: Summaries, shape: np.ndarray | float) -> np.ndarray:
    """How far the means lie apart: χ² if these are the true shapes. A sum of squares, so nothing cancels."""
    weight = groups.size * shape
    centre = (weight * groups.mean).sum(axis=0) / weight.sum(axis=0)
    return (weight * (groups.mean / centre - 1) ** 2 / groups.mean).sum(axis=0)


def _under_one_mean(groups: Summaries, replicates: int, rng: np.random.Generator) -> Iterator[Summaries]:
    mean = common_mean(groups)[0]
    weight = groups.size / groups.dispersion_about(mean)
    for count in _blocks(groups, replicates):
        means = _means(mean[0], weight, count, rng)
        yield Summaries(groups.size, means, rng.chisquare(groups.size - 1, means.shape) / weight)


def _means(mean: float, shape: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Inverse Gaussian draws, by the larger root of the usual quadratic: the smaller one cancels."""
    half = rng.standard_normal((len(shape), count)) ** 2 * (mean / shape / 2)
    larger = 1 + half + np.sqrt(half * (half + 2))
    return mean * np.where(rng.random(larger.shape) * (1 + larger) < 1, larger, 1 / larger)


def _plausible_shapes(groups: Summaries, count: int, rng: np.random.Generator) -> np.ndarray:
    return rng.chisquare(groups.size - 1, (len(groups.size), count)) / (groups.size * groups.dispersion)


def _blocks(groups: Summaries, replicates: int) -> list[int]:
    at_once = max(_AT_ONCE // len(groups.size), 1)
    return [min(at_once, replicates - done) for done in range(0, replicates, at_once)]
