"""The rows that compare two systems' MTBFs, under the label of the group that holds both."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.growth.pivot_rows import doubled_tail_rows, exact_rows
from wearout.analyses.growth.samples import Samples, model_rows
from wearout.estimation.power_law import PowerLawFits
from wearout.inference.growth.mtbf_pivots import ratio_pivot
from wearout.results import UNDECIDED, judge


def ratio_rows(samples: Samples, fits: PowerLawFits, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    pair = np.array([samples.system_named(name) for name in options.ratio])
    reasons = np.full(len(samples.groups), "", dtype=object)
    for name, sample in zip(options.ratio[::-1], pair[::-1], strict=True):
        reasons[~fits.exists[sample]] = f"No estimate: system {name} has no MTBF of its own."
        reasons[sample < 0] = f"No estimate: there is no system {name}."
    is_exact = fits.data.is_failure_truncated[pair].all(axis=0)
    methods = np.where(is_exact, "equal_tailed", "approximate")

    lacking = reasons != ""
    labels = samples.group_labels[lacking]
    yield model_rows(labels, "mtbf_ratio", method=methods[lacking], note=reasons[lacking])
    if options.required_ratio:
        yield model_rows(labels, "requirement", method=methods[lacking], note=UNDECIDED)
    for method in ("equal_tailed", "approximate"):
        if len(groups := np.flatnonzero(~lacking & (methods == method))):
            first, second = map(fits.take, pair[:, groups])
            yield from _bounded_rows(samples.group_labels[groups], first, second, method, options)


def _bounded_rows(
    labels: np.ndarray, first: PowerLawFits, second: PowerLawFits, method: str, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    pivot, estimate = ratio_pivot(first, second), second.mtbf / first.mtbf
    confidence, null = options.confidence, options.required_ratio or 1.0
    found = pivot.equal_tailed((1 - confidence) / 2)
    yield model_rows(
        labels, "mtbf_ratio", estimate=estimate, lower=found.low, upper=found.high, method=method
    )
    if method == "equal_tailed":
        yield from exact_rows(labels, "mtbf_ratio", estimate, pivot, confidence, null)
    else:
        yield doubled_tail_rows(labels, "mtbf_ratio", pivot, confidence, null, method)
    if options.required_ratio:
        found = pivot.equal_tailed(1 - confidence)
        verdicts = judge(found.low, found.high, null)
        yield model_rows(
            labels,
            "requirement",
            estimate=estimate,
            lower=found.low,
            upper=found.high,
            method=method,
            note=verdicts,
        )
