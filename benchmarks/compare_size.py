"""How often the tests of `compare` find a difference that is not there, and how often its bounds miss.

Prints the tables of docs/compare.md.
"""

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.estimation.common_mean import Summaries
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.estimation.shared_weibull import WEIBULL
from wearout.inference.comparison import equal_means
from wearout.inference.comparison.equal_weibulls import equal_lives, scale_ratios
from wearout.inference.comparison.ratios import ratio_of_bounded
from wearout.inference.intervals import intervals
from wearout.inference.quantities import Question, life_quantity
from wearout.inference.significance import by_chi_square

SAMPLES, REPLICATES, LEVEL, RATIO = 2000, 99, 0.05, 2.0
# Fitting is slower. A simulated test keeps its size with few replicates, and loses only power.
WEIBULL_SAMPLES, WEIBULL_REPLICATES = 1000, 39
# The second group over the first, in each sample of two groups.
PAIRS = np.arange(2 * SAMPLES).reshape(-1, 2)[:, ::-1]


def watched(lives: np.ndarray, sizes: list[int], ends: np.ndarray | float = np.inf) -> Lifetimes:
    """`lives` has a row for each sample, and the groups side by side."""
    group = np.arange(len(lives) * len(sizes)).repeat(np.tile(sizes, len(lives)))
    cases = np.column_stack([group, np.minimum(lives, ends).ravel(), (lives > ends).ravel()])
    (group, time, suspended), count = (part.T for part in np.unique(cases, axis=0, return_counts=True))
    upper = np.where(suspended, np.inf, time)
    return Lifetimes.from_cases(group.astype(int), len(lives) * len(sizes), time, upper, 0 * time, count)


def each_sample(data: Lifetimes, groups: int) -> list[Lifetimes]:
    return [data.take(np.arange(start, start + groups)) for start in range(0, len(data), groups)]


def print_sizes(design: str, p_values: list[list[float]]) -> None:
    shares = [(column <= LEVEL).sum() / np.isfinite(column).sum() for column in np.array(p_values).T]
    print(f"| {design} | {' | '.join(f'{100 * share:.1f}' for share in shares)} |", flush=True)


def print_misses(design: str, lower: np.ndarray, upper: np.ndarray, truth: float = RATIO) -> None:
    given = (~np.isnan(lower + upper)).sum() / 100
    print(
        f"| {design} | {(lower > truth).sum() / given:.1f} | {(upper < truth).sum() / given:.1f} |",
        flush=True,
    )


def inverse_gaussian_sizes(rng: np.random.Generator) -> None:
    print("| Sizes; shapes | cat_lr | cat_wald | cat_score | cat_reciprocals | generalised_p |", end="")
    print(" parametric_bootstrap | anore | chi_square_lr |")
    designs = [([5, 5], [2, 20]), ([5] * 3, [10, 11, 12]), ([5] * 5, [2, 4, 8, 16, 32]), ([5, 30], [4, 40])]
    for sizes, shapes in designs:
        p_values = []
        data = watched(rng.wald(2, np.repeat(shapes, sizes), (SAMPLES, sum(sizes))), sizes)
        for groups in map(Summaries.of, each_sample(data, len(sizes))):
            tests = [*equal_means.computational_tests(groups, REPLICATES, rng).values()]
            tests += [
                equal_means.generalised_p_value(groups, 10 * REPLICATES, rng),
                equal_means.parametric_bootstrap(groups, REPLICATES, rng),
                equal_means.anore(groups),
                by_chi_square(tests[0].statistic, len(sizes) - 1),
            ]
            p_values.append([test.p_value for test in tests])
        print_sizes(f"{sizes}; {shapes}", p_values)


def weibull_size(design: str, sizes: list[int], ends: np.ndarray | float, rng: np.random.Generator) -> None:
    p_values = []
    lives = rng.weibull(2, (WEIBULL_SAMPLES, sum(sizes)))
    for data in each_sample(watched(lives, sizes, ends), len(sizes)):
        found = equal_lives(data, WEIBULL_REPLICATES, rng)
        tests = [found["equal_scales"], found["log_rank"]]
        p_values.append([way.p_value for test in tests for way in (test.calibrated, test.chi_square)])
    print_sizes(design, p_values)


def small_weibull_sizes(rng: np.random.Generator) -> None:
    print("| Design | equal_scales | by chi-square | log_rank | by chi-square |")
    random_ends = np.sqrt(2) * rng.weibull(2, (WEIBULL_SAMPLES, 10))
    weibull_size("3 groups of 5, complete", [5, 5, 5], np.inf, rng)
    weibull_size("3 groups of 5, stopped at the age by which 63% fail", [5, 5, 5], 1.0, rng)
    weibull_size("2 groups of 5, a third suspended at random", [5, 5], random_ends, rng)


def heavily_censored_size(rng: np.random.Generator) -> None:
    weibull_size("20 and 100 units, stopped at the age by which 9% fail", [20, 100], 0.3, rng)


def misses(rng: np.random.Generator) -> None:
    print("| Two groups of 5 | Lower bound too high | Upper bound too low |")
    scales, shape = np.repeat([1, RATIO], 5), (SAMPLES, 10)
    groups = Summaries.of(watched(rng.wald(scales, np.repeat([4, 40], 5), shape), [5, 5]))
    found = equal_means.mean_ratios(groups, PAIRS, LEVEL, REPLICATES, lambda pair: rng)
    print_misses("mean_ratio, shapes 4 and 40", found.lower, found.upper)

    fits = maximum_likelihood(WEIBULL, watched(scales * rng.weibull(np.repeat([1, 3], 5), shape), [5, 5]))
    for percent in (10, 50):
        (own,) = intervals(
            fits, [Question(life_quantity(WEIBULL, "b_life", (percent,)), 1 - LEVEL)], "calibrated"
        )
        bounded = np.hstack([own.estimate, own.lower, own.upper]).T
        _, lower, upper = ratio_of_bounded(bounded[:, 1::2], bounded[:, ::2])
        truth = RATIO * (-np.log1p(-percent / 100)) ** (1 / 3 - 1)
        print_misses(f"b_life_ratio at {percent}, shapes 1 and 3", lower, upper, truth)

    for design, end in (("scale_ratio, complete", np.inf), ("scale_ratio, 89% and 43% fail", 1.5)):
        data = watched(scales * rng.weibull(2, shape), [5, 5], end)
        found = scale_ratios(data, PAIRS, LEVEL, REPLICATES, lambda pair: rng)
        print_misses(design, found.lower, found.upper)


if __name__ == "__main__":
    for number, table in enumerate(
        (inverse_gaussian_sizes, misses, small_weibull_sizes, heavily_censored_size)
    ):
        table(np.random.default_rng(number))
