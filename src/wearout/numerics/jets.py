"""Jets: a function of two variables x and y with its derivatives, as the six rows of one array.

The rows are f, f_x, f_y, f_xx, f_xy and f_yy.
"""

import numpy as np
from numpy.typing import ArrayLike


def jet(
    value: ArrayLike, x: ArrayLike, y: ArrayLike, xx: ArrayLike, xy: ArrayLike, yy: ArrayLike
) -> np.ndarray:
    result = np.empty((6, *np.shape(value)))
    result[0], result[1], result[2], result[3], result[4], result[5] = value, x, y, xx, xy, yy
    return result


def substitute(outer: np.ndarray, inner: np.ndarray) -> np.ndarray:
    """The jet in (u, y) of f(x(u, y), y), from f's jet in (x, y) and x's in (u, y)."""
    f, f_x, f_y, f_xx, f_xy, f_yy = outer
    _, x_u, x_y, x_uu, x_uy, x_yy = inner
    return jet(
        f,
        f_x * x_u,
        f_x * x_y + f_y,
        f_xx * x_u**2 + f_x * x_uu,
        (f_xx * x_y + f_xy) * x_u + f_x * x_uy,
        (f_xx * x_y + 2 * f_xy) * x_y + f_yy + f_x * x_yy,
    )


def swap(of: np.ndarray) -> np.ndarray:
    """The same jet with x and y exchanged."""
    return of[[0, 2, 1, 5, 4, 3]]


def log_difference(larger: np.ndarray, smaller: np.ndarray) -> np.ndarray:
    """The jet of log(exp(larger) - exp(smaller))."""
    gap = larger - smaller
    odds = 1 / np.expm1(gap[0])
    # Once the smaller term has vanished, its derivatives may have overflowed.
    gap[1:, odds == 0] = 0
    _, gap_x, gap_y, gap_xx, gap_xy, gap_yy = gap
    x, y = odds * gap_x, odds * gap_y
    return larger + jet(
        np.log(-np.expm1(-gap[0])),
        x,
        y,
        odds * gap_xx - x * (x + gap_x),
        odds * gap_xy - x * (y + gap_y),
        odds * gap_yy - y * (y + gap_y),
    )


def gradient_and_hessian(of: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return of[1:3].T, of[3:][[0, 1, 1, 2]].T.reshape(-1, 2, 2)
