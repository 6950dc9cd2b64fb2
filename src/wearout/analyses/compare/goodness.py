"""The goodness stage: what each model assumes of the groups."""

from collections.abc import Iterator
from types import SimpleNamespace

import pandas as pd

from wearout.analyses.compare.comparisons import Comparison, comparisons
from wearout.analyses.compare.options import INVERSE_GAUSSIAN, TOTALS, WEIBULL
from wearout.analyses.compare.result_rows import chi_square_note, significance_rows
from wearout.analyses.life.goodness import POOR_FIT, distance_test_rows
from wearout.data.wording import all_quoted
from wearout.distributions import family_named
from wearout.estimation.common_mean import Summaries
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.goodness.distance import TESTS
from wearout.inference.comparison.equal_means import equal_dispersions
from wearout.inference.comparison.equal_weibulls import affordable_replicates, equal_shapes, stated_shape
from wearout.inference.significance import rejects
from wearout.results import Tables, stack, warning_rows

_IF_POOR = {
    WEIBULL: "The ratios assume that it does. The log-rank test does not.",
    INVERSE_GAUSSIAN: 'The tests assume that it does. Try "model: weibull", which adds the log-rank test.',
    TOTALS: 'The test assumes that it does. "model: weibull" adds the log-rank test, which does not.',
}


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    shapes = {WEIBULL: _common_shape, INVERSE_GAUSSIAN: _equal_dispersions, TOTALS: _stated_shape}
    results: list[pd.DataFrame] = []
    for comparison in comparisons(records):
        if not comparison.obstacle(options.model):
            results += shapes[options.model](comparison, options)
            if options.wants_goodness_tests:
                results += _family(comparison, options)
    return {"results": stack(results)}


def _common_shape(comparison: Comparison, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    level = 1 - options.confidence
    replicates = affordable_replicates(comparison.data, options.replicates, level)
    found = equal_shapes(comparison.data, replicates, comparison.stream(options.seed, "shapes"))
    yield significance_rows(
        {"calibrated": found.calibrated, "chi_square": found.chi_square},
        formula=chi_square_note(found.freedom),
        undefined="Not tested: it takes two groups with a shape of their own.",
        group=comparison.name,
        model=WEIBULL,
        quantity="equal_shapes",
    )
    if rejects(found.calibrated.p_value, level):
        yield warning_rows(
            comparison.name,
            "unequal_shapes",
            "The groups seem to differ in Weibull shape. The test of scales and the ratios of life assume "
            "one shape, so see also the ratios of B10 and median life, which do not.",
        )


def _equal_dispersions(comparison: Comparison, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    yield significance_rows(
        {"bartlett": equal_dispersions(Summaries.of(comparison.data))},
        formula="only anore assumes this",
        group=comparison.name,
        model=INVERSE_GAUSSIAN,
        quantity="equal_shapes",
    )


def _stated_shape(comparison: Comparison, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    level, rng = 1 - options.confidence, comparison.stream(options.seed, "shapes")
    test, (lower, upper) = stated_shape(comparison.data, options.shape, level, options.replicates, rng)
    yield significance_rows(
        {"calibrated": test},
        formula="normal approximation, as the lives are many",
        undefined="Not tested: no group has two distinct lives.",
        group=comparison.name,
        model=TOTALS,
        quantity="stated_shape",
        at=options.shape,
        lower=lower,
        upper=upper,
    )
    if rejects(test.p_value, level):
        yield warning_rows(
            comparison.name,
            "wrong_shape",
            f"The lives suggest a shape of about {test.statistic:.3g}, not the {options.shape:g} that was "
            'given, and every result here rests on it. "model: weibull" estimates the shape.',
        )


def _family(comparison: Comparison, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    family = family_named(INVERSE_GAUSSIAN if options.model == INVERSE_GAUSSIAN else WEIBULL)
    tests = stack(distance_test_rows(maximum_likelihood(family, comparison.data), comparison.names, options))
    yield tests
    leading = tests[tests["quantity"] == TESTS[0]]
    is_poor = leading["p_value"] <= POOR_FIT
    if is_poor.any():
        poor = all_quoted(label for label, failed in zip(comparison.labels, is_poor, strict=True) if failed)
        tied = leading["note"][is_poor].str.contains("tied").any()
        yield warning_rows(
            comparison.name,
            "poor_fit",
            f"The {family.title} family does not fit {poor} well. {_IF_POOR[options.model]}"
            + (" Many failure times are tied, and rounding alone can cause this." if tied else ""),
        )
