"""The plain forecasts that any model has to beat. A fitted value is the forecast from the period before."""

import numpy as np

from wearout.estimation.forecasting.extrapolation import TIE_DECIMALS, Extrapolation

_WEIGHTS = np.arange(1, 21) / 20
_BLOCK = 100


def naive(values: np.ndarray, ahead: int) -> Extrapolation:
    """The last value, repeated."""
    return Extrapolation(_path(values[0], values[:-1], values[-1], np.zeros(1), ahead))


def drift(values: np.ndarray, ahead: int) -> Extrapolation:
    """The line from the first value through the last."""
    slope = (values[-1] - values[0]) / (len(values) - 1)
    return Extrapolation(_path(values[0], values[:-1] + slope, values[-1], slope, ahead), {"slope": slope})


def holt(values: np.ndarray, ahead: int) -> Extrapolation:
    """Holt's additive trend, started from the first two values, at the weights of least squared error.

    The weights come from a grid, which serves a whole batch at once and cannot stop at a local minimum.
    """
    alphas, betas = (grid.reshape(-1, 1) for grid in np.meshgrid(_WEIGHTS, _WEIGHTS, indexing="ij"))
    size = np.abs(values - values[0]).max(axis=0)
    scaled = (values - values[0]) / np.where(size > 0, size, 1)
    blocks = np.split(scaled, range(_BLOCK, scaled.shape[1], _BLOCK), axis=1)
    best = np.concatenate(
        [_smooth(block, alphas, betas)[2].round(TIE_DECIMALS + 2).argmin(axis=0) for block in blocks]
    )
    alpha, beta, fitted = alphas[best, 0], betas[best, 0], np.empty_like(values[1:])
    with np.errstate(over="ignore"):
        level, slope, _ = _smooth(values, alpha, beta, fitted)
    parameters = {"alpha": alpha, "beta": beta, "level": level, "slope": slope}
    return Extrapolation(_path(values[0], fitted, level, slope, ahead), parameters)


BASELINES = {"naive": naive, "drift": drift, "holt": holt}


def _smooth(
    values: np.ndarray, alpha: np.ndarray, beta: np.ndarray, fitted: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The last level and slope, and the squared one-step error. It fills in `fitted`, if given."""
    level, slope, squares, gain = values[0], values[1] - values[0], np.zeros(1), alpha * beta
    for period, value in enumerate(values[1:]):
        expected = level + slope
        error = value - expected
        level, slope, squares = expected + alpha * error, slope + gain * error, squares + error**2
        if fitted is not None:
            fitted[period] = expected
    return level, slope, squares


def _path(
    first: np.ndarray, fitted: np.ndarray, level: np.ndarray, slope: np.ndarray, ahead: int
) -> np.ndarray:
    return np.vstack([first, fitted, level + slope * np.arange(1, ahead + 1)[:, None]])
