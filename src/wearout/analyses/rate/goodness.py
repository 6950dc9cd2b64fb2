"""The goodness stage: may the records of each `by` group be pooled?

The test compares the file's own groups. Where it has fewer than two, it compares the single records.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Self

import numpy as np
import pandas as pd

from wearout.analyses.rate.options import ESTIMATE
from wearout.analyses.rate.pools import Pools, model_columns, notes, own_labels
from wearout.data.totals import Totals
from wearout.estimation.merged_records import scatter
from wearout.goodness.equal_rates import EqualRates, f_test, likelihood_ratio_test, simulated_p_value
from wearout.numerics import segments
from wearout.numerics.streams import stream
from wearout.results import Tables, rows, stack, warning_rows

_MOST_SIMULATED = 10_000
_ROUGH = "The p-value is rough: some have too few failures for the chi-square law."
_NO_REPEATS = "No test: with the shape unknown, it needs records that differ within a group."
_UNEQUAL = (
    "The {} differ in rate by more than chance explains. The pooled figures describe this mix of exposure, "
    "and their bounds are too narrow for any other."
)


@dataclass(frozen=True)
class _Comparison:
    """For each `by` group, what is compared: its labelled groups, or else its records."""

    names: np.ndarray
    parts: Totals
    nouns: np.ndarray
    records: np.ndarray
    deviance_within: np.ndarray

    @classmethod
    def of(cls, records: pd.DataFrame, pools: Pools) -> Self:
        pool = pd.Index(pools.names).get_indexer(records["group"].astype(str))
        kept = (pool >= 0) & (records["hours"] > 0).to_numpy()
        pool, records = pool[kept], records[kept]
        failures, exposure = records["failures"].to_numpy(float), records["hours"].to_numpy(float)
        label, labels = pd.factorize(own_labels(records), sort=True)
        keys, cell = np.unique(pool * len(labels) + label, return_inverse=True)
        cells, owner = Totals.pooled(cell, len(keys), failures, exposure), keys // max(len(labels), 1)
        cell_counts = np.bincount(owner, minlength=len(pools.names))
        is_labelled = cell_counts > 1
        merged, single = is_labelled[owner], ~is_labelled[pool]
        parts = Totals.pooled(
            np.append(owner[merged], pool[single]),
            len(pools.names),
            np.append(cells.total_failures[merged], failures[single]),
            np.append(cells.total_exposure[merged], exposure[single]),
        )
        within = segments.total(scatter(cells), segments.offsets_from(cell_counts))
        nouns = np.where(is_labelled, "groups", "records").astype(object)
        return cls(pools.names, parts, nouns, pools.totals.records, within)


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    pools = Pools.of(records, with_labels=False)
    is_usable = pools.refusals(stopped_at_failure=options.stopped_at_failure) == ""
    pools = pools.take(is_usable & (pools.totals.records > 1) & (pools.totals.total_failures > 0))
    return {"results": stack(_test_rows(_Comparison.of(records, pools), options))}


def _test_rows(compared: _Comparison, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    if options.shape == ESTIMATE:
        test, method = f_test(compared.parts, compared.deviance_within, compared.records), "f"
        # The records' own scatter gave the shape, so it cannot also test them.
        listed = compared.nouns == "groups"
    else:
        test = likelihood_ratio_test(
            compared.parts, options.shape, stopped_at_failure=options.stopped_at_failure
        )
        method, listed = "likelihood_ratio", np.ones(len(compared.names), dtype=bool)
    simulated = _simulated(compared, test, options)
    between = "Between " + compared.nouns + "."
    remark = notes({_NO_REPEATS: np.isnan(test.statistic), _ROUGH: test.is_rough}, " ")
    common = {"group": compared.names, **model_columns(options)}
    tested = rows(**common, quantity="equal_rates", estimate=test.statistic)
    yield tested.assign(p_value=test.p_value, method=method, note=between + remark)[listed]
    yield tested.assign(p_value=simulated, method="simulated", note=between)[np.isfinite(simulated)]
    yield rows(**common, quantity="equal_rates_df", estimate=test.degrees_of_freedom, method=method)[listed]

    differ = listed & (np.where(test.is_rough, simulated, test.p_value) <= round(1 - options.confidence, 12))
    yield warning_rows(
        compared.names[differ], "unequal_rates", [*map(_UNEQUAL.format, compared.nouns[differ])]
    )


def _simulated(compared: _Comparison, test: EqualRates, options: SimpleNamespace) -> np.ndarray:
    p_values = np.full(len(compared.names), np.nan)
    if options.simulation:
        replicates, seed = options.simulation
        for pool in np.flatnonzero(test.is_rough & (compared.parts.records <= _MOST_SIMULATED)):
            p_values[pool] = simulated_p_value(
                compared.parts.take(np.array([pool])),
                options.shape,
                replicates,
                stream(seed, compared.names[pool], "equal rates"),
                stopped_at_failure=options.stopped_at_failure,
            )
    return p_values
