"""The function exp(u) - 1 - u, from which every likelihood ratio of a rate is made, and its inverses."""

import numpy as np

# Newton's method needs 5 from the starts below. A fixed number keeps each root free of its batch.
_STEPS = 7


@np.errstate(over="ignore", invalid="ignore")
def excess(u: np.ndarray) -> np.ndarray:
    """Accurate also near 0, where the three terms cancel."""
    series = u**2 / 2 * (1 + u / 3 * (1 + u / 4 * (1 + u / 5 * (1 + u / 6 * (1 + u / 7)))))
    return np.where(np.abs(u) < 0.01, series, np.where(u == np.inf, u, np.expm1(u) - u))


@np.errstate(all="ignore")
def excess_roots(level: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The negative and the positive u at which the excess is `level`.

    They are log(-W(-exp(-1 - level))) on Lambert W's two real branches. But forming that argument loses the
    digits of a small level, and underflows at a large one.
    """
    reach = np.sqrt(2 * level)
    # Both start beyond their roots, from where Newton's steps on a convex function cannot overshoot.
    roots = np.stack([-level - np.minimum(reach, 1), np.log1p(level + reach)])
    for _ in range(_STEPS):
        step = (excess(roots) - level) / np.expm1(roots)
        roots = np.where(np.isfinite(step), roots - step, roots)
    return roots[0], roots[1]
