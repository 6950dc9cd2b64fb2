"""The infer stage: whether the groups differ, which pairs do, and by how much."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.compare.comparisons import Comparison, comparisons
from wearout.analyses.compare.equality import equal_life_tests, equal_mean_tests
from wearout.analyses.compare.estimate import B_LIVES
from wearout.analyses.compare.options import INVERSE_GAUSSIAN, TOTALS, WEIBULL
from wearout.analyses.compare.result_rows import RECOMMENDED, chi_square_note, ratio_rows, significance_rows
from wearout.analyses.compare.totals import total_rows
from wearout.data.wording import all_quoted, quoted
from wearout.estimation.common_mean import Summaries
from wearout.inference.comparison import equal_means
from wearout.inference.comparison.equal_weibulls import MANY_FAILURES, affordable_replicates, scale_ratios
from wearout.inference.comparison.ratios import ratio_of_bounded
from wearout.results import Tables, rows, stack, warning_rows

_Model = Callable[[Comparison, SimpleNamespace], Iterator[pd.DataFrame]]

_NO_FIT = "No estimate: the failures are too few, or too alike, to fit a Weibull shape."
_NO_OVERLAP = "Not tested: no failure came while two groups were at risk."


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    estimates = earlier["results"]
    b_lives = estimates[estimates["quantity"] == "b_life"].set_index("group")
    models: dict[str, _Model] = {
        WEIBULL: partial(_weibull, b_lives),
        INVERSE_GAUSSIAN: _inverse_gaussian,
        TOTALS: total_rows,
    }
    quantity, method = RECOMMENDED[options.model]
    results: list[pd.DataFrame] = []
    for comparison in comparisons(records):
        if reason := comparison.obstacle(options.model) or comparison.unknown_label(options):
            results.append(
                rows(
                    group=comparison.name, model=options.model, quantity=quantity, method=method, note=reason
                )
            )
            continue
        results += models[options.model](comparison, options)
        reference = comparison.reference(options)
        if options.model != TOTALS and options.reference is None and reference is not None:
            sentence = (
                "With so many groups, each is set only against the largest, "
                f'{quoted(comparison.labels[reference])}. "reference" chooses another.'
            )
            results.append(warning_rows(comparison.name, "many_groups", sentence))
    return {"results": stack(results)}


def _weibull(
    b_lives: pd.DataFrame, comparison: Comparison, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    data, level, pairs = comparison.data, 1 - options.confidence, comparison.pairs(options)
    stream_of = partial(comparison.stream, options.seed, "alike")
    replicates = affordable_replicates(data, options.replicates, level)
    tests = equal_life_tests(comparison, options)
    common = {"group": comparison.name, "model": WEIBULL}
    for quantity, found in tests.items():
        yield significance_rows(
            {"calibrated": found.calibrated, "chi_square": found.chi_square},
            formula=chi_square_note(found.freedom),
            undefined=_NO_OVERLAP if quantity == "log_rank" else _NO_FIT,
            quantity=quantity,
            **common,
        )
    if "log_rank" not in tests:
        note = "Not tested: the log-rank test needs the order of the failures, which inspections hide."
        yield rows(**common, quantity="log_rank", method="calibrated", note=note)

    ratios = scale_ratios(data, pairs, level, options.replicates, stream_of)
    endless = (ratios.estimate == 0) | np.isinf(ratios.estimate)
    if len(data) == 2 and not endless[0]:
        ratios = replace(ratios, p_value=np.array([tests["equal_scales"].calibrated.p_value]))
    notes = np.select(
        [np.isnan(ratios.estimate), endless, np.isnan(ratios.lower + ratios.upper)],
        [
            _NO_FIT,
            "No estimate: one group has no failures, or was never seen working, so there is only a bound.",
            "a bound could not be found",
        ],
        "",
    )
    yield ratio_rows(comparison, pairs, ratios, WEIBULL, "calibrated", notes)
    yield from _b_life_ratios(comparison, pairs, b_lives.loc[comparison.names])
    yield from _weibull_warnings(comparison, is_simulated=replicates > 0)


def _b_life_ratios(
    comparison: Comparison, pairs: np.ndarray, b_lives: pd.DataFrame
) -> Iterator[pd.DataFrame]:
    for percent in B_LIVES:
        own = b_lives.loc[b_lives["at"] == percent, ["estimate", "lower", "upper"]].to_numpy().T
        estimate, lower, upper = ratio_of_bounded(own[:, pairs[:, 0]], own[:, pairs[:, 1]])
        yield rows(
            group=comparison.pair_names(pairs),
            model=WEIBULL,
            quantity="b_life_ratio",
            at=percent,
            estimate=estimate,
            lower=lower,
            upper=upper,
            method="mover",
            note=np.where(np.isnan(estimate), "No estimate: a group has no fit of its own.", ""),
        )


def _weibull_warnings(comparison: Comparison, *, is_simulated: bool) -> Iterator[pd.DataFrame]:
    data = comparison.data
    unfailed = [label for label, count in zip(comparison.labels, data.failures, strict=True) if not count]
    if 0 < len(unfailed) < len(data):
        sentence = (
            f"There are no failures in {all_quoted(unfailed)}. Such a group has only a lower bound on its "
            "life, which assumes the shape of the group that it is set against."
        )
        yield warning_rows(comparison.name, "no_failures", sentence)
    if not is_simulated and data.failures.min() < MANY_FAILURES:
        why = (
            "the inspection schedule is not known" if data.has_inspections.any() else "the data are too large"
        )
        sentence = (
            f"The tests could not be simulated, since {why}. They use the chi-square approximation, which "
            "finds a difference too readily where a group has few failures."
        )
        yield warning_rows(comparison.name, "not_simulated", sentence)


def _inverse_gaussian(comparison: Comparison, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    groups, pairs, replicates = Summaries.of(comparison.data), comparison.pairs(options), options.replicates
    stream_for, freedom = partial(comparison.stream, options.seed), len(comparison.labels) - 1
    tests = equal_mean_tests(comparison, options)
    anore = tests.pop("anore")
    common = {"group": comparison.name, "model": INVERSE_GAUSSIAN, "quantity": "equal_means"}
    yield significance_rows(tests, formula=chi_square_note(freedom), **common)
    yield significance_rows({"anore": anore}, formula="F; assumes equal shapes", **common)

    level = 1 - options.confidence
    ratios = equal_means.mean_ratios(groups, pairs, level, replicates, partial(stream_for, "alike"))
    if freedom == 1:
        ratios = replace(ratios, p_value=np.array([tests["cat_lr"].p_value]))
    yield ratio_rows(comparison, pairs, ratios, INVERSE_GAUSSIAN, "calibrated")
