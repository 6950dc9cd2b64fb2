"""Where the search for a maximum begins, as (score at the centre of the failures, spread)."""

import numpy as np

from wearout.estimation.likelihood import Likelihood
from wearout.numerics import segments


@np.errstate(all="ignore")
def starting_points(likelihood: Likelihood, samples: np.ndarray) -> np.ndarray:
    data, family = likelihood.data, likelihood.family
    distance = likelihood.typical_points - data.each_case(likelihood.centre)
    latest = segments.largest(distance, data.offsets)
    earliest = segments.smallest(np.where(data.suspended, 0, distance), data.offsets)
    scatter = np.sqrt(data.total(np.where(data.suspended, 0, distance**2)) / data.failures)
    # Wide enough that no case starts so far out in a tail that its term overflows.
    width = np.maximum.reduce([scatter, latest / 3, -earliest / 6])
    if data.inspected.any():
        half_interval = np.where(data.inspected, family.to_axis(data.upper) - likelihood.typical_points, 0)
        width = np.maximum(width, data.total(half_interval) / data.failures)
    spread = np.log(width) if family.has_spread else np.zeros(len(data))

    at_risk = data.total(~data.suspended | (distance >= 0))
    score = family.standard.score(np.log1p(-data.failures / (2 * at_risk)))
    if not family.has_spread:
        score = np.minimum(score, 2 / (family.known_shape or 1) - latest)
    return np.column_stack([score, spread])[samples]


@np.errstate(all="ignore")
def at_truth(likelihood: Likelihood, samples: np.ndarray, location: float, spread: float) -> np.ndarray:
    spreads = np.full(len(samples), spread)
    return np.column_stack([likelihood.family.score(likelihood.centre[samples] - location, spreads), spreads])
