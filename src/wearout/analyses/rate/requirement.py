"""The verdict on a required MTBF, and what would settle an undecided one."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearout.analyses.rate.evidence import Evidence
from wearout.analyses.rate.options import ESTIMATE
from wearout.results import MET, NOT_MET, UNDECIDED, judge

_FURTHER_FAILURES = (0, 1, 2, 3)
_NEVER = "No estimate: the MTBF so far is the required one, so exposure at this rate would never settle it."


def requirement_rows(evidence: Evidence) -> Iterator[pd.DataFrame]:
    required, tail, method = evidence.options.requirement.mtbf, evidence.size, evidence.one_sided_method
    demonstration = evidence.demonstration
    upper, lower = 1 / np.array(demonstration.frequency_bounds(tail))
    verdicts = judge(lower, upper, required)
    yield evidence.rows(
        "requirement", estimate=evidence.mtbf, lower=lower, upper=upper, method=method, note=verdicts
    )

    is_open = (verdicts == UNDECIDED) & ~np.isnan(lower)
    further = np.full(len(is_open), np.nan)
    further[is_open] = demonstration.take(is_open).exposure_to_settle(required, tail)
    settles = np.isfinite(further)
    yield evidence.rows(
        "exposure_to_settle",
        estimate=np.where(settles, further, np.nan),
        method=method,
        note=np.where(settles, np.where(evidence.mtbf < required, NOT_MET, MET), _NEVER),
    )[is_open]
    if evidence.options.shape != ESTIMATE:
        for count in _FURTHER_FAILURES:
            further = demonstration.exposure_to_meet(required, tail, count)
            yield evidence.rows("exposure_to_meet", at=count, estimate=further, method=method)[is_open]
