"""Roots of many increasing functions at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

# Given points and the numbers of the problems they belong to: the values, and the slopes if they are known.
Increasing = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray | None]]

MOST_STEPS = 200
MOST_RETREATS = 8


@np.errstate(all="ignore")
def increasing_root(
    function: Increasing,
    start: np.ndarray,
    *,
    scale: ArrayLike,
    tolerance: float,
    lowest: ArrayLike = -np.inf,
    highest: ArrayLike = np.inf,
) -> np.ndarray:
    """Newton or secant steps, kept inside a bracket.

    `scale` is about the distance over which a function rises by 1, and `tolerance` is on its value. A root
    beyond `lowest` or `highest` is infinite. One that could not be found is NaN, never the last step.
    """
    root = np.full(len(start), np.nan)
    active = np.flatnonzero(np.isfinite(start))
    stride, floor, ceiling = (
        np.broadcast_to(given, root.shape)[active] for given in (scale, lowest, highest)
    )
    point = np.clip(start[active], floor, ceiling)
    below, above = np.full(len(active), -np.inf), np.full(len(active), np.inf)
    last_point, last_value = np.full((2, len(active)), np.nan)
    reach, retreats = 2.0 * stride, np.zeros(len(active))

    for _ in range(MOST_STEPS):
        if not len(active):
            break
        value, slope = function(point, active)
        if slope is None:
            slope = np.where(np.isnan(last_value), 1 / stride, (value - last_value) / (point - last_point))
        below, above = np.where(value < 0, point, below), np.where(value > 0, point, above)

        usable = np.isfinite(value) & np.isfinite(slope) & (slope > 0)
        step = np.where(usable, -value / slope, -np.sign(value) * reach)
        proposal = point + np.clip(step, -reach, reach)
        reach = np.where(np.abs(step) >= reach, 2 * reach, reach)
        bracketed = np.isfinite(below) & np.isfinite(above)
        crawling = np.abs(value) > 0.7 * np.abs(last_value)
        inside = (proposal > below) & (proposal < above)
        close = np.abs(value) <= tolerance
        proposal = np.where(bracketed & (~inside | crawling), (below + above) / 2, proposal)
        proposal = np.where(close, np.where(usable & inside, point + step, point), proposal)

        # Where the function could not be evaluated, go back halfway.
        lost = np.isnan(value)
        proposal = np.where(lost, (point + last_point) / 2, proposal)
        reach, retreats = np.where(lost, np.abs(proposal - last_point), reach), retreats + lost
        stuck = lost & (np.isnan(last_point) | (retreats > MOST_RETREATS))
        pinched = above - below <= np.maximum(1e-3 * tolerance * stride, 4 * np.spacing(np.abs(point)))
        beyond = ~close & (((value < 0) & (point >= ceiling)) | ((value > 0) & (point <= floor)))
        root[active[close | pinched]] = proposal[close | pinched]
        root[active[beyond]] = -np.sign(value[beyond]) * np.inf

        going = ~(close | pinched | beyond | stuck)
        last_point, last_value = (
            np.where(lost, last_point, point)[going],
            np.where(lost, last_value, value)[going],
        )
        point = np.clip(proposal, floor, ceiling)[going]
        active, below, above, reach = active[going], below[going], above[going], reach[going]
        stride, floor, ceiling, retreats = stride[going], floor[going], ceiling[going], retreats[going]
    return root
