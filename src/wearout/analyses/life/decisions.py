"""The rows that `horizon` and `costs` ask for. Only the first family's have bounds."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.next_failures import forecast_rows, running_units
from wearout.analyses.life.replacement import replacement_rows
from wearout.distributions import family_named
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.inference.future_failures import points_needed
from wearout.inference.plausible import lacks_only_failures, plausible_fits
from wearout.results import rows


def decision_rows(
    records: pd.DataFrame, fits: Fits, labels: np.ndarray, options: SimpleNamespace, *, leads: bool
) -> Iterator[pd.DataFrame]:
    if not (options.period_ends or options.costs):
        return
    plausible = list(plausible_fits(fits, points_needed(fits.data))) if leads else None
    if options.period_ends:
        running = running_units(records, labels)
        if leads:
            yield rows(group=labels, quantity="running", estimate=running.units)
        yield from forecast_rows(fits, labels, running, plausible, options)
        unfitted = np.flatnonzero(~fits.exists & ~lacks_only_failures(fits) & (running.units > 0))
        if leads and len(unfitted) and fits.family.name != "exponential":
            # What can still be said of these groups. Their spares are needed as much as any.
            constant = maximum_likelihood(family_named("exponential"), fits.data.take(unfitted))
            plausible_rates = list(plausible_fits(constant, points_needed(constant.data)))
            yield from forecast_rows(
                constant, labels[unfitted], running.take(unfitted), plausible_rates, options
            )
    if options.costs:
        yield from replacement_rows(fits, labels, plausible, options)
