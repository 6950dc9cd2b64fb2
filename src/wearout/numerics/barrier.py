"""The highest value of a function within a region, for many problems at once, by an interior-point method."""

from collections.abc import Callable
from functools import partial

import numpy as np

from wearout.numerics.newton import maximise, rise_left
from wearout.numerics.taylor import Taylor

# Given points, with a row for each coordinate, and the numbers of the problems that they belong to.
Function = Callable[[np.ndarray, np.ndarray], Taylor]

# The barrier's weight in each round, as a share of the problem's scale.
WEIGHTS = (0.5, 0.08, 0.012, 0.002)
MOST_STEPS = 250
# A function that rises by this much is taken to have no limit, and so is one still climbing past the second.
ENDLESS, FAR = 40.0, 5.0


@np.errstate(all="ignore")
def highest_within(
    function: Function, barrier: Function, start: np.ndarray, scale: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The highest values and their points. A value that could not be verified is NaN.

    `barrier` is finite only inside the region, and falls as the logarithm of the distance to its edge.
    `scale` is about how far the function can rise from `start`, which must lie inside.
    """
    point, everyone = start.T.copy(), np.arange(len(scale))
    origin = function(start, everyone).value
    active, rise = everyone[np.isfinite(origin)], np.full(len(scale), np.nan)

    def objective(
        weight: float, problems: np.ndarray, points: np.ndarray, which: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        at, problems = np.ascontiguousarray(points.T), problems[which]
        gain = function(at, problems) - origin[problems]
        total = gain * (1 / (weight * scale[problems])) + barrier(at, problems)
        # Level beyond ENDLESS, so that the climb stops there.
        return total.where(~((gain.value > ENDLESS) & np.isfinite(total.value)), 1e300).for_newton()

    for weight in WEIGHTS:
        if len(active):
            climb, enough = partial(objective, weight, active), 1e-5 if weight == WEIGHTS[-1] else 0.05
            found = maximise(climb, point[active], least_curvature=0, most_steps=MOST_STEPS, no_rise=enough)
            point[active] = found.point
            rise[active] = function(found.point.T, active).value - origin[active]
            active = active[rise[active] <= ENDLESS]

    settled = np.zeros(len(scale), dtype=bool)
    if len(active):
        _, *derivatives = objective(WEIGHTS[-1], active, point[active], np.arange(len(active)))
        settled[active] = rise_left(*derivatives) < 0.5
    # The last weight is also what the barrier still holds back.
    highest = origin + rise + WEIGHTS[-1] * scale
    return np.select([settled, rise > FAR], [highest, np.inf], np.nan), point.T
