"""The tests of whether the groups differ at all. They cost far less than the ratios of each pair."""

from functools import partial
from types import SimpleNamespace

import pandas as pd

from wearout.analyses.compare.comparisons import Comparison, comparisons
from wearout.analyses.compare.options import INVERSE_GAUSSIAN, WEIBULL
from wearout.analyses.compare.result_rows import RECOMMENDED
from wearout.analyses.compare.totals import total_p_values
from wearout.estimation.common_mean import Summaries
from wearout.inference.comparison import equal_means
from wearout.inference.comparison.equal_weibulls import Calibrated, affordable_replicates, equal_lives
from wearout.inference.significance import Significance, by_chi_square
from wearout.results import rows


def equal_life_tests(comparison: Comparison, options: SimpleNamespace) -> dict[str, Calibrated]:
    replicates = affordable_replicates(comparison.data, options.replicates, 1 - options.confidence)
    return equal_lives(comparison.data, replicates, comparison.stream(options.seed, "alike"))


def equal_mean_tests(comparison: Comparison, options: SimpleNamespace) -> dict[str, Significance]:
    groups, replicates = Summaries.of(comparison.data), options.replicates
    stream_for, freedom = partial(comparison.stream, options.seed), len(comparison.labels) - 1
    simulated = equal_means.computational_tests(groups, replicates, stream_for("alike"))
    return {
        **{f"cat_{name}": test for name, test in simulated.items()},
        "generalised_p": equal_means.generalised_p_value(groups, replicates, stream_for("generalised")),
        "parametric_bootstrap": equal_means.parametric_bootstrap(groups, replicates, stream_for("bootstrap")),
        **{
            f"chi_square_{name}": by_chi_square(simulated[name].statistic, freedom)
            for name in ("lr", "wald", "score")
        },
        "anore": equal_means.anore(groups),
    }


def p_value_rows(records: pd.DataFrame, options: SimpleNamespace) -> pd.DataFrame:
    """The p-values that the infer stage gives for each whole comparison, and nothing else."""
    found: list[tuple[str, str, str, float, str]] = []
    for comparison in comparisons(records):
        reason = comparison.obstacle(options.model)
        tests = {RECOMMENDED[options.model]: float("nan")} if reason else _p_values(comparison, options)
        found += [(comparison.name, *test, p_value, reason) for test, p_value in tests.items()]
    group, quantity, method, p_value, note = zip(*found, strict=True)
    return rows(
        group=group, model=options.model, quantity=quantity, method=method, p_value=p_value, note=note
    )


def _p_values(comparison: Comparison, options: SimpleNamespace) -> dict[tuple[str, str], float]:
    """By quantity and method."""
    if options.model == WEIBULL:
        return {
            (quantity, method): getattr(test, method).p_value
            for quantity, test in equal_life_tests(comparison, options).items()
            for method in ("calibrated", "chi_square")
        }
    if options.model == INVERSE_GAUSSIAN:
        tests = equal_mean_tests(comparison, options)
        return {("equal_means", method): test.p_value for method, test in tests.items()}
    return {("equal_scales", method): p for method, p in total_p_values(comparison, options).items()}
