"""The two-sided test of the `rate` option, with its critical values and power."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import special

from wearout.analyses.rate.evidence import Evidence
from wearout.analyses.rate.pools import notes
from wearout.inference.rates import count_test, exact_rate_test
from wearout.inference.rates.count_test import CountTest
from wearout.inference.rates.exact_rate_test import RatioTest
from wearout.results import warning_rows

_UNDERFLOW = "The p-value is too small to write: see log_p_value."
_DISAGREE = (
    "The usual chi-square test would reject the specified rate, but the exact test does not. "
    "The chi-square test rejects too often; go by the exact one."
)


def null_rate_rows(evidence: Evidence) -> Iterator[pd.DataFrame]:
    return _ratio_rows(evidence) if evidence.options.stopped_at_failure else _count_rows(evidence)


def _count_rows(evidence: Evidence) -> Iterator[pd.DataFrame]:
    expected = evidence.options.rate * evidence.exposure
    test = CountTest.exact(expected, evidence.size)
    yield from _exact_rows(
        evidence, test, evidence.failures, count_test.log_p_value(evidence.failures, expected)
    )
    yield evidence.rows(
        "accepted_failures", estimate=expected, lower=test.fewest, upper=test.most, method="poisson"
    )


def _ratio_rows(evidence: Evidence) -> Iterator[pd.DataFrame]:
    exact, shortcut = evidence.ratio_tests
    statistic = exact_rate_test.wilks_statistic(
        evidence.total_shape, evidence.exposure, evidence.options.rate
    )
    yield from _exact_rows(
        evidence, exact, statistic, exact_rate_test.log_p_value(evidence.total_shape, statistic)
    )
    yield evidence.rows("critical_value", estimate=exact.critical_value, method="exact_lr")

    true_size = shortcut.power(1.0)
    for quantity, columns in {
        "rate_test": {"estimate": statistic, "p_value": special.chdtrc(1, statistic)},
        "critical_value": {"estimate": shortcut.critical_value},
        "true_size": {"estimate": true_size},
        "oversizing": {"estimate": true_size - evidence.size},
    }.items():
        yield evidence.rows(quantity, method="chi_square", **columns)
    (least, greatest), (low, high) = (
        evidence.rate * np.array(test.accepted_multiples) for test in (exact, shortcut)
    )
    yield evidence.rows("disagreement_below", lower=least, upper=low, method="chi_square")
    yield evidence.rows("disagreement_above", lower=high, upper=greatest, method="chi_square")
    disagree = (statistic > shortcut.critical_value) & (statistic <= exact.critical_value)
    yield warning_rows(evidence.pools.names[disagree], "tests_disagree", _DISAGREE)


def _exact_rows(
    evidence: Evidence, test: CountTest | RatioTest, statistic: np.ndarray, log_p: np.ndarray
) -> Iterator[pd.DataFrame]:
    method, p_value = evidence.test_method, np.exp(log_p)
    note = notes({_UNDERFLOW: p_value == 0}, f"{evidence.shape_note} ".lstrip())
    note[note == ""] = evidence.shape_note
    yield evidence.rows("rate_test", estimate=statistic, p_value=p_value, method=method, note=note)
    yield evidence.rows("log_p_value", estimate=log_p, method=method)
    yield evidence.rows("true_size", estimate=test.power(1.0), method=method)
    for multiple in sorted(set(evidence.options.power_at)):
        yield evidence.rows("power", at=multiple, estimate=test.power(multiple), method=method)
