"""Grey models, among them the exponential conformable one of Erdinc, Bilgil and Ozturk (2024).

Each accumulates a positive series into y and fits y' + a y = b + c g(k), with k counted from 1.
Arrays are laid out as periods, orders, series.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from wearout.estimation.forecasting import accumulation
from wearout.estimation.forecasting.extrapolation import TIE_DECIMALS, Extrapolation, percentage_errors, total
from wearout.numerics.excess import excess

# Elements in one block of series: few enough to stay in the processor's cache.
_BLOCK = 60_000
# A regressor with less than this share of its square left over adds nothing to the others.
_COLLINEAR = 1e-22

Transform = Callable[[np.ndarray, np.ndarray], np.ndarray]
# The integral of exp(-a (k - s)) g(s) from k - 1 to k, given k, a and the order.
Forcing = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]


def _decaying(k: np.ndarray, a: np.ndarray, order: np.ndarray) -> np.ndarray:
    return np.exp(-k) * exprel(1 - a)


def _growing(k: np.ndarray, a: np.ndarray, order: np.ndarray) -> np.ndarray:
    return np.exp(order * k) * exprel(-a - order)


def _linear(k: np.ndarray, a: np.ndarray, order: np.ndarray) -> np.ndarray:
    return (k - 1) * exprel(-a) + np.where(np.abs(a) < 1e-100, 0.5, excess(-a) / a**2)


@dataclass(frozen=True)
class GreyModel:
    accumulate: Transform
    restore: Transform
    forcing: Forcing | None = None
    # If not, its order is 1.
    is_fractional: bool = True


_CONFORMABLE = accumulation.conformable_sum, accumulation.conformable_difference
_BINOMIAL = accumulation.binomial_sum, accumulation.binomial_difference
GREY_MODELS = {
    "ecfgm": GreyModel(*_CONFORMABLE, _decaying),
    "gm": GreyModel(*_CONFORMABLE, is_fractional=False),
    "exgm": GreyModel(*_CONFORMABLE, _decaying, is_fractional=False),
    "cfgm": GreyModel(*_CONFORMABLE),
    "fagm": GreyModel(*_BINOMIAL),
    "fagmo": GreyModel(*_BINOMIAL, _linear),
    "pfagm": GreyModel(*_BINOMIAL, _growing),
}


@np.errstate(all="ignore")
def grey_forecast(model: GreyModel, values: np.ndarray, ahead: int, orders: np.ndarray) -> Extrapolation:
    """Fit each series at the one of `orders` with the least MAPE on these same values.

    The paper's steps say total MAPE, which would let held-out periods choose the order.
    """
    orders = orders if model.is_fractional else np.ones(1)
    # In units of the first value nothing overflows, and the user's unit cannot matter.
    unit = values[0]
    scaled = (values / unit)[:, None, :]
    errors = _order_errors(model, scaled, orders) if len(orders) > 1 else None
    best = np.zeros(len(unit), int) if errors is None else errors.round(TIE_DECIMALS).argmin(axis=0)
    path, (a, b, c) = _fit(model, scaled, orders[best][None, :], ahead)
    parameters = {"order": orders[best]} if model.is_fractional else {}
    parameters |= {"a": a[0], "b": b[0] * unit} | ({"c": c[0] * unit} if model.forcing else {})
    path = path[:, 0] * unit
    return Extrapolation(np.where(np.isfinite(path), path, np.nan), parameters, errors)


def _order_errors(model: GreyModel, values: np.ndarray, orders: np.ndarray) -> np.ndarray:
    periods, _, series = values.shape
    errors = np.empty((len(orders), series))
    width = max(1, _BLOCK // (periods * len(orders)))
    for start in range(0, series, width):
        block = values[..., start : start + width]
        fitted, _ = _fit(model, block, orders[:, None], 0)
        errors[:, start : start + width] = total(percentage_errors(fitted, block)) / periods
    return np.where(np.isnan(errors), np.inf, errors)


def _fit(
    model: GreyModel, values: np.ndarray, order: np.ndarray, ahead: int
) -> tuple[np.ndarray, tuple[np.ndarray, ...]]:
    """The restored path, and a, b and c."""
    y = model.accumulate(values, order)
    k = np.arange(2.0, len(values) + ahead + 1)[:, None, None]
    # The regressor is the plain integral of g over each period.
    column = model.forcing(k[: len(y) - 1], np.zeros(1), order) if model.forcing else None
    a, b, c = _least_squares(y[1:] - y[:-1], (y[1:] + y[:-1]) / -2, column)

    # The response function, a period at a time. The printed form divides by a and by a - 1; this does not.
    response = np.empty((len(k) + 1, *a.shape))
    response[0], response[1:] = y[0], b * exprel(-a)
    if model.forcing:
        response[1:] += model.forcing(k, a, order) * c
    decay = np.exp(-a)
    for period in range(len(k)):
        response[period + 1] += decay * response[period]
    return model.restore(response, order), (a, b, c)


def _least_squares(rise: np.ndarray, level: np.ndarray, column: np.ndarray | None) -> tuple[np.ndarray, ...]:
    """a, b and c in rise = a level + b + c column, by QR in its modified Gram-Schmidt form."""
    mean_rise, mean_level = total(rise) / len(rise), total(level) / len(rise)
    rise, level = rise - mean_rise, level - mean_level
    mean_column = rise_slope = level_slope = np.zeros(1)
    if column is not None:
        size = column.max(axis=0)
        mean_column = total(column) / len(rise)
        centred = (column - mean_column) / size
        weights = centred / total(centred**2)
        rise_slope, level_slope = total(rise * weights), total(level * weights)
        rise -= rise_slope * centred
        level -= level_slope * centred
        rise_slope, level_slope = rise_slope / size, level_slope / size
    square = total(level * level)
    a = np.where(square > _COLLINEAR * mean_level**2, total(level * rise) / square, 0.0)
    c = rise_slope - a * level_slope
    return a, mean_rise - a * mean_level - c * mean_column, c
