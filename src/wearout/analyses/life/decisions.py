"""The rows that `horizon` and `costs` ask for. Only the first family's have bounds."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.next_failures import forecast_rows, running_units
from wearout.analyses.life.replacement import replacement_rows
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.estimation.compounds.fits import CompoundFits
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.inference.decisions.future_failures import points_needed
from wearout.inference.decisions.plausible import Plausible, lacks_only_failures, plausible_fits
from wearout.results import rows


def decision_rows(
    records: pd.DataFrame, fits: Fits, labels: np.ndarray, options: SimpleNamespace, *, leads: bool
) -> Iterator[pd.DataFrame]:
    if not (options.period_ends or options.costs):
        return
    plausible = _plausible(fits) if leads else None
    if options.period_ends:
        running = running_units(records, labels)
        if leads:
            yield rows(group=labels, quantity="running", estimate=running.units)
        yield from forecast_rows(fits, labels, running, plausible, options)
        if leads:
            yield from fallback_rows(fits, labels, running, options)
    if options.costs:
        yield from replacement_rows(fits, labels, plausible, options)


def fallback_rows(
    fits: Fits | CompoundFits,
    labels: np.ndarray,
    running: Lifetimes,
    options: SimpleNamespace,
    name: str = "exponential",
) -> Iterator[pd.DataFrame]:
    """A forecast under a plainer family for groups without a fit. Their spares are needed as much as any."""
    unfitted = np.flatnonzero(~fits.exists & ~lacks_only_failures(fits) & (running.units > 0))
    if len(unfitted) and fits.family.name != name:
        plain = maximum_likelihood(family_named(name), fits.data.take(unfitted))
        labels, running = labels[unfitted], running.take(unfitted)
        yield from forecast_rows(plain, labels, running, _plausible(plain), options)
        yield from fallback_rows(plain, labels, running, options)


def _plausible(fits: Fits) -> list[Plausible]:
    return list(plausible_fits(fits, points_needed(fits.data)))
