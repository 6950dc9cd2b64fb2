"""The rows that test whether the systems of a group may be pooled."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearout.analyses.growth.samples import model_rows
from wearout.data.histories import Histories
from wearout.data.totals import Totals
from wearout.estimation.power_law import PowerLawFits
from wearout.goodness.equal_rates import likelihood_ratio_test, simulated_p_value
from wearout.goodness.trend import bartlett_test, grouped_shape_test, two_shape_test
from wearout.numerics import segments
from wearout.numerics.streams import stream

_UNTESTED = "Not tested: fewer than two systems have a shape of their own."
_ROUGH = "The counts are small. For a p-value, set goodness_tests: true."


def common_shape_rows(groups: Histories, labels: np.ndarray) -> Iterator[pd.DataFrame]:
    if not groups.grouped and len(pairs := np.flatnonzero(groups.systems == 2)):
        found = two_shape_test(groups.take(pairs))
        note = np.where(np.isnan(found.statistic), _UNTESTED, "")
        yield model_rows(
            labels[pairs],
            "common_shape",
            estimate=found.statistic,
            p_value=found.p_value,
            method="f",
            note=note,
        )
    if len(shared := np.flatnonzero(groups.systems > 1)):
        found = (grouped_shape_test if groups.grouped else bartlett_test)(groups.take(shared))
        yield model_rows(
            labels[shared],
            "common_shape",
            estimate=found.statistic,
            p_value=found.p_value,
            method="likelihood_ratio" if groups.grouped else "bartlett",
            note=[
                f"{count + 1:,.0f} systems" if count > 0 else _UNTESTED for count in found.degrees_of_freedom
            ],
        )


def common_rate_rows(
    fits: PowerLawFits, labels: np.ndarray, simulation: tuple[int, int] | None
) -> Iterator[pd.DataFrame]:
    """On the fitted clock t^β the intensity is constant, so this is the test of equal rates."""
    data = fits.data
    is_timed_out = data.over_systems(data.ends_at_failure) == 0
    pools = np.flatnonzero((data.over_systems(data.end > 0) > 1) & is_timed_out)
    if not len(pools):
        return
    fits, labels = fits.take(pools), labels[pools]
    data = fits.data
    exposure = fits.expected_failures(data.end, data.sample_of_system)
    watched = exposure > 0
    offsets = segments.offsets_from(data.over_systems(watched).astype(int))
    failures, exposure = data.apart().failures[watched], exposure[watched]

    found = likelihood_ratio_test(Totals(failures, exposure, offsets), 1.0, stopped_at_failure=False)
    p_value = np.where(found.is_rough, np.nan, found.p_value)
    notes = np.where(found.is_rough, _ROUGH, "").astype(object)
    if simulation:
        replicates, seed = simulation
        for pool in np.flatnonzero(found.is_rough):
            own = slice(offsets[pool], offsets[pool + 1])
            totals = Totals(failures[own], exposure[own], np.array([0, own.stop - own.start]))
            rng = stream(seed, labels[pool], "common_rate")
            p_value[pool] = simulated_p_value(totals, 1.0, replicates, rng, stopped_at_failure=False)
            notes[pool] = f"{replicates:,} simulations"
    yield model_rows(
        labels,
        "common_rate",
        estimate=found.statistic,
        p_value=p_value,
        method="likelihood_ratio",
        note=notes,
    )
