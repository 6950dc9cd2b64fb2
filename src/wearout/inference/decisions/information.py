"""How much the running done so far could tell about the parameters, were they at other values."""

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family
from wearout.numerics import segments

# The ages watched are cut into spans, at these shares of the cumulative hazard over them.
_CUTS = np.array([0, 1 / 1024, 1 / 256, 1 / 64, 1 / 16, 1 / 4, 1 / 2, 1])[:, None]

# Locations and spreads.
Laws = tuple[np.ndarray, np.ndarray]


@np.errstate(all="ignore")
def log_information(family: Family, data: Lifetimes, fit: Laws, points: Laws) -> np.ndarray:
    """The geometric mean of the Fisher information's eigenvalues, at a row of `points` for each sample.

    The failures in each span of age are taken as Poisson counts. The `fit` only places the spans.
    """
    edges, at_risk = _spans(family, data, *fit)
    location, spread = (values.ravel() for values in points)
    count = points[0].shape[1]

    def hazard_at(edge: np.ndarray) -> np.ndarray:
        """The cumulative hazard and its gradient."""
        edge = edge.repeat(count)
        return np.where(edge == -np.inf, 0, -family.survival_jet(edge - location, spread)[:3])

    information, before = np.zeros((3, len(location))), hazard_at(edges[0])
    for edge, units in zip(edges[1:], at_risk, strict=True):
        after = hazard_at(edge)
        (hazard, by_location, by_spread), before = after - before, after
        weight = np.where(hazard > 0, units.repeat(count) / hazard, 0)
        if family.spread_is_location:
            by_location = by_location + by_spread
        information += weight * [by_location**2, by_location * by_spread, by_spread**2]
    first, mixed, second = information
    return np.log(np.sqrt(first * second - mixed**2) if family.has_spread else first).reshape(-1, count)


def _spans(
    family: Family, data: Lifetimes, location: np.ndarray, spread: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Rows of their edges on the family's axis, and of the mean number at risk between those."""

    def hazard_at(age: np.ndarray) -> np.ndarray:
        offset = family.to_axis(age) - data.each_case(location)
        return np.where(age == 0, 0, -family.log_survival(offset, data.each_case(spread)))

    start, end = hazard_at(data.entry), hazard_at((data.lower + data.last_seen) / 2)
    least, most = segments.smallest(start, data.offsets), segments.largest(end, data.offsets)
    cuts = least + (most - least) * _CUTS
    run = np.array([data.total(np.clip(data.each_case(cut), start, end) - start) for cut in cuts])
    scores, spreads = np.broadcast_arrays(family.standard.score(-cuts), spread)
    edges = location + family.offset(scores.ravel(), spreads.ravel()).reshape(cuts.shape)
    return np.where(cuts > 0, edges, -np.inf), np.diff(run, axis=0) / np.diff(cuts, axis=0)
