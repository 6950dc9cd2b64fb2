"""The goodness stage: rank the families, and test each against the data."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.stored_fits import stored_fits, stored_models
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.estimation.maximum_likelihood import Fits
from wearout.goodness.distance import TESTS, distance_tests, why_undefined
from wearout.goodness.ranking import aic, aicc, first_is_beaten, gaps_to_best
from wearout.inference.simulation import cases_per_replicate
from wearout.numerics.streams import stream
from wearout.results import Tables, rows, stack, warning_rows

# Larger samples get proportionally fewer replicates, down to FEWEST_REPLICATES.
CASES_FOR_ALL_REPLICATES = 500
FEWEST_REPLICATES = 199
MOST_CASES = 20_000
POOR_FIT = 0.01
TIED_SHARE = 0.25


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    labels, data = Lifetimes.from_records(records)
    models = stored_models(earlier["fits"])
    criteria, aics, notes, tests = [], [], [], []
    for model in models:
        fits = stored_fits(earlier["fits"], model, labels, data)
        criteria.append(aicc(fits))
        aics.append(aic(fits))
        notes.append(np.where(fits.exists & np.isnan(criteria[-1]), "Too few units for AICc.", fits.reasons))
        if options.wants_goodness_tests:
            tests.append(stack(distance_test_rows(fits, labels, options)))

    gaps = gaps_to_best(np.array(criteria))
    results = [
        rows(group=labels, model=model, estimator="mle", quantity=quantity, estimate=values, note=note)
        for model, criterion, gap, note in zip(models, criteria, gaps, notes, strict=True)
        for quantity, values in (("aicc", criterion), ("aicc_delta", gap))
    ]
    results += [*tests, _better_family_warnings(labels, models, gaps, np.array(aics))]
    if tests:
        results.append(_poor_fit_warnings(tests[0], models[0]))
    return {"results": stack(results)}


def distance_test_rows(fits: Fits, labels: np.ndarray, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    data = fits.data
    reasons = np.where(fits.exists, why_undefined(data), fits.reasons)
    tied = data.total(data.exact * (1 - 1 / data.count)) > TIED_SHARE * data.failures
    for sample, label in enumerate(labels):
        common = {
            "group": label,
            "model": fits.family.name,
            "estimator": "mle",
            "quantity": TESTS,
            "method": "simulated",
        }
        cases = cases_per_replicate(data, sample)
        if reasons[sample] or cases > MOST_CASES:
            yield rows(
                **common,
                note=reasons[sample]
                or "Not tested: the sample is too large to simulate. Judge by AICc and the plot.",
            )
            continue
        affordable = max(FEWEST_REPLICATES, options.replicates * CASES_FOR_ALL_REPLICATES // cases)
        rng = stream(options.seed, label, "goodness", fits.family.name)
        found = distance_tests(fits, sample, min(options.replicates, affordable), rng)
        note = f"{found.replicates:,} refitted simulations"
        if tied[sample]:
            note += "; many failure times are tied, which makes the p-value too small"
        yield rows(**common, estimate=found.statistics, p_value=found.p_values, note=note)


def _better_family_warnings(
    labels: np.ndarray, models: list[str], gaps: np.ndarray, aics: np.ndarray
) -> pd.DataFrame:
    beaten = np.flatnonzero(first_is_beaten(gaps, aics))
    titles = [family_named(model).title for model in models]
    notes = [
        f"The {titles[np.nanargmin(gaps[:, sample])]} family fits decisively better than the {titles[0]}: "
        f"its AICc is lower by {gaps[0, sample]:,.0f}."
        for sample in beaten
    ]
    return warning_rows(labels[beaten], "better_family", notes)


def _poor_fit_warnings(tests: pd.DataFrame, model: str) -> pd.DataFrame:
    rejected = tests[(tests["quantity"] == TESTS[0]) & (tests["p_value"] <= POOR_FIT)]
    notes = [
        f"The {family_named(model).title} family does not fit these data well "
        f"(Anderson-Darling p = {p_value:.2g}). The bounds assume that it does."
        + (" Many failure times are tied, and rounding alone can cause this." if "tied" in note else "")
        for p_value, note in zip(rejected["p_value"], rejected["note"], strict=True)
    ]
    return warning_rows(rejected["group"].to_numpy(), "poor_fit", notes)
