"""The estimate stage: fit the power law to every sample."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.growth.samples import Samples, model_rows
from wearout.estimation.power_law import PowerLawFits
from wearout.numerics import segments
from wearout.results import Tables, rows, stack


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    samples = Samples.of(records, options)
    labels, fits = samples.labels, samples.fit()
    results = [*_facts(fits, labels), *_point_estimates(fits, labels), *_bias_corrected(fits, labels)]
    stored = pd.DataFrame({"group": labels, "shape": fits.shape, "reason": fits.reasons})
    return {"results": stack(results), "fits": stored}


def _facts(fits: PowerLawFits, labels: np.ndarray) -> Iterator[pd.DataFrame]:
    data = fits.data
    yield rows(group=labels, quantity="systems", estimate=data.systems)
    yield rows(group=labels, quantity="failures", estimate=data.failures)
    if not data.grouped:
        yield rows(group=labels, quantity="lost_times", estimate=data.failures - data.timed_failures)
    stopped = data.over_systems(data.ends_at_failure)
    truncation = np.select([stopped == data.systems, stopped == 0], ["failure", "time"], "mixed")
    yield rows(
        group=labels, quantity="end", estimate=data.last_end, note="grouped" if data.grouped else truncation
    )


@np.errstate(all="ignore")
def _point_estimates(fits: PowerLawFits, labels: np.ndarray) -> list[pd.DataFrame]:
    data, end = fits.data, fits.data.last_end
    estimates = {
        "loglik": fits.loglik,
        "scale": end * fits.expected_at_end ** (-1 / fits.shape),
        "cumulative_mtbf": end / fits.expected_at_end,
    }
    if data.grouped:
        is_last = data.stop == end[data.sample_of_cell]
        start = segments.largest(np.where(is_last, data.start, 0.0), data.cell_offsets)
        expected = fits.expected_at_end - fits.expected_failures(start, np.arange(len(data)))
        estimates["mtbf_last_interval"] = (end - start) / expected
    return [
        model_rows(labels, name, estimate=values, note=fits.reasons) for name, values in estimates.items()
    ]


@np.errstate(all="ignore")
def _bias_corrected(fits: PowerLawFits, labels: np.ndarray) -> list[pd.DataFrame]:
    """The unbiased shape, and the handbooks' λ and MTBF from it."""
    data = fits.data
    free = data.timed_failures - data.is_failure_truncated - 1
    kept = fits.exists & (data.is_failure_truncated | data.is_time_truncated) & (free > 0)
    shape, each = free / fits.likelihood.log_sum, data.failures / data.systems
    estimates = {
        "shape": shape,
        "lambda": each / data.last_end**shape,
        "mtbf": data.last_end / (each * shape),
    }
    return [
        model_rows(labels[kept], f"{name}_bias_corrected", estimator="", estimate=values[kept])
        for name, values in estimates.items()
    ]
