"""Maxima of many smooth functions at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

# Given points (problems, dimensions) and the problems' numbers: values, gradients and Hessians.
Objective = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray, np.ndarray]]

FIRST_REACH = 2.0
# Twice the rise that one more Newton step would bring. It is the squared error in standard errors.
NO_RISE = 1e-13
# Rounding can stop the climb earlier. The point still counts if this little is left.
ROUNDING_RISE = 1e-8


@dataclass(frozen=True)
class Maxima:
    point: np.ndarray
    value: np.ndarray
    # The gradient vanishes and the function curves down in every direction.
    verified: np.ndarray
    # The function has levelled off without curving down: its highest value is at no one point.
    level: np.ndarray


@np.errstate(all="ignore")
def maximise(
    objective: Objective,
    start: np.ndarray,
    *,
    least_curvature: ArrayLike,
    most_steps: int = 200,
    no_rise: float = NO_RISE,
) -> Maxima:
    """Newton's method in a trust region, for coordinates in which a step of 1 is moderate."""
    count = len(start)
    flat = np.broadcast_to(least_curvature, count)
    point, step = start.copy(), np.zeros_like(start)
    value, rise, curvature = np.full(count, -np.inf), np.full(count, np.inf), np.zeros(count)
    reach = np.full(count, FIRST_REACH)
    active = np.arange(count)

    for _ in range(most_steps):
        if not len(active):
            break
        length = np.abs(step[active]).max(axis=1)
        held_back = length > reach[active]
        trial = point[active] + step[active] * np.where(held_back, reach[active] / length, 1.0)[:, None]
        trial_value, gradient, hessian = objective(trial, active)

        finite = np.isfinite(trial_value + gradient.sum(axis=1) + hessian.sum(axis=(1, 2)))
        better = finite & (trial_value >= value[active] - 1e-13 * (100 + np.abs(trial_value)))
        reach[active] = np.where(
            better, reach[active] * (1 + held_back), np.minimum(reach[active], length) / 4
        )
        moved = active[better]
        point[moved], value[moved] = trial[better], trial_value[better]
        step[moved], curvature[moved] = _ascent(gradient[better], hessian[better])
        rise[moved] = (step[moved] * gradient[better]).sum(axis=1)

        levelled = (np.abs(curvature[active]) < flat[active]) & (rise[active] < 0.1 * flat[active])
        active = active[(rise[active] >= no_rise) & ~levelled & (reach[active] > 1e-7)]

    verified = (rise < ROUNDING_RISE) & (curvature >= flat)
    return Maxima(point, value, verified, level=(np.abs(curvature) < flat) & (rise < flat))


def _ascent(gradient: np.ndarray, hessian: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Newton's step, turned uphill where the function curves up, and the least downward curvature."""
    if gradient.shape[1] == 1:
        return gradient / np.maximum(np.abs(hessian[:, 0]), 1e-12), -hessian[:, 0, 0]
    curvatures, axes = np.linalg.eigh(-hessian)
    along = (axes * gradient[:, :, None]).sum(axis=1) / np.maximum(np.abs(curvatures), 1e-12)
    return (axes * along[:, None, :]).sum(axis=2), curvatures[:, 0]


@np.errstate(all="ignore")
def rise_left(gradient: np.ndarray, hessian: np.ndarray) -> np.ndarray:
    """Twice the rise that one more Newton step would bring."""
    finite = np.isfinite(gradient.sum(axis=1) + hessian.sum(axis=(1, 2)))
    rise = np.full(len(gradient), np.inf)
    rise[finite] = (_ascent(gradient[finite], hessian[finite])[0] * gradient[finite]).sum(axis=1)
    return rise
