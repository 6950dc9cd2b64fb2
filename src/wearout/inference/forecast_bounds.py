"""Bounds on a future value from a back-test's errors. Rows are steps ahead, and columns are series."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

# One error says nothing of how errors vary.
LEAST_ERRORS = 2
# A bound this many times the forecast says only that the back-test went wild, and is given as open.
MOST_FACTOR = 1000


@dataclass(frozen=True)
class ForecastBounds:
    # NaN where the back-test has too few errors even one step ahead.
    lower: np.ndarray
    upper: np.ndarray
    # Where the back-test does not reach this far, and its furthest errors were scaled up.
    is_extended: np.ndarray


@np.errstate(all="ignore")
def forecast_bounds(
    forecast: np.ndarray, errors: np.ndarray, rms: np.ndarray, rms_log: np.ndarray, confidence: float
) -> ForecastBounds:
    """Student's t times the root mean square error, which is not centred, so that a bias widens the bounds.

    A short series cannot show whether its errors are a fixed amount or a share of the level. Each bound
    is therefore the wider of the two, wherever the logs exist.
    """
    tested = (errors >= LEAST_ERRORS).sum(axis=0)
    steps = np.arange(1, len(forecast) + 1)[:, None]
    nearest = np.minimum(steps, tested) - 1
    multiple = stdtrit(np.take_along_axis(errors, nearest, axis=0), (1 + confidence) / 2)
    # An error in the trend grows in proportion to the distance.
    multiple = np.where(tested > 0, multiple * steps / (nearest + 1), np.nan)

    def margin(spread: np.ndarray) -> np.ndarray:
        # A distant step that happened to go well is no surer than a nearer one.
        return multiple * np.take_along_axis(np.maximum.accumulate(spread), nearest, axis=0)

    amount, factor = margin(rms), np.where(forecast > 0, np.exp(margin(rms_log)), np.nan)
    factor[factor > MOST_FACTOR] = np.inf
    return ForecastBounds(
        np.fmin(forecast - amount, forecast / factor),
        np.fmax(forecast + amount, forecast * factor),
        (steps > tested) & (tested > 0),
    )
