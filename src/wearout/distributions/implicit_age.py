"""B-lives of laws that have no formula for them, with their derivatives in the law's coordinates."""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from wearout.numerics.roots import increasing_root
from wearout.numerics.taylor import Taylor, outer


def log_age_at(
    log_cumulative_hazard: Callable[[np.ndarray, np.ndarray], Taylor],
    hazard: np.ndarray,
    guess: np.ndarray,
    *,
    locations: Sequence[int],
) -> Taylor:
    """Where the cumulative hazard, a function of the problems' numbers and their ages, reaches `hazard`.

    A rise in log age is the same as a fall in all the coordinates that are `locations`, which gives the
    derivatives in age.
    """

    def by_log_age(by_point: np.ndarray) -> np.ndarray:
        return -reduce(np.add, (by_point[at] for at in locations))

    def excess(log_age: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        found = log_cumulative_hazard(which, np.exp(log_age))
        return found.value - np.log(hazard[which]), by_log_age(found.gradient)

    log_age = increasing_root(excess, guess, scale=1.0, tolerance=1e-8)
    _, by_point, by_both = log_cumulative_hazard(np.arange(len(guess)), np.exp(log_age))
    by_age, mixed = by_log_age(by_point), by_log_age(by_both)
    gradient = -by_point / by_age
    cross = outer(mixed, gradient)
    bend = by_log_age(mixed) * outer(gradient, gradient)
    return Taylor(log_age, gradient, -(by_both + cross + cross.swapaxes(0, 1) + bend) / by_age)
