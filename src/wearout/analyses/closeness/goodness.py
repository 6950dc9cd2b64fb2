"""The goodness stage: test a fitted baseline, and each variable against its values in the data."""

from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from wearout.analyses.closeness.baseline import baselines_of
from wearout.analyses.closeness.samples import Observed, labelled, observed
from wearout.analyses.closeness.variables import in_blocks, variable
from wearout.analyses.life.goodness import POOR_FIT, distance_test_rows
from wearout.analyses.life.stored_fits import stored_fits
from wearout.data.lifetimes import Lifetimes
from wearout.goodness.distance import TESTS
from wearout.inference.closeness import Variable
from wearout.numerics import segments
from wearout.results import Tables, rows, stack, warning_rows


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    results, settings = [], earlier["settings"]
    if "fits" in earlier and options.wants_goodness_tests:
        labels, data = Lifetimes.from_records(labelled(records, options.baseline.group))
        fits = stored_fits(earlier["fits"], options.baseline.family, labels, data)
        tests = stack(distance_test_rows(fits, labels, options))
        results += [tests, _poor_fits(tests[tests["quantity"] == TESTS[0]], "baseline", "Anderson-Darling")]
    for role, contender in options.contenders.items():
        for block in in_blocks(settings[settings["reason"] == ""]) if contender.is_observed else ():
            values = observed(records, contender, earlier["results"], block["group"])
            law = variable(role, contender, block, baselines_of(options.baseline, block))
            found = partial(rows, group=block["group"], model=options.baseline.family)
            is_fitted = bool(contender.fit or not options.baseline.parameters)
            tests = found(quantity=f"{role}_kolmogorov_smirnov", **_distance(law, values, is_fitted))
            results += [
                found(quantity=f"{role}_loglik", **_loglik(law, values)),
                tests,
                _poor_fits(tests, role, "Kolmogorov-Smirnov"),
            ]
    return {"results": stack(results)}


@np.errstate(all="ignore")
def _loglik(law: Variable, values: Observed) -> dict[str, Any]:
    odds = law.baselines.odds(values.case, values.age)
    unweighted = special.log_expit(odds) + special.log_expit(-odds)
    log_weight = law.law.log_density(law.rows[values.case], odds) - unweighted
    loglik = values.total(log_weight + law.baselines.log_density(values.case, values.age), len(law.rows))
    has_values = values.total(1.0, len(law.rows)) > 0
    return {
        "estimate": np.where(has_values, loglik, np.nan),
        "note": np.where(has_values, "", "No estimate: there are no values."),
    }


def _distance(law: Variable, values: Observed, is_fitted: bool) -> dict[str, Any]:
    expected, sizes = law.cdf(values.case, values.age), values.total(1.0, len(law.rows))
    offsets = segments.offsets_from(np.bincount(values.case, minlength=len(sizes)))
    step = values.count / sizes[values.case]
    seen = segments.running_total(values.count, offsets) / sizes[values.case]
    distance = segments.largest(np.maximum(seen - expected, expected - (seen - step)), offsets)
    distance[sizes == 0] = np.nan
    remark = "; ignores that parameters were fitted" if is_fitted else ""
    return {
        "estimate": distance,
        "p_value": special.kolmogorov(np.sqrt(sizes) * distance),
        "method": "asymptotic",
        "note": [
            f"{size:,.0f} values{remark}" if size else "Not tested: there are no values." for size in sizes
        ],
    }


def _poor_fits(tests: pd.DataFrame, name: str, test: str) -> pd.DataFrame:
    rejected = tests[tests["p_value"] <= POOR_FIT]
    notes = [
        f'The law of "{name}" does not fit its data well ({test} p = {p_value:.2g}). '
        "The chances assume that it does."
        for p_value in rejected["p_value"]
    ]
    return warning_rows(rejected["group"].to_numpy(), f"poor_{name}_fit", notes)
