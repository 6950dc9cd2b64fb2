"""The infer stage: the MTBF and the rate with bounds, the test of `rate`, and the verdict."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.rate.evidence import Evidence
from wearout.analyses.rate.null_rate import null_rate_rows
from wearout.analyses.rate.pools import Pools, model_columns, notes
from wearout.analyses.rate.requirement import requirement_rows
from wearout.analyses.rate.units import FIT_HOURS, HOURS_A_YEAR, Conversion, conversion
from wearout.inference.rates.constant_rate import rate_bounds
from wearout.results import UNDECIDED, Tables, rows, stack

_NO_FAILURES = "No estimate: there are no failures. The lower bound holds."


@np.errstate(divide="ignore", invalid="ignore")
def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    pools = Pools.of(records, with_labels=options.lists_labels)
    refusals = pools.refusals(stopped_at_failure=options.stopped_at_failure)
    evidence = Evidence.of(pools.take(refusals == ""), earlier, options)
    results = [
        *_mtbf_rows(evidence, conversion(options.unit, records["unit"].iloc[0])),
        *_rate_rows(evidence),
        *(requirement_rows(evidence) if options.requirement else ()),
        *(null_rate_rows(evidence.with_shape()) if options.rate else ()),
        *_refused_rows(pools.names[refusals != ""], refusals[refusals != ""], evidence),
    ]
    return {"results": stack(results)}


def _mtbf_rows(evidence: Evidence, unit: Conversion) -> Iterator[pd.DataFrame]:
    """The MTBF, and its reciprocal on the scales that data sheets use."""
    frequency, (lower, upper) = evidence.frequency, evidence.frequency_bounds()
    mtbf = evidence.rows(
        "mtbf",
        estimate=evidence.mtbf,
        se=evidence.mtbf / np.sqrt(evidence.total_shape),
        lower=1 / upper,
        upper=1 / lower,
        method=evidence.method,
        note=notes({_NO_FAILURES: frequency == 0}) + evidence.lacking_shape("No bounds: "),
    )
    yield mtbf
    if evidence.one_sided_method != evidence.method:
        least, most = evidence.demonstration.frequency_bounds(evidence.size / 2)
        yield mtbf.assign(lower=1 / most, upper=1 / least, method=evidence.one_sided_method)
    for quantity, hours in (("annualised_rate", HOURS_A_YEAR), ("fit", FIT_HOURS)):
        units = hours / unit.hours
        yield evidence.rows(
            quantity,
            estimate=frequency * units,
            se=frequency * units / np.sqrt(evidence.total_shape),
            lower=lower * units,
            upper=upper * units,
            method=evidence.method,
            note=unit.note + evidence.lacking_shape(" No bounds: "),
        )


def _rate_rows(evidence: Evidence) -> Iterator[pd.DataFrame]:
    """The rate under each interval, the recommended one first."""
    options, rate, total_shape = evidence.options, evidence.rate, evidence.total_shape
    tails = rate_bounds(
        total_shape, evidence.exposure, evidence.size / 2, stopped_at_failure=options.stopped_at_failure
    )
    intervals = {"poisson": tails}
    if options.stopped_at_failure:
        exact, shortcut = (rate * np.array(test.accepted_multiples) for test in evidence.ratio_tests)
        intervals = {"exact_lr": exact, "equal_tailed": tails, "chi_square": shortcut}
    for method, (lower, upper) in intervals.items():
        yield evidence.rows(
            "rate",
            estimate=rate,
            se=rate / np.sqrt(total_shape),
            lower=np.where(np.isnan(rate), np.nan, lower),
            upper=upper,
            method=method,
            note=np.where(np.isnan(rate), evidence.lacking_shape("No estimate: "), evidence.shape_note),
        )


def _refused_rows(names: np.ndarray, reasons: np.ndarray, evidence: Evidence) -> Iterator[pd.DataFrame]:
    options = evidence.options
    common = {"group": names, **model_columns(options)}
    yield rows(**common, quantity="mtbf", method=evidence.method, note=reasons)
    yield rows(**common, quantity="rate", method=evidence.test_method, note=reasons)
    if options.requirement:
        yield rows(**common, quantity="requirement", method=evidence.one_sided_method, note=UNDECIDED)
