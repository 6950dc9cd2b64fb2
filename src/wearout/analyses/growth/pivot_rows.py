"""The rows that a G or ratio pivot gives, beyond the equal-tailed interval."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearout.analyses.growth.samples import model_rows
from wearout.inference.growth.equal_height import (
    doubled_tail_p_value,
    equal_height_p_value,
    equal_height_region,
    equal_tailed_region,
    modes,
)
from wearout.inference.growth.mtbf_pivots import Pivot


def exact_rows(
    labels: np.ndarray,
    quantity: str,
    estimate: np.ndarray,
    pivot: Pivot,
    confidence: float,
    null: float | None,
) -> Iterator[pd.DataFrame]:
    """The shortest interval, the values that the equal-height test accepts, and both tests of `null`."""
    accepted = equal_height_region(pivot.law, confidence)
    for method, found in (
        ("shortest", pivot.shortest(confidence)),
        ("equal_height", pivot.values_in(accepted)),
    ):
        yield model_rows(
            labels, quantity, estimate=estimate, lower=found.low, upper=found.high, method=method
        )
        yield model_rows(labels, f"{quantity}_miss", lower=found.below, upper=found.above, method=method)
    yield model_rows(labels, f"{quantity}_pivot_mode", estimate=modes(pivot.law))
    if null is not None:
        statistic = pivot.statistic(null)
        yield model_rows(
            labels,
            f"{quantity}_test",
            at=null,
            estimate=statistic,
            lower=accepted.low,
            upper=accepted.high,
            p_value=equal_height_p_value(pivot.law, statistic),
            method="equal_height",
        )
        yield doubled_tail_rows(labels, quantity, pivot, confidence, null, "doubled_tail")


def doubled_tail_rows(
    labels: np.ndarray, quantity: str, pivot: Pivot, confidence: float, null: float, method: str
) -> pd.DataFrame:
    statistic, accepted = pivot.statistic(null), equal_tailed_region(pivot.law, (1 - confidence) / 2)
    return model_rows(
        labels,
        f"{quantity}_test",
        at=null,
        estimate=statistic,
        lower=accepted.low,
        upper=accepted.high,
        p_value=doubled_tail_p_value(pivot.law, statistic),
        method=method,
    )
