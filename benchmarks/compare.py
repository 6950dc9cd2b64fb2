"""The computational approach test with 5,000 replicates, against a loop with a SciPy root finder.

The loop is given every advantage but batching: it too draws only sufficient statistics, and it takes the
first root that it finds, which need not be the global maximum.
"""

import sys
from collections.abc import Callable
from time import process_time

import numpy as np
from scipy.optimize import brentq

from wearout.estimation.common_mean import Summaries
from wearout.inference.comparison.equal_means import computational_tests

REPLICATES = 5000
# For three groups. The loop's time is Python's overhead, which more groups hardly add to, so the ratio falls.
TARGET = 50
# Each design's sizes and shapes. All the means are 2.
DESIGNS = [
    ([101, 102, 101], [20, 76, 68]),
    ([8, 8, 8], [10, 11, 12]),
    ([5, 5, 5], [10, 11, 12]),
    ([8] * 7, range(10, 17)),
]


def restricted_fit(size: np.ndarray, mean: np.ndarray, dispersion: np.ndarray) -> tuple[float, np.ndarray]:
    def about(common: float) -> np.ndarray:
        return dispersion + (mean / common - 1) ** 2 / mean

    common = brentq(lambda common: (size * (mean - common) / about(common)).sum(), mean.min(), mean.max())
    return common, about(common)


def statistics(size: np.ndarray, mean: np.ndarray, dispersion: np.ndarray) -> list[float]:
    common, restricted = restricted_fit(size, mean, dispersion)
    squares = size * (mean - common) ** 2
    return [
        (size * np.log(restricted / dispersion)).sum(),
        (squares / (dispersion * mean**3)).sum(),
        (squares / restricted).sum() / common**3,
    ]


def looped(groups: Summaries, rng: np.random.Generator) -> list[float]:
    size, mean, dispersion = groups.size[:, 0], groups.mean[:, 0], groups.dispersion[:, 0]
    common, restricted = restricted_fit(size, mean, dispersion)
    weight = size / restricted
    simulated = [
        statistics(size, rng.wald(common, weight), rng.chisquare(size - 1) / weight)
        for _ in range(REPLICATES)
    ]
    return list(
        ((np.array(simulated) >= statistics(size, mean, dispersion)).sum(axis=0) + 1) / (REPLICATES + 1)
    )


def batched(groups: Summaries, rng: np.random.Generator) -> list[float]:
    tests = computational_tests(groups, REPLICATES, rng)
    return [tests[name].p_value for name in ("lr", "wald", "score")]


def best_time(test: Callable, groups: Summaries, runs: int) -> tuple[float, list[float]]:
    times = []
    for _ in range(runs):
        start = process_time()
        p_values = test(groups, np.random.default_rng(1))
        times.append(process_time() - start)
    return min(times), p_values


def main() -> int:
    rng, slowest = np.random.default_rng(1), np.inf
    print("| Groups | Loop | wearout | Ratio |\n|-|-|-|-|")
    for sizes, shapes in DESIGNS:
        lives = [rng.wald(2, shape, size) for size, shape in zip(sizes, shapes, strict=True)]
        columns = np.array([[len(x), x.mean(), np.mean(1 / x) - 1 / x.mean()] for x in lives]).T
        groups = Summaries(*columns[:, :, None])
        (slow, theirs), (fast, ours) = best_time(looped, groups, 5), best_time(batched, groups, 5)
        # Four standard errors of a difference between two simulated p-values.
        np.testing.assert_allclose(ours, theirs, atol=4 * np.sqrt(0.5 / REPLICATES))
        print(
            f"| {len(sizes)} × {sizes[0]} | {1000 * slow:.0f} ms | {1000 * fast:.1f} ms | {slow / fast:.0f} |"
        )
        if len(sizes) == 3:
            slowest = min(slowest, slow / fast)
    return int(slowest < TARGET)


if __name__ == "__main__":
    sys.exit(main())
