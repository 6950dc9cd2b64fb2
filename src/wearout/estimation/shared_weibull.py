"""Weibull fits in which several groups share a shape, or a shape and a scale.

A batch holds many comparisons: each is a run of `groups` consecutive samples.
"""

from dataclasses import dataclass, replace

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.families.weibull import FAMILY as WEIBULL
from wearout.estimation.existence import Obstacle, plain_obstacles
from wearout.estimation.likelihood import Likelihood
from wearout.estimation.maximum_likelihood import Fits, location_jet, maximum_likelihood
from wearout.numerics import segments
from wearout.numerics.jets import substitute
from wearout.numerics.newton import maximise


@dataclass(frozen=True)
class CommonShape:
    """A row for each comparison, which is NaN where the likelihood has no maximum."""

    # A column for each group: infinite for one with no failures, or one that was never seen working.
    location: np.ndarray
    spread: np.ndarray
    loglik: np.ndarray


def pooled_fit(data: Lifetimes, groups: int) -> Fits:
    """One Weibull for all the groups of each comparison."""
    return maximum_likelihood(WEIBULL, replace(data, offsets=data.offsets[::groups]))


@np.errstate(all="ignore")
def common_shape_fit(data: Lifetimes, groups: int, included: np.ndarray | bool = True) -> CommonShape:
    """One shape for the `included` samples of each comparison, and a scale for each."""
    likelihood = Likelihood(WEIBULL, data)
    obstacle = plain_obstacles(likelihood).reshape(-1, groups)
    endless = np.select(
        [obstacle == Obstacle.NO_FAILURES, obstacle == Obstacle.NEVER_SEEN_WORKING], [np.inf, -np.inf], np.nan
    )
    # A group whose scale runs off has a likelihood of 1 at any shape.
    counts = np.isnan(endless) & included
    limits_shape = ~np.isin(obstacle, [Obstacle.ONE_FAILURE_TIME, Obstacle.ONE_POSSIBLE_TIME])
    solvable = np.flatnonzero((counts & limits_shape).any(axis=1))

    def objective(point: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """In each group's score at the centre of its failures, and the spread."""
        row, column = np.nonzero(counts[solvable[which]])
        samples, spread = solvable[which][row] * groups + column, point[row, -1]
        location = location_jet(WEIBULL, likelihood.centre[samples], point[row, column], spread)
        terms = np.zeros((6, len(point), groups))
        # The scores of the other groups rest at 0, in a bowl of their own.
        terms[3] = -1
        terms[:, row, column] = substitute(likelihood.jet(samples, location[0], spread), location)
        hessian = np.zeros((len(point), groups + 1, groups + 1))
        hessian[:, range(groups), range(groups)] = terms[3]
        hessian[:, -1, :-1] = hessian[:, :-1, -1] = terms[4]
        hessian[:, -1, -1] = terms[5].sum(axis=1)
        return terms[0].sum(axis=1), np.column_stack([terms[1], terms[2].sum(axis=1)]), hessian

    best = maximise(objective, _start(likelihood, counts)[solvable], least_curvature=1e-4)
    point, value = np.full((len(counts), groups + 1), np.nan), np.full(len(counts), np.nan)
    found = solvable[best.verified]
    point[found], value[found] = best.point[best.verified], best.value[best.verified]
    location = likelihood.centre.reshape(counts.shape) - point[:, :-1] * np.exp(point[:, -1:])
    return CommonShape(
        np.where(np.isnan(value)[:, None], np.nan, np.where(counts, location, endless)),
        point[:, -1],
        value + (likelihood.time_scale_term.reshape(counts.shape) * counts).sum(axis=1),
    )


def _start(likelihood: Likelihood, counts: np.ndarray) -> np.ndarray:
    """A width that no case lies far beyond, and the scores that suit it if failure times are exact."""
    data = likelihood.data
    distance = likelihood.typical_points - data.each_case(likelihood.centre)
    squares = data.total(np.where(data.suspended, 0, distance**2)).reshape(counts.shape)
    failures = data.failures.reshape(counts.shape)
    latest = segments.largest(distance, data.offsets).reshape(counts.shape)
    scatter = np.sqrt(squares.sum(axis=1, where=counts) / failures.sum(axis=1, where=counts))
    width = np.maximum(0.8 * scatter, latest.max(axis=1, where=counts, initial=0) / 3)
    width = np.where(width > 0, width, 1.0)
    exposure = data.total(np.exp(distance / data.each_case(width.repeat(counts.shape[1]))))
    score = np.log(failures / exposure.reshape(counts.shape))
    return np.column_stack([np.where(counts, score, 0), np.log(width)])
