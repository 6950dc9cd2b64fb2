"""The goodness stage: is there a trend, does the power law fit, and are the systems alike?"""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.growth.likeness import common_rate_rows, common_shape_rows
from wearout.analyses.growth.samples import Samples, model_rows
from wearout.data.histories import Histories
from wearout.estimation.power_law import PowerLawFits
from wearout.goodness.power_law_fit import (
    cramer_von_mises,
    pearson_test,
    simulate_cramer_von_mises,
    simulated_size,
)
from wearout.goodness.trend import laplace_test
from wearout.numerics.streams import stream
from wearout.results import Tables, rows, stack, warning_rows

# The significance levels of MIL-HDBK-189's table.
LEVELS = (0.2, 0.15, 0.1, 0.05, 0.01)
REJECTED = 0.01
# Chi-square is rough if an interval expects fewer failures than the first, and no guide below the second.
SMALL_COUNT, TINY_COUNT = 5.0, 1.0
TOO_FEW = "Not tested: too few failures."

_WARNINGS = {
    "poor_fit": (
        ("cramer_von_mises", "chi_square"),
        "The power law does not fit these data well (p = {:.2g}). The bounds assume that it does. "
        "A change in the design or in the test can cause this: analyse each phase apart.",
    ),
    "unlike_shapes": (
        ("common_shape",),
        "The systems do not share one trend (p = {:.2g}), so the pooled fit describes none of them well.",
    ),
    "unlike_rates": (
        ("common_rate",),
        "Some systems fail more often than others (p = {:.2g}). The pooled MTBF is their average, "
        "and its bounds are too narrow for a new system.",
    ),
}


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    samples = Samples.of(records, options)
    fits = samples.stored_fits(earlier)
    fitted = np.flatnonzero(fits.exists)
    fits, labels = fits.take(fitted), samples.labels[fitted]
    results = list(common_shape_rows(samples.groups, samples.group_labels))
    if len(fitted):
        results.append(_laplace_rows(fits.data, labels))
        if fits.data.grouped:
            results.append(_chi_square_rows(fits, labels))
        else:
            results += _cramer_von_mises_rows(fits.data, labels, options.simulation)
        results += common_rate_rows(fits, labels, options.simulation)
    tests = stack(results)
    return {"results": stack([tests, *_warnings(tests[tests["group"].isin(labels)])])}


def _laplace_rows(data: Histories, labels: np.ndarray) -> pd.DataFrame:
    found = laplace_test(data)
    return rows(
        group=labels,
        quantity="laplace",
        estimate=found.statistic,
        p_value=found.p_value,
        method="normal",
        note=np.where(np.isnan(found.statistic), TOO_FEW, ""),
    )


def _chi_square_rows(fits: PowerLawFits, labels: np.ndarray) -> pd.DataFrame:
    found, smallest = pearson_test(fits)
    notes = [
        f"{freedom:,.0f} degrees of freedom; the smallest expected count is {least:.3g}"
        + (", so the p-value is rough" if TINY_COUNT <= least < SMALL_COUNT else "")
        + (", too small for a p-value" if least < TINY_COUNT else "")
        if freedom > 0
        else "Not tested: the fit needs more than two intervals."
        for freedom, least in zip(found.degrees_of_freedom, smallest, strict=True)
    ]
    p_value = np.where(smallest < TINY_COUNT, np.nan, found.p_value)
    return model_rows(
        labels, "chi_square", estimate=found.statistic, p_value=p_value, method="pearson", note=notes
    )


def _cramer_von_mises_rows(
    data: Histories, labels: np.ndarray, simulation: tuple[int, int] | None
) -> Iterator[pd.DataFrame]:
    found = cramer_von_mises(data)
    tested = np.flatnonzero(~np.isnan(found.statistic))
    p_value, critical = np.full(len(data), np.nan), np.full((len(data), len(LEVELS)), np.nan)
    notes = np.full(len(data), TOO_FEW, dtype=object)
    notes[tested] = "For a p-value, set goodness_tests: true."
    if simulation:
        replicates, seed = simulation
        alike: dict[tuple[int, int], list[int]] = {}
        for sample in tested.tolist():
            alike.setdefault(simulated_size(int(found.timed[sample]), int(found.lost[sample])), []).append(
                sample
            )
        # The null law depends on the size alone, so the size names the stream and a fleet shares the work.
        for size, these in alike.items():
            null = simulate_cramer_von_mises(*size, replicates, stream(seed, "cramer_von_mises", *size))
            p_value[these] = (replicates + 1 - np.searchsorted(null, found.statistic[these])) / (
                replicates + 1
            )
            critical[these] = np.quantile(null, 1 - np.array(LEVELS))
        notes[tested] = [
            f"{count:,} failures, {replicates:,} refitted simulations" for count in found.timed[tested]
        ]
    yield model_rows(
        labels, "cramer_von_mises", estimate=found.statistic, p_value=p_value, method="simulated", note=notes
    )
    if simulation:
        yield model_rows(
            np.repeat(labels[tested], len(LEVELS)),
            "cramer_von_mises_critical",
            at=np.tile(LEVELS, len(tested)),
            estimate=critical[tested].ravel(),
            method="simulated",
        )


def _warnings(tests: pd.DataFrame) -> Iterator[pd.DataFrame]:
    rejected = tests[tests["p_value"] <= REJECTED]
    for code, (quantities, sentence) in _WARNINGS.items():
        failed = rejected[rejected["quantity"].isin(quantities)].drop_duplicates("group")
        yield warning_rows(failed["group"].to_numpy(), code, [sentence.format(p) for p in failed["p_value"]])
