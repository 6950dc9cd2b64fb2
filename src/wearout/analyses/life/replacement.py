"""The rows that say at what age to replace."""

from collections.abc import Iterator, Sequence
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.compounds import leading_compound
from wearout.analyses.life.decision_options import Costs
from wearout.analyses.life.next_failures import METHOD, NO_BOUNDS, PAST_THE_DATA
from wearout.analyses.life.stored_fits import stored_fits
from wearout.data.lifetimes import Lifetimes
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.decisions.composite import Composite
from wearout.inference.decisions.plausible import Plausible, lacks_only_failures
from wearout.inference.decisions.replacement import Assurance, Choice, Policy, assurance
from wearout.inference.rates.constant_rate import rate_bounds
from wearout.results import Tables, rows

CANNOT_PAY = "replacing early cannot pay"
NO_CHEAPER = f"{CANNOT_PAY}: a planned replacement costs no less than a failure"
NO_WEAR = f"{CANNOT_PAY}: the fitted failure rate does not rise enough with age"
NOT_FOUND = "No estimate: the age of least cost could not be found."
ONLY_A_BOUND = "No estimate: with no failures, the age of least cost has only a one-sided lower bound."
_CURVE = np.linspace(0, 1, 121)[1:] ** 1.5


def replacement_rows(
    fits: Fits, labels: np.ndarray, plausible: Sequence[Plausible] | None, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    """Without `plausible`, only the estimates of the age and the saving."""
    model, ratio, reasons = fits.family.name, options.costs.ratio, fits.reasons
    choice = Policy(fits.family, fits.location, fits.spread, ratio).choice()
    if plausible is None:
        yield from choice_rows(model, labels, choice, reasons, options)
        return
    sureness = Assurance.none(len(labels))
    for batch in plausible:
        if len((batch := batch.take(~np.isnan(choice.age[batch.samples]))).samples):
            sureness.put(
                batch.samples, assurance(batch, choice.age[batch.samples], ratio, options.confidence)
            )
    sureness.age_bounds[:, np.isinf(sureness.age_bounds[0])] = np.nan
    if len(unfailed := np.flatnonzero(lacks_only_failures(fits))):
        earliest = _earliest_best_age(fits.take(unfailed), ratio, options.confidence)
        # Whether any age pays depends on the shape alone.
        choice.age[unfailed[np.isinf(earliest)]] = np.inf
        bounded = unfailed[np.isfinite(earliest)]
        sureness.age_bounds[0, bounded], sureness.age_bounds[1, bounded] = (
            earliest[np.isfinite(earliest)],
            np.inf,
        )
        reasons = np.where(np.isin(np.arange(len(labels)), bounded), ONLY_A_BOUND, reasons)
    yield from choice_rows(model, labels, choice, reasons, options, (sureness, fits.data.oldest))


def choice_rows(
    model: str,
    labels: np.ndarray,
    choice: Choice,
    reasons: np.ndarray,
    options: SimpleNamespace,
    bounded: tuple[Assurance, np.ndarray] | None = None,
) -> Iterator[pd.DataFrame]:
    """`bounded` says how sure each choice is, and gives the oldest age seen. It is for the first family."""
    costs, age = options.costs, choice.age
    sureness, oldest = bounded or (Assurance.none(len(labels)), np.inf)
    pays, never = np.isfinite(age), np.isinf(age) | (costs.ratio >= 1)
    note = np.select(
        [never, reasons != "", ~pays, np.isnan(sureness.chance_of_saving) & bool(bounded)],
        [NO_WEAR if costs.ratio < 1 else NO_CHEAPER, reasons, NOT_FOUND, NO_BOUNDS],
        "",
    )
    common = {"group": labels, "model": model, "estimator": "mle"}
    method = METHOD if bounded else ""
    yield rows(
        **common,
        quantity="replacement_age",
        estimate=np.where(pays, age, np.nan),
        lower=sureness.age_bounds[0],
        upper=sureness.age_bounds[1],
        method=method,
        note=np.where((note == "") & (age > oldest), PAST_THE_DATA.removeprefix("far "), note),
    )
    saving = np.where(never, 0.0, 1 - choice.cost_rate / np.where(pays, choice.to_failure, np.nan))
    # Under a known shape no other scale saves more at this age than the fitted one does.
    lower, upper = sureness.saving_bounds[0], np.maximum(sureness.saving_bounds[1], saving)
    yield rows(
        **common, quantity="saving", estimate=saving, lower=lower, upper=upper, method=method, note=note
    )
    if bounded:
        for quantity, estimate, how in (
            ("cost_rate", costs.unplanned * choice.cost_rate, ""),
            ("cost_rate_to_failure", costs.unplanned * choice.to_failure, ""),
            ("chance_of_saving", sureness.chance_of_saving, METHOD),
            ("chance_any_age_pays", sureness.chance_any_age_pays, METHOD),
        ):
            reason = np.where(np.isnan(estimate), np.where(note == "", "not found for this family", note), "")
            yield rows(**common, quantity=quantity, estimate=estimate, method=how, note=reason)


def _earliest_best_age(fits: Fits, ratio: float, confidence: float) -> np.ndarray:
    """Under a known shape the best age is a multiple of the scale, so it has the scale's lower bound."""
    data, shape = fits.data, fits.family.known_shape or 1.0
    rate = rate_bounds(data.failures, data.exposure(shape, data.oldest), 1 - confidence)[1]
    return Policy(fits.family, np.log(data.oldest) - np.log(rate) / shape, 0 * rate, ratio).best_age()


def cost_curve(
    records: pd.DataFrame, tables: Tables, model: str, group: str, costs: Costs, best: float
) -> pd.Series:
    """For a plot: one group's cost as a multiple of running to failure, by replacement age.

    It is empty if running to failure has no cost to compare with.
    """
    labels, data = Lifetimes.from_records(records[records["group"] == group])
    if compound := leading_compound(tables, labels, data):
        laws, ages = Composite.of_compound(compound), _CURVE * (3 * best if best > 0 else 2 * data.oldest[0])
        to_failure = laws.best_replacement(costs.ratio).to_failure[0]
        return (
            pd.Series(laws.cost_rates(ages, costs.ratio) / to_failure, ages)
            if to_failure > 0
            else pd.Series()
        )
    fits = stored_fits(tables["fits"], model, labels, data)
    if not fits.exists[0]:
        return pd.Series()
    policy = Policy(fits.family, fits.location, fits.spread, costs.ratio)
    ages = _CURVE * (3 * best if np.isfinite(best) else max(policy.age_at(np.array(2.0))[0], data.oldest[0]))
    return pd.Series(1 - policy.saving(ages), ages)
