"""Reliability without a family: Kaplan-Meier, or Turnbull where there were inspections."""

import numpy as np
import pandas as pd

from wearout.data.lifetimes import Lifetimes
from wearout.estimation.nonparametric.kaplan_meier import kaplan_meier
from wearout.estimation.nonparametric.turnbull import turnbull
from wearout.results import rows


def nonparametric_rows(label: str, data: Lifetimes, confidence: float) -> pd.DataFrame:
    """A row for each step of one sample."""
    common = {"group": label, "model": "nonparametric", "quantity": "reliability"}
    earliest_entry = data.entry.min(initial=np.inf)
    given = f"among units that reached {earliest_entry:g}" if 0 < earliest_entry < np.inf else ""
    if not data.has_inspections[0]:
        steps = kaplan_meier(data)
        se, lower, upper = steps.greenwood((1 - confidence) / 2)
        return rows(
            **common,
            estimator="kaplan_meier",
            at=steps.time,
            estimate=steps.reliability,
            se=se,
            lower=lower,
            upper=upper,
            method="greenwood",
            note=given,
        )
    falls = turnbull(data)
    if falls is None:
        return rows(**common, estimator="turnbull", note="No estimate: its maximum could not be verified.")
    notes = [
        "; ".join(filter(None, [f"the fall lies after {start:g}" if start < end else "", given]))
        for start, end in zip(falls.start, falls.end, strict=True)
    ]
    return rows(**common, estimator="turnbull", at=falls.end, estimate=falls.reliability, note=notes)
