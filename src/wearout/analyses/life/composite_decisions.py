"""The rows of `horizon` and `costs` under a compound family, and under all the failure modes together."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.decisions import fallback_rows
from wearout.analyses.life.next_failures import bounded_forecast_rows, running_units, total_rows
from wearout.analyses.life.replacement import choice_rows
from wearout.estimation.compounds.fits import CompoundFits
from wearout.inference.decisions.composite import Composite
from wearout.inference.decisions.compound_decisions import compound_assurance, compound_count_bounds
from wearout.inference.decisions.future_failures import CountBounds
from wearout.inference.decisions.replacement import Assurance, Choice
from wearout.results import rows

NO_LONG_RUN = (
    "No estimate: on this fit some units never fail, so running to failure has no long-run cost to compare "
    "with. List another family first."
)


def composite_estimate_rows(
    records: pd.DataFrame,
    laws: Composite,
    model: str,
    labels: np.ndarray,
    reasons: np.ndarray,
    options: SimpleNamespace,
) -> Iterator[pd.DataFrame]:
    """Without bounds, to stand beside the answer."""
    if options.period_ends:
        running = running_units(records[records["group"].isin(labels)], labels)
        total = laws.expected_failures(running, np.array(options.period_ends[-1:]))[:, -1]
        yield total_rows(model, labels, total, reasons, options)
    if options.costs:
        choice = laws.best_replacement(options.costs.ratio)
        yield from choice_rows(model, labels, choice, _cost_reasons(choice, reasons), options)


def compound_decision_rows(
    records: pd.DataFrame, fits: CompoundFits, labels: np.ndarray, options: SimpleNamespace, *, leads: bool
) -> Iterator[pd.DataFrame]:
    laws, model = Composite.of_compound(fits), fits.family.name
    if not leads:
        yield from composite_estimate_rows(records, laws, model, labels, fits.reasons, options)
        return
    if options.period_ends:
        running, ends = running_units(records, labels), np.array(options.period_ends)
        expected, bounds = laws.expected_failures(running, ends), CountBounds.none(len(labels), len(ends))
        if len(some := np.flatnonzero(fits.exists & (running.units > 0))):
            asked = fits.take(some), running.take(some), ends, expected[some]
            bounds.put(some, compound_count_bounds(*asked, options.confidence))
        spare_survives = laws.log_survival(np.arange(len(labels)), ends[-1:] / 2)
        yield rows(group=labels, quantity="running", estimate=running.units)
        yield from bounded_forecast_rows(fits, labels, running, expected, bounds, spare_survives, options)
        yield from fallback_rows(fits, labels, running, options, "weibull")
    if options.costs:
        choice, sureness = laws.best_replacement(options.costs.ratio), Assurance.none(len(labels))
        if len(some := np.flatnonzero(np.isfinite(choice.age))):
            asked_costs = choice.take(some), options.costs.ratio, options.confidence
            sureness.put(some, compound_assurance(fits.take(some), *asked_costs))
        reasons = _cost_reasons(choice, fits.reasons)
        yield from choice_rows(model, labels, choice, reasons, options, (sureness, fits.data.oldest))


def _cost_reasons(choice: Choice, reasons: np.ndarray) -> np.ndarray:
    return np.where((reasons == "") & np.isnan(choice.to_failure), NO_LONG_RUN, reasons)
