"""A straight line through the failures on probability paper."""

from dataclasses import dataclass

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family, LocationScaleFamily
from wearout.numerics import segments

MOST_FAILURES = 2_000_000


@dataclass(frozen=True)
class Lines:
    """One line for each sample. Where there is a reason, the numbers are NaN."""

    location: np.ndarray
    spread: np.ndarray
    r_squared: np.ndarray
    reasons: np.ndarray


def can_rank(data: Lifetimes) -> np.ndarray:
    return data.is_plain & (data.failures <= MOST_FAILURES)


def median_ranks(data: Lifetimes) -> tuple[np.ndarray, np.ndarray]:
    """Every failed unit's age in one sorted sample, and Benard's median rank from Johnson's adjusted rank."""
    units, repeats = data.units[0], data.count[data.exact].astype(int)
    at_risk = (units - np.cumsum(data.count) + data.count)[data.exact]
    at_risk = at_risk.repeat(repeats) - segments.ranges(np.zeros_like(repeats), repeats)
    adjusted_rank = -(units + 1) * np.expm1(-np.cumsum(np.log1p(1 / at_risk)))
    return data.lower[data.exact].repeat(repeats), (adjusted_rank - 0.3) / (units + 0.4)


@np.errstate(all="ignore")
def rank_regression(family: Family, data: Lifetimes) -> Lines:
    """Age is regressed on rank (X on Y), since the scatter is in the ages."""
    reasons = np.select(
        [
            np.full(len(data), not isinstance(family, LocationScaleFamily)),
            ~data.is_plain,
            data.failures > MOST_FAILURES,
            _distinct_failure_times(data) < len(family.parameters),
        ],
        [
            "No estimate: this family is not a straight line on any one probability paper.",
            "No estimate: ranks need exact or suspended times, watched from new.",
            f"No estimate: rank regression takes up to {MOST_FAILURES:,} failures.",
            "No estimate: there are too few distinct failure times to draw a line.",
        ],
        "",
    ).astype(object)
    found = np.full((3, len(data)), np.nan)
    samples = np.flatnonzero(reasons == "")
    if len(samples):
        ages, ranks = zip(*(median_ranks(data.take([sample])) for sample in samples.tolist()), strict=True)
        offsets = segments.offsets_from(data.failures[samples].astype(int))
        scores = family.standard.score(np.log1p(-np.concatenate(ranks)))
        line = _free_line if family.has_spread else _line_through_origin
        found[:, samples] = line(family.to_axis(np.concatenate(ages)), scores, offsets)
    return Lines(found[0], found[1], found[2], reasons)


def _distinct_failure_times(data: Lifetimes) -> np.ndarray:
    return segments.total(data.exact, data.offsets)


def _free_line(points: np.ndarray, scores: np.ndarray, offsets: np.ndarray) -> tuple[np.ndarray, ...]:
    sizes = np.diff(offsets)
    mean_point, mean_score = segments.total(np.stack([points, scores]), offsets) / sizes
    slope, r_squared = _slope(points - mean_point.repeat(sizes), scores - mean_score.repeat(sizes), offsets)
    return mean_point - slope * mean_score, np.log(slope), r_squared


def _line_through_origin(
    points: np.ndarray, scores: np.ndarray, offsets: np.ndarray
) -> tuple[np.ndarray, ...]:
    """A family with only a scale is plotted on a linear time axis."""
    scale, r_squared = _slope(np.exp(points), np.exp(scores), offsets)
    return np.log(scale), np.zeros_like(scale), r_squared


def _slope(y: np.ndarray, x: np.ndarray, offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    xy, xx, yy = segments.total(np.stack([x * y, x * x, y * y]), offsets)
    return xy / xx, xy**2 / (xx * yy)
