"""The rows that say how many of the running units will fail next."""

from collections.abc import Iterator, Sequence
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.bounds import FAR_PAST
from wearout.data.lifetimes import Lifetimes
from wearout.estimation.compounds.fits import CompoundFits
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.decisions.future_failures import CountBounds, count_bounds, expected_failures
from wearout.inference.decisions.plausible import Plausible
from wearout.numerics import segments
from wearout.results import rows

METHOD = "predictive"
NO_BOUNDS = "no bounds: the likelihood is too irregular to average over"
NONE_RUNNING = "no unit is still running"
PAST_THE_DATA = "far past the data, so it rests on the family's shape"
SPARES_FAIL = "spares that fail in their turn are not counted"
# Of new units, over half the horizon, which is about how long a spare serves.
NOTABLE_SHARE_FAILED = 0.05


def running_units(records: pd.DataFrame, labels: np.ndarray) -> Lifetimes:
    """From the records, since a unit that has not run yet is no part of the fit, but may fail."""
    kept = records[records["status"] == "suspended"]
    groups, age = kept["group"].astype("category").array, kept["time"].to_numpy(float)
    sample = pd.Index(labels).get_indexer(groups.categories)[groups.codes]
    count = kept["count"].to_numpy(float) if "count" in kept else np.ones(len(kept))
    endless, from_new = np.full(len(age), np.inf), np.zeros(len(age))
    return Lifetimes.from_cases(sample, len(labels), age, endless, from_new, count).in_order()


def forecast_rows(
    fits: Fits,
    labels: np.ndarray,
    running: Lifetimes,
    plausible: Sequence[Plausible] | None,
    options: SimpleNamespace,
) -> Iterator[pd.DataFrame]:
    """Without `plausible`, only the estimate of the total."""
    ends = np.array(options.period_ends)
    if plausible is None:
        total = expected_failures(fits, running, ends[-1:])[:, -1]
        yield total_rows(fits.family.name, labels, total, fits.reasons, options)
        return
    expected, bounds = expected_failures(fits, running, ends), CountBounds.none(len(labels), len(ends))
    for batch in plausible:
        bounds.put(batch.samples, count_bounds(fits, batch, running, ends, options.confidence))
    spare_survives = fits.log_survival(np.arange(len(labels)), np.full(len(labels), ends[-1] / 2))
    yield from bounded_forecast_rows(fits, labels, running, expected, bounds, spare_survives, options)


def total_rows(
    model: str, labels: np.ndarray, total: np.ndarray, reasons: np.ndarray, options: SimpleNamespace
) -> pd.DataFrame:
    common = {"group": labels, "model": model, "estimator": "mle", "at": options.period_ends[-1]}
    return rows(**common, quantity="expected_failures", estimate=total, note=reasons)


def bounded_forecast_rows(
    fits: Fits | CompoundFits,
    labels: np.ndarray,
    running: Lifetimes,
    expected: np.ndarray,
    bounds: CountBounds,
    spare_survives: np.ndarray,
    options: SimpleNamespace,
) -> Iterator[pd.DataFrame]:
    """`spare_survives` is the log reliability of a new unit at half the horizon."""
    ends, lower, upper, spares = options.period_ends, bounds.lower, bounds.upper, bounds.spares
    common = {"model": fits.family.name, "estimator": "mle"}
    total = {**common, "group": labels, "at": ends[-1]}
    # With no failures yet, the rate may be as near to zero as you like.
    lower[~fits.exists] *= 0
    for values in (expected, lower, upper, spares):
        values[running.units == 0] = 0

    note = np.select(
        [running.units == 0, ~fits.exists, np.isnan(spares + lower[:, -1])],
        [NONE_RUNNING, fits.reasons, NO_BOUNDS],
        "",
    ).astype(object)
    is_far = segments.largest(running.lower, running.offsets) + ends[-1] > FAR_PAST * fits.data.oldest
    yield rows(
        **total,
        quantity="expected_failures",
        estimate=expected[:, -1],
        lower=lower[:, -1],
        upper=upper[:, -1],
        method=METHOD,
        note=np.where((note == "") & is_far, PAST_THE_DATA, note),
    )
    yield rows(
        **total,
        quantity="spares",
        estimate=spares,
        method=METHOD,
        note=np.where((note == "") & (-np.expm1(spare_survives) > NOTABLE_SHARE_FAILED), SPARES_FAIL, note),
    )
    yield rows(
        **common,
        group=labels.repeat(len(ends)),
        quantity="period_failures",
        at=np.tile(np.arange(len(ends)) + 1, len(labels)),
        estimate=expected[:, :-1].ravel(),
        lower=lower[:, :-1].ravel(),
        upper=upper[:, :-1].ravel(),
        method=METHOD,
        note=note.repeat(len(ends)),
    )
