"""What the previous version of the data predicted, and what happened. These rows go to changes.csv."""

import numpy as np
import pandas as pd

from wearout.analyses.kind import Version
from wearout.analyses.life import KIND
from wearout.analyses.life.next_failures import METHOD
from wearout.analyses.life.options import LifeOptions
from wearout.analyses.life.stored_fits import stored_fits
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import COMPOUND_NAMES, family_named
from wearout.distributions.compounds import COMPOUNDS
from wearout.estimation.compounds.fits import fit_compound
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.inference.decisions.compound_decisions import compound_comparison
from wearout.inference.decisions.new_failures import Comparison, Progress, compare_failures
from wearout.inference.significance import rejects
from wearout.results import rows, stack

WORSE = "worse"
NOT_CONTINUED = "not compared: the records were removed or rewritten, or no unit has run any further"
NO_PREDICTION = "not compared: the earlier records give no prediction"
CONSTANT_RATE = "at a constant failure rate, for want of a fit"
PLAIN_WEIBULL = "under the plain Weibull, for want of a fit"
# Under other values of these, new rows need not be new events.
_SELECTING = ("by", "where", "sheet", "statuses")


def follow_up(earlier: Version, later: Version) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows as predicted and as observed, for the groups whose records changed."""
    changed = _changed_groups(earlier.records, later.records)
    if not len(changed) or earlier.options.slice(_SELECTING) != later.options.slice(_SELECTING):
        return stack([]), stack([])
    old_records, new_records = (
        side.records[side.records["group"].isin(changed)] for side in (earlier, later)
    )
    labels, old = Lifetimes.from_records(old_records)
    new_labels, new = Lifetimes.from_records(new_records)
    progress = Progress.between(old, new.take(pd.Index(new_labels).get_indexer(labels)))
    continues, failures = progress.is_continuation, progress.cases.failures

    assert isinstance(earlier.options, LifeOptions)
    model, found = _compared(earlier.options, old_records, labels, old, progress, later.options.confidence)
    tested = np.isfinite(found.p_value)
    note = np.select(
        [~continues, ~tested, model == earlier.options.fitted_families[0], model == "weibull"],
        [NOT_CONTINUED, NO_PREDICTION, "", PLAIN_WEIBULL],
        CONSTANT_RATE,
    )
    key = {"group": labels, "model": model, "quantity": "new_failures", "method": METHOD}
    has_news = progress.cases.sizes > 0
    predicted = [rows(**key, estimate=found.expected, lower=found.lower, upper=found.upper)[has_news]]
    observed = [
        _worsening(
            labels[tested],
            failures[tested],
            found.expected[tested],
            found.p_value[tested],
            later.options.confidence,
        ),
        rows(**key, estimate=np.where(continues, failures, np.nan), p_value=found.p_value, note=note)[
            has_news
        ],
    ]

    forecast, running = _last_forecast(earlier.results, labels[continues])
    place = pd.Index(labels).get_indexer(forecast["group"])
    predicted.append(forecast)
    observed.append(forecast.assign(estimate=failures[place], lower=np.nan, upper=np.nan, note=""))
    if len(forecast):
        observed.append(
            rows(group=labels[place], quantity="age_gained", estimate=progress.running[place] / running)
        )
    return stack(predicted), stack(observed)


def _changed_groups(old: pd.DataFrame, new: pd.DataFrame) -> pd.Index:
    """Those in both versions that have other totals. Most of a fleet can then be passed over."""

    def totals(records: pd.DataFrame) -> pd.DataFrame:
        groups = records["group"].astype("category").array
        count = records["count"].to_numpy(float) if "count" in records else np.ones(len(records))
        amounts = (
            count,
            count * records["time"].to_numpy(float),
            count * np.asarray(records["status"] != "suspended"),
        )
        sums = [np.bincount(groups.codes, amount, len(groups.categories)) for amount in amounts]
        return pd.DataFrame(np.transpose(sums), groups.categories)[sums[0] > 0]

    before, after = totals(old).align(totals(new), "inner", axis=0)
    return before.index[(before != after).any(axis=1)]


def _compared(
    options: LifeOptions,
    records: pd.DataFrame,
    labels: np.ndarray,
    data: Lifetimes,
    progress: Progress,
    confidence: float,
) -> tuple[np.ndarray, Comparison]:
    """Under the family that gave the earlier answer, or else a plainer one."""
    lead = options.fitted_families[0]
    model, found = np.full(len(labels), lead, dtype=object), Comparison.none(len(labels))
    if lead in COMPOUND_NAMES:
        compound = fit_compound(COMPOUNDS[lead], data)
        if len(some := np.flatnonzero(progress.is_continuation & compound.exists)):
            found.put(some, compound_comparison(compound.take(some), progress.cases.take(some), confidence))
        unfitted, plainer = ~compound.exists, ["weibull", "exponential"]
    else:
        alone = options.model_copy(update={"families": (lead,), "estimators": ("mle",)})
        fits = stored_fits(KIND.stages["estimate"].run(records, alone, {})["fits"], lead, labels, data)
        if len(some := np.flatnonzero(progress.is_continuation)):
            found.put(some, compare_failures(fits.take(some), progress.cases.take(some), confidence))
        unfitted, plainer = ~fits.exists, ["exponential"]
    # A part that never failed before must still be able to raise the alarm.
    for name in plainer:
        if len(some := np.flatnonzero(progress.is_continuation & unfitted & np.isnan(found.p_value))):
            plain = maximum_likelihood(family_named(name), data.take(some))
            found.put(some, compare_failures(plain, progress.cases.take(some), confidence))
            model[some], unfitted[some] = name, ~plain.exists
    return model, found


def _worsening(
    labels: np.ndarray, failures: np.ndarray, expected: np.ndarray, p_values: np.ndarray, confidence: float
) -> pd.DataFrame:
    adjusted = p_values
    if len(p_values) > 1:
        from statsmodels.stats.multitest import fdrcorrection

        adjusted = fdrcorrection(p_values)[1]
    return rows(
        group=labels,
        quantity="getting_worse",
        estimate=failures / np.where(expected > 0, expected, np.nan),
        p_value=adjusted,
        method="benjamini_hochberg",
        note=np.array(
            [WORSE if rejects(p_value, 1 - confidence) else "" for p_value in adjusted], dtype=object
        ),
    ).iloc[np.argsort(p_values, kind="stable")]


def _last_forecast(results: pd.DataFrame, labels: np.ndarray) -> tuple[pd.DataFrame, np.ndarray]:
    """Each group's forecast as it was reported, and the units that it was for."""
    running = results[results["quantity"] == "running"].set_index("group")["estimate"]
    stated = results[(results["quantity"] == "expected_failures") & (results["method"] == METHOD)]
    stated = stated[stated["group"].isin(running.index[running > 0].intersection(pd.Index(labels)))]
    stated = stated.dropna(subset=["estimate", "upper"], how="all").drop_duplicates("group")
    return stated.assign(quantity="last_forecast"), running.loc[stated["group"]].to_numpy()
