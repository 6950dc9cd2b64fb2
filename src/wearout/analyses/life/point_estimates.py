"""Rows for the estimators that stand beside maximum likelihood, without bounds."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from wearout.inference.quantities import Quantity
from wearout.results import rows


def point_rows(
    estimator: str,
    quantities: Sequence[Quantity],
    labels: np.ndarray,
    location: np.ndarray,
    spread: np.ndarray,
    reasons: np.ndarray,
) -> Iterator[pd.DataFrame]:
    for quantity in quantities:
        for at in quantity.at:
            with np.errstate(all="ignore"):
                estimate = quantity.natural(quantity.working(location, spread, np.full(len(labels), at)))
            infinite = np.isinf(estimate)
            yield rows(
                group=labels,
                model=quantity.family.name,
                estimator=estimator,
                quantity=quantity.name,
                at=at,
                estimate=np.where(infinite, np.nan, estimate),
                note=np.where(infinite, "No estimate: the fitted value is infinite.", reasons),
            )
