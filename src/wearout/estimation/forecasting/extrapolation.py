"""What every forecasting method returns, and the errors that it is judged by.

Periods run down the first axis of an array, and series along the last.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

# Errors that agree to this many decimals are tied, so that rounding does not choose between exact fits.
TIE_DECIMALS = 10


@dataclass(frozen=True)
class Extrapolation:
    # The fitted value of each period given, then the forecasts. NaN where the method breaks down.
    path: np.ndarray
    parameters: Mapping[str, np.ndarray] = field(default_factory=dict)
    # The fit's MAPE at each order that was tried.
    order_errors: np.ndarray | None = None


def total(values: np.ndarray) -> np.ndarray:
    """Over the periods, strictly in turn: NumPy's own order of adding depends on the batch's shape."""
    return reduce(np.add, values)


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def percentage_errors(predicted: np.ndarray, actual: np.ndarray) -> np.ndarray:
    """Without sign. Infinite or NaN where the actual value is zero."""
    return np.abs(predicted - actual) * (100 / np.abs(actual))
