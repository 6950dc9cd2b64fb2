"""Pitman closeness under any weight that the caller can write as a function."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from wearout.errors import InputError
from wearout.numerics.adaptive import integrals

Weight = Callable[[np.ndarray, np.ndarray], np.ndarray]

# Log odds. Further out, a share cannot be told from 1.
_KNOTS = np.array([-34, -28, -20, -14, -10, *np.arange(-7, 7.5), 10, 14, 20, 28, 34])
_MOST_AT_EDGES = 1e-6


@np.errstate(all="ignore")
def joint_closeness(weight: Weight, baseline: Any, target: float) -> float:
    """The chance that X is nearer `target` than Y, if their density is weight(F(x), F(y)) f(x) f(y).

    `baseline` is a frozen SciPy distribution. `weight` takes arrays and needs no constant; a product of two
    functions makes X and Y independent.
    """

    def density(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        u, v = np.broadcast_arrays(special.expit(x), special.expit(y))
        return weight(u, v) * u * special.expit(-x) * v * special.expit(-y)

    scouts = np.linspace(_KNOTS[0], _KNOTS[-1], 500)
    scouted = density(scouts[:, None], scouts[:-1] + np.diff(scouts) / 2)
    peak, edges = scouted.max(), max(scouted[[0, -1]].max(), scouted[:, [0, -1]].max())
    if not (np.isfinite(peak) and scouted.min() >= 0 and edges < _MOST_AT_EDGES * peak):
        raise InputError("weight: it must be finite, not negative, and have an integral that converges fast.")

    def mass(*, only_wins: bool) -> float:
        def given_x(_: np.ndarray, odds: np.ndarray) -> np.ndarray:
            x = odds.reshape(-1, 1)
            mirrored = special.logit(baseline.cdf(2 * target - baseline.ppf(special.expit(x))))
            low, high = np.minimum(x, mirrored), np.maximum(x, mirrored)

            def counted(which: np.ndarray, y: np.ndarray) -> np.ndarray:
                loses = (y > low[which, 0]) & (y < high[which, 0])
                return np.where(loses & only_wins, 0, density(x[which, 0], y) / peak)

            knots = np.hstack([np.tile(_KNOTS, (len(x), 1)), low, high]).clip(_KNOTS[0], _KNOTS[-1])
            return integrals(counted, knots, tolerance=1e-9).reshape(odds.shape)

        aim = special.logit(baseline.cdf(target)).clip(_KNOTS[0], _KNOTS[-1])
        return float(integrals(given_x, np.append(_KNOTS, aim)[None, :], tolerance=1e-8)[0])

    return mass(only_wins=True) / mass(only_wins=False)
