"""The ten models behind one call, and the series that each of them can take."""

from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.forecast.options import GREY_LEAST_PERIODS
from wearout.data.series import Series
from wearout.diagnostics.backtest import Method
from wearout.estimation.forecasting.baselines import BASELINES
from wearout.estimation.forecasting.grey import GREY_MODELS, grey_forecast
from wearout.results import rows

# Also the order of preference where the back-test is tied or absent.
SIMPLEST_FIRST = ("naive", "drift", "holt", "gm", "exgm", "cfgm", "fagm", "ecfgm", "fagmo", "pfagm")
# They are made for short series, and a binomial accumulation costs the square of the length.
GREY_MOST_PERIODS = 240

NOT_POSITIVE = "the grey models need every value to be above zero."
TOO_SHORT = f"the grey models need at least {GREY_LEAST_PERIODS} periods to fit to."
TOO_LONG = f"the grey models are for short series, of at most {GREY_MOST_PERIODS} periods."


def searched_orders(options: SimpleNamespace) -> np.ndarray:
    if options.order:
        return np.array([options.order])
    count = int(round(options.max_order / options.order_step, 9))
    # Rounded, since a hair above 1 is another accumulation.
    return (options.order_step * np.arange(1, count + 1)).round(12)


def method_of(model: str, options: SimpleNamespace) -> Method:
    if model in BASELINES:
        return BASELINES[model]
    return partial(grey_forecast, GREY_MODELS[model], orders=searched_orders(options))


def objections(model: str, series: Series) -> np.ndarray:
    """Why the model cannot take each series, or ""."""
    if model in BASELINES:
        return np.full(len(series), "", object)
    faults = [series.least <= 0, series.lengths < GREY_LEAST_PERIODS, series.lengths > GREY_MOST_PERIODS]
    return np.array([NOT_POSITIVE, TOO_SHORT, TOO_LONG, ""], object)[np.select(faults, [0, 1, 2], 3)]


def model_rows(model: str, quantity: str, *, wanted: Any = True, **columns: Any) -> pd.DataFrame:
    """Results rows from arrays that broadcast together, such as a period's column against a group's row."""
    keep, *arrays = np.broadcast_arrays(np.atleast_1d(wanted), *columns.values())
    flat = {name: values[keep] for name, values in zip(columns, arrays, strict=True)}
    estimator = "" if model in ("naive", "drift") else "least_squares"
    return rows(model=model, estimator=estimator, quantity=quantity, **flat)


def remark(applies: np.ndarray, text: str) -> np.ndarray:
    return np.array(["", text], object)[applies.astype(int)]
