"""The goodness stage: rank the families, and test each against the data."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.compounds import leading_compound, stored_compounds
from wearout.analyses.life.evidence import UNRANKED, evidence, evidence_rows, is_preferred
from wearout.analyses.life.stored_fits import stored_fits, stored_models
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named, model_named
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.simulation import cases_per_replicate
from wearout.goodness.distance import TESTS, distance_tests, why_undefined
from wearout.goodness.ranking import aic, aicc, first_is_beaten, gaps_to_best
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
    plain = {
        model: stored_fits(earlier["fits"], model, labels, data) for model in stored_models(earlier["fits"])
    }
    lead = leading_compound(earlier, labels, data) or next(iter(plain.values()))
    compounds = {fits.family.name: fits for fits in stored_compounds(earlier, labels, data)}
    fitted = {lead.family.name: lead, **plain, **compounds}
    criteria = {model: aicc(fits) for model, fits in fitted.items()}

    ranked = dict(criteria)
    findings: list[pd.DataFrame] = []
    for model, compound in compounds.items():
        statistic, leads = evidence(compound, plain["weibull"].loglik), model == lead.family.name
        preferred = is_preferred(compound, statistic, np.fmin.reduce([criteria[name] for name in plain]))
        ranked[model] = np.where(preferred | leads, criteria[model], np.nan)
        findings += evidence_rows(compound, labels, statistic, preferred, leads=leads)

    gaps, results = gaps_to_best(np.array(list(ranked.values()))), []
    for (model, fits), gap in zip(fitted.items(), gaps, strict=True):
        note = np.where(fits.exists & np.isnan(criteria[model]), "Too few units for AICc.", fits.reasons)
        common = {"group": labels, "model": model, "estimator": "mle"}
        results.append(rows(**common, quantity="aicc", estimate=criteria[model], note=note))
        note = np.where(np.isnan(gap) & (note == ""), UNRANKED, note)
        results.append(rows(**common, quantity="aicc_delta", estimate=gap, note=note))

    tested = plain if options.wants_goodness_tests else {}
    tests = {model: stack(distance_test_rows(fits, labels, options)) for model, fits in tested.items()}
    aics = np.array([aic(fits) for fits in fitted.values()])
    results += [*findings, *tests.values(), _better_family_warnings(labels, list(fitted), gaps, aics)]
    if lead.family.name in tests:
        results.append(_poor_fit_warnings(tests[lead.family.name], lead.family.name))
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
    titles = [model_named(model).title for model in models]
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
