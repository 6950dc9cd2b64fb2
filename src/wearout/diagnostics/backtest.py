"""The rolling-origin back-test: forecast the known past from each earlier period, and keep the errors."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wearout.data.series import Series
from wearout.estimation.forecasting.extrapolation import Extrapolation, percentage_errors, total

# A long series is tested on its latest periods, which bounds the cost.
MOST_ORIGINS = 40

# Given values, with periods down the first axis, and the number of periods to forecast.
Method = Callable[[np.ndarray, int], Extrapolation]


@dataclass(frozen=True)
class Backtest:
    """Sums over the origins, with a row for each step ahead and a column for each series.

    A forecast that broke down makes its sums NaN, so that no method gains by failing.
    """

    errors: np.ndarray
    absolute: np.ndarray
    # NaN unless the series is positive.
    percentage: np.ndarray
    squared: np.ndarray
    # Of the log of actual over forecast. NaN unless both are positive throughout.
    squared_log: np.ndarray

    @np.errstate(invalid="ignore")
    def by_step(self, sums: np.ndarray) -> np.ndarray:
        return sums / self.errors

    @np.errstate(invalid="ignore")
    def overall(self, sums: np.ndarray) -> np.ndarray:
        return total(sums) / total(self.errors)


@np.errstate(all="ignore")
def backtest(method: Method, series: Series, *, steps: int, shortest: int) -> Backtest:
    """Fit afresh to the first `shortest` periods, then to one more, and so on, and forecast `steps` ahead."""
    steps = min(steps, MOST_ORIGINS)
    sums = np.zeros((5, steps, len(series)))
    first = np.maximum(series.lengths - MOST_ORIGINS, shortest)
    for length in range(first.min(initial=series.lengths.max(initial=0)), series.lengths.max(initial=0)):
        chosen = np.flatnonzero((first <= length) & (length < series.lengths))
        if not len(chosen):
            continue
        forecast = method(series.window(chosen, 0, length), steps).path[length:]
        actual = series.window(chosen, length, steps)
        miss = actual - forecast
        terms = (
            np.ones_like(miss),
            np.abs(miss),
            percentage_errors(forecast, actual),
            miss**2,
            (np.log(actual) - np.log(forecast)) ** 2,
        )
        sums[:, :, chosen] += np.where(np.isnan(actual), 0, terms)
    sums[~np.isfinite(sums)] = np.nan
    errors, absolute, percentage, squared, squared_log = sums
    percentage[:, series.least <= 0] = squared_log[:, series.least <= 0] = np.nan
    return Backtest(errors, absolute, percentage, squared, squared_log)
