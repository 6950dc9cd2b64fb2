"""Tests and ratios as results rows."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.compare.comparisons import Comparison
from wearout.analyses.compare.options import INVERSE_GAUSSIAN, TOTALS, WEIBULL
from wearout.inference.comparison.ratios import Ratios
from wearout.inference.significance import Significance, holm
from wearout.results import rows, stack

# For each model: the quantity and method of the recommended test, and the quantity of the ratios.
RECOMMENDED = {
    WEIBULL: ("equal_scales", "calibrated"),
    INVERSE_GAUSSIAN: ("equal_means", "cat_lr"),
    TOTALS: ("equal_scales", "exact"),
}
RATIO = {WEIBULL: "scale_ratio", INVERSE_GAUSSIAN: "mean_ratio", TOTALS: "scale_ratio"}


def significance_rows(
    tests: Mapping[str, Significance], *, formula: str = "", undefined: str = "", **columns: Any
) -> pd.DataFrame:
    """A row for each method. `formula` describes those not simulated; `undefined`, those with no p-value."""
    found = list(tests.values())
    notes = [
        undefined
        if np.isnan(test.p_value)
        else f"{test.replicates:,} simulations"
        if test.replicates
        else formula
        for test in found
    ]
    return rows(
        **columns,
        estimate=[test.statistic for test in found],
        se=[test.error for test in found],
        p_value=[test.p_value for test in found],
        method=list(tests),
        note=notes,
    )


def chi_square_note(freedom: int) -> str:
    return f"chi-square on {freedom} degree{'s' * int(freedom != 1)} of freedom"


def ratio_rows(
    comparison: Comparison, pairs: np.ndarray, ratios: Ratios, model: str, method: str, notes: Any = ""
) -> pd.DataFrame:
    """The ratios with p-values adjusted for their number, and then each pair's own test."""
    common = {"group": comparison.pair_names(pairs), "model": model, "method": method, "note": notes}
    finite = (ratios.estimate > 0) & np.isfinite(ratios.estimate)
    bounded = rows(
        **common,
        quantity=RATIO[model],
        estimate=np.where(finite, ratios.estimate, np.nan),
        lower=ratios.lower,
        upper=ratios.upper,
        p_value=holm(ratios.p_value),
    )
    unadjusted = rows(**common, quantity="pair_test", estimate=ratios.statistic, p_value=ratios.p_value)
    return stack([bounded, unadjusted])
