"""The infer stage: the achieved MTBF and the shape with bounds, projections, and the verdict."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.growth.pivot_rows import exact_rows
from wearout.analyses.growth.projections import lambda_rows, rows_at_age, time_needed_rows
from wearout.analyses.growth.ratio import ratio_rows
from wearout.analyses.growth.samples import Samples, model_rows
from wearout.data.histories import Histories
from wearout.estimation.nonparametric.mean_cumulative import mean_cumulative
from wearout.estimation.power_law import PowerLawFits
from wearout.inference.growth.crow import crow_p_value
from wearout.inference.growth.mtbf_pivots import mtbf_pivot
from wearout.inference.growth.power_law_bounds import (
    designs,
    intensity_profile,
    mtbf_bounds,
    mtbf_methods,
    shape_bounds,
    shape_methods,
)
from wearout.inference.rates.constant_rate import rate_bounds
from wearout.results import UNDECIDED, Tables, judge, rows, stack


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    samples = Samples.of(records, options)
    labels, fits = samples.labels, samples.stored_fits(earlier)
    tail = (1 - options.confidence) / 2
    fitted, unfitted = np.flatnonzero(fits.exists), np.flatnonzero(~fits.exists)
    results = list(ratio_rows(samples, fits, options)) if options.ratio else []
    if len(fitted):
        results += _fitted_rows(fits.take(fitted), labels[fitted], options)
    if len(unfitted):
        results += _unfitted_rows(fits.take(unfitted), labels[unfitted], options)
    results.append(_average_rows(fits.data, labels, tail))
    if options.wants_nonparametric:
        results.append(_mean_cumulative_rows(fits.data, labels, tail, options.times))
    return {"results": stack(results)}


def _fitted_rows(fits: PowerLawFits, labels: np.ndarray, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    tail, required = (1 - options.confidence) / 2, options.required_mtbf
    mtbf, found, method = fits.mtbf, mtbf_bounds(fits, tail), mtbf_methods(fits)
    se = mtbf * intensity_profile(fits).log_se
    yield model_rows(
        labels, "mtbf", estimate=mtbf, se=se, lower=found.lower, upper=found.upper, method=method
    )
    if len(exact := designs(fits)[0]):
        pivot = mtbf_pivot(fits.take(exact))
        yield from exact_rows(labels[exact], "mtbf", mtbf[exact], pivot, options.confidence, required)
    if required:
        yield from _requirement_rows(fits, labels, required, options.confidence)
        yield from time_needed_rows(fits, labels, required)

    with np.errstate(divide="ignore"):
        rate, least, most = 1 / mtbf, 1 / found.upper, 1 / found.lower
    yield model_rows(labels, "intensity", estimate=rate, lower=least, upper=most, method=method)
    yield from _shape_rows(fits, labels, tail)
    yield lambda_rows(fits, labels, tail)
    for time in options.times:
        yield from rows_at_age(fits, labels, time, tail)
        estimate, lower, upper = np.exp(-time * np.array([rate, most, least]))
        yield model_rows(
            labels, "reliability", at=time, estimate=estimate, lower=lower, upper=upper, method=method
        )


def _shape_rows(fits: PowerLawFits, labels: np.ndarray, tail: float) -> Iterator[pd.DataFrame]:
    found = shape_bounds(fits, tail)
    common = {"se": 1 / np.sqrt(-fits.peak.curvature), "method": shape_methods(fits)}
    yield model_rows(labels, "shape", estimate=fits.shape, lower=found.lower, upper=found.upper, **common)
    yield model_rows(
        labels, "growth_rate", estimate=1 - fits.shape, lower=1 - found.upper, upper=1 - found.lower, **common
    )


def _requirement_rows(
    fits: PowerLawFits, labels: np.ndarray, required: float, confidence: float
) -> Iterator[pd.DataFrame]:
    """The verdict, and the two-sided tests of the samples that have no G pivot."""
    data, found = fits.data, mtbf_bounds(fits, 1 - confidence)
    yield model_rows(
        labels,
        "requirement",
        estimate=fits.mtbf,
        lower=found.lower,
        upper=found.upper,
        method=mtbf_methods(fits),
        note=judge(found.lower, found.upper, required),
    )
    _, timed, others = designs(fits)
    if len(timed):
        failures = data.failures[timed]
        p_value = crow_p_value(failures, data.timed_failures[timed], fits.mtbf[timed] / required)
        yield model_rows(
            labels[timed], "mtbf_test", at=required, estimate=failures, p_value=p_value, method="crow"
        )
    if len(others):
        root, p_value = intensity_profile(fits.take(others)).test(data.last_end[others] / required)
        yield model_rows(
            labels[others], "mtbf_test", at=required, estimate=root, p_value=p_value, method="likelihood"
        )


def _unfitted_rows(
    fits: PowerLawFits, labels: np.ndarray, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    yield model_rows(labels, "mtbf", method=mtbf_methods(fits), note=fits.reasons)
    if options.required_mtbf:
        yield model_rows(labels, "requirement", method=mtbf_methods(fits), note=UNDECIDED)
    yield model_rows(labels, "shape", method=shape_methods(fits), note=fits.reasons)


@np.errstate(all="ignore")
def _average_rows(data: Histories, labels: np.ndarray, tail: float) -> pd.DataFrame:
    """Total time over total failures. It needs no fit, so even a sample without one has bounds."""
    time = data.over_systems(data.end)
    time[(time == 0) | (data.over_cells(data.stop == 0) > 0)] = np.nan
    least, most = rate_bounds(data.failures, time, tail, stopped_at_failure=data.all_end_at_failures)
    note = np.select(
        [np.isnan(time), data.failures == 0],
        ["No estimate: the time observed is unknown.", "No estimate: there are no failures."],
        "",
    )
    estimate = np.where(note == "", time / data.failures, np.nan)
    return rows(
        group=labels,
        quantity="average_mtbf",
        estimate=estimate,
        lower=1 / most,
        upper=1 / least,
        method="chi_square",
        note=note,
    )


def _mean_cumulative_rows(
    data: Histories, labels: np.ndarray, tail: float, times: tuple[float, ...]
) -> pd.DataFrame:
    curves = [mean_cumulative(data.take(np.array([sample])), tail, times) for sample in range(len(data))]
    sizes = [len(curve.age) for curve in curves]
    fields = {"at": "age", "estimate": "mean", "se": "se", "lower": "lower", "upper": "upper"}
    return rows(
        group=np.repeat(labels, sizes),
        model="nonparametric",
        estimator="nelson",
        quantity="mcf",
        method=np.repeat([curve.method for curve in curves], sizes),
        **{
            column: np.concatenate([getattr(curve, name) for curve in curves])
            for column, name in fields.items()
        },
    )
