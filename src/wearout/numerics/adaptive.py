"""Many integrals at once, each halving its own panels until the integrand is resolved."""

from collections.abc import Callable

import numpy as np

from wearout.numerics.quadrature import legendre

# Given the numbers of the problems, as a column, and a row of points for each: the values there.
Integrand = Callable[[np.ndarray, np.ndarray], np.ndarray]

_ORDER = 12
_NODES, _WEIGHTS = legendre(_ORDER)
# These give a panel's two highest Legendre coefficients. Gauss's rule errs by far less than either.
_ROUGHNESS = np.polynomial.legendre.legvander(2 * _NODES - 1, _ORDER - 1).T[-2:] * _WEIGHTS * 2 * _ORDER
_MOST_HALVINGS = 40
_PANELS_AT_ONCE = 4000


def integrals(integrand: Integrand, knots: np.ndarray, *, tolerance: float = 1e-7) -> np.ndarray:
    """One integral for each row of `knots`, from its least to its greatest. NaN if it cannot be resolved.

    The knots must bracket every peak, since halving refines only what the first panels can see.
    """
    knots = np.sort(knots, axis=1)
    problem, place = np.nonzero(np.diff(knots, axis=1) > 0)
    start, width = knots[problem, place], np.diff(knots, axis=1)[problem, place]
    total = np.where(np.isfinite(knots).all(axis=1), 0.0, np.nan)
    for _ in range(_MOST_HALVINGS):
        if not len(problem):
            break
        area, roughness = np.empty((2, len(problem)))
        for first in range(0, len(problem), _PANELS_AT_ONCE):
            some = slice(first, first + _PANELS_AT_ONCE)
            points = start[some, None] + width[some, None] * _NODES
            values = integrand(problem[some, None], points) * width[some, None]
            area[some] = (values * _WEIGHTS).sum(axis=1)
            roughness[some] = sum(np.abs((values * rule).sum(axis=1)) for rule in _ROUGHNESS)
        rough = roughness > tolerance
        total += np.bincount(problem[~rough], area[~rough], minlength=len(total))
        problem, width = problem[rough].repeat(2), width[rough].repeat(2) / 2
        start = start[rough].repeat(2) + width * (np.arange(len(width)) % 2)
    total[problem] = np.nan
    return total
