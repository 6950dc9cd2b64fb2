"""The curves of a rate page, for all the records pooled."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy import special

from wearout.analyses.rate.evidence import Evidence
from wearout.analyses.rate.options import RateOptions
from wearout.analyses.rate.pools import Pools
from wearout.inference.rates.count_test import CountTest
from wearout.results import Tables

_POINTS = 121
# Standard errors of the log rate, past which the power is all but 1.
_POWER_REACH = 5.5
_GREATEST_MULTIPLE = 30.0


def pooled_evidence(records: pd.DataFrame, tables: Tables, options: RateOptions) -> Evidence:
    seen = SimpleNamespace(**options.slice(["stopped_at_failure", "shape", "confidence", "rate"]))
    return Evidence.of(Pools.of(records, with_labels=False), tables, seen)


@np.errstate(divide="ignore")
def confidence_curve(evidence: Evidence) -> pd.DataFrame:
    """The MTBF that is shown at each one-sided confidence."""
    scores = np.linspace(-2.0, max(2.6, special.ndtri(evidence.options.confidence) + 0.1), _POINTS)
    _, most = evidence.demonstration.frequency_bounds(special.ndtr(-scores))
    return pd.DataFrame({"mtbf": 1 / most, "confidence": special.ndtr(scores)})


def power_curve(evidence: Evidence) -> pd.DataFrame:
    """The exact test's power at multiples of the null rate."""
    expected = evidence.options.rate * evidence.exposure
    by_ratio = evidence.options.stopped_at_failure
    test = evidence.ratio_tests[0] if by_ratio else CountTest.exact(expected, evidence.size)
    (information,) = evidence.total_shape if by_ratio else expected
    reach = min(_POWER_REACH / np.sqrt(information), np.log(_GREATEST_MULTIPLE))
    multiples = np.exp(np.linspace(-reach, reach, _POINTS))
    return pd.DataFrame({"multiple": multiples, "power": test.power(multiples)})
