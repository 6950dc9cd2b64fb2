"""Samples that have no maximum-likelihood estimate, and why."""

from enum import IntEnum

import numpy as np

from wearout.estimation.likelihood import Likelihood
from wearout.numerics import segments


class Obstacle(IntEnum):
    NONE = 0
    NO_FAILURES = 1
    NEVER_SEEN_WORKING = 2
    ONE_FAILURE_TIME = 3
    ONE_POSSIBLE_TIME = 4
    FAILED_NO_OLDER = 5
    RISES_FOR_EVER = 6
    NOT_FOUND = 7

    @property
    def reason(self) -> str:
        return _REASONS[self]


_REASONS = {
    Obstacle.NONE: "",
    Obstacle.NO_FAILURES: "No estimate: there are no failures, so no distribution can be fitted. "
    "Only a one-sided bound is possible, under an assumed shape.",
    Obstacle.NEVER_SEEN_WORKING: "No estimate: every unit had already failed when it was first inspected, "
    "so nothing limits how short life is.",
    Obstacle.ONE_FAILURE_TIME: "No estimate: there is only one failure time and no unit outlived it, "
    "so the likelihood grows without limit as the shape steepens. An exponential fit exists.",
    Obstacle.ONE_POSSIBLE_TIME: "No estimate: the inspections allow every unit to have failed at one and the "
    "same age, so they do not determine the shape. An exponential fit exists.",
    Obstacle.FAILED_NO_OLDER: "No estimate: each unit was inspected once, and those found failed were on "
    "average no older than those found working, so the likelihood keeps rising as the distribution flattens.",
    Obstacle.RISES_FOR_EVER: "No estimate: the likelihood has no maximum in this family. "
    "It keeps rising as a parameter runs to zero or infinity.",
    Obstacle.NOT_FOUND: "No estimate: no maximum of the likelihood could be verified in this family.",
}


@np.errstate(all="ignore")
def plain_obstacles(likelihood: Likelihood) -> np.ndarray:
    """What can be told from the pattern of the data, before any search."""
    data, family = likelihood.data, likelihood.family
    exact_failures = data.total(data.exact)
    latest_working = segments.largest(np.where(data.left, -np.inf, data.lower), data.offsets)
    found = [
        (data.failures == 0, Obstacle.NO_FAILURES),
        (np.isinf(latest_working), Obstacle.NEVER_SEEN_WORKING),
    ]
    if family.has_spread:
        one_age_fits_all = latest_working <= segments.smallest(data.upper, data.offsets)
        found.append((one_age_fits_all & (exact_failures > 0), Obstacle.ONE_FAILURE_TIME))
        found.append((one_age_fits_all, Obstacle.ONE_POSSIBLE_TIME))
    if family.has_spread and family.log_time and data.left.any():
        inspected_once = (data.total(data.left) == data.failures) & ~data.has_late_entry
        working_age = data.total(np.where(data.suspended, likelihood.typical_points, 0)) / (
            data.units - data.failures
        )
        found.append((inspected_once & (likelihood.centre <= working_age), Obstacle.FAILED_NO_OLDER))
    return np.select([holds for holds, _ in found], [obstacle for _, obstacle in found], Obstacle.NONE)
