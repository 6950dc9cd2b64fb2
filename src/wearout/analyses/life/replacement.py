"""The rows that say at what age to replace."""

from collections.abc import Iterator, Sequence
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.decision_options import Costs
from wearout.analyses.life.next_failures import METHOD, NO_BOUNDS, PAST_THE_DATA
from wearout.analyses.life.stored_fits import stored_fits
from wearout.data.lifetimes import Lifetimes
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.plausible import Plausible
from wearout.inference.replacement import Policy, assurance
from wearout.results import Tables, rows

CANNOT_PAY = "replacing early cannot pay"
NO_CHEAPER = f"{CANNOT_PAY}: a planned replacement costs no less than a failure"
NO_WEAR = f"{CANNOT_PAY}: the fitted failure rate does not rise enough with age"
NOT_FOUND = "No estimate: the age of least cost could not be found."


def replacement_rows(
    fits: Fits, labels: np.ndarray, plausible: Sequence[Plausible] | None, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    """Without `plausible`, only the estimates of the age and the saving."""
    costs = options.costs
    policy = Policy(fits.family, fits.location, fits.spread, costs.ratio)
    age = policy.best_age()
    pays, never = np.isfinite(age), np.isinf(age)
    to_failure = policy.failure_cost_rate()
    cost_rate, saving = np.where(never, to_failure, np.nan), np.where(never, 0.0, np.nan)
    cost_rate[pays] = policy.take(pays).cost_rate(age[pays])
    saving[pays] = 1 - cost_rate[pays] / to_failure[pays]

    age_bounds, saving_bounds, chances = np.full((3, 2, len(labels)), np.nan)
    for batch in plausible or ():
        if len((batch := batch.take(pays[batch.samples] | never[batch.samples])).samples):
            found = assurance(batch, age[batch.samples], costs.ratio, options.confidence)
            age_bounds[:, batch.samples], saving_bounds[:, batch.samples] = (
                found.age_bounds,
                found.saving_bounds,
            )
            chances[:, batch.samples] = found.chance_of_saving, found.chance_any_age_pays
    age_bounds[:, np.isinf(age_bounds[0])] = np.nan

    note = np.select(
        [~fits.exists, np.isnan(age), never, np.isnan(chances[1]) & (plausible is not None)],
        [fits.reasons, NOT_FOUND, NO_WEAR if costs.ratio < 1 else NO_CHEAPER, NO_BOUNDS],
        "",
    )
    common = {"group": labels, "model": fits.family.name, "estimator": "mle"}
    method = "" if plausible is None else METHOD
    yield rows(
        **common,
        quantity="replacement_age",
        estimate=np.where(pays, age, np.nan),
        lower=age_bounds[0],
        upper=age_bounds[1],
        method=method,
        note=np.where((note == "") & (age > fits.data.oldest), PAST_THE_DATA.removeprefix("far "), note),
    )
    lower, upper = saving_bounds
    yield rows(
        **common, quantity="saving", estimate=saving, lower=lower, upper=upper, method=method, note=note
    )
    if plausible is not None:
        for quantity, estimate, how in (
            ("cost_rate", costs.unplanned * cost_rate, ""),
            ("cost_rate_to_failure", costs.unplanned * to_failure, ""),
            ("chance_of_saving", chances[0], METHOD),
            ("chance_any_age_pays", chances[1], METHOD),
        ):
            reason = np.where(np.isnan(estimate), note, "")
            yield rows(**common, quantity=quantity, estimate=estimate, method=how, note=reason)


def cost_curve(
    records: pd.DataFrame, tables: Tables, model: str, group: str, costs: Costs, best: float
) -> pd.Series:
    """For a plot: one group's cost as a multiple of running to failure, by replacement age."""
    labels, data = Lifetimes.from_records(records[records["group"] == group])
    fits = stored_fits(tables["fits"], model, labels, data)
    policy = Policy(fits.family, fits.location, fits.spread, costs.ratio)
    last = 3 * best if np.isfinite(best) else max(policy.age_at(np.array(2.0))[0], data.oldest[0])
    ages = last * np.linspace(0, 1, 121)[1:] ** 1.5
    return pd.Series(1 - policy.saving(ages), ages)
