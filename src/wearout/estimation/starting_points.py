"""Where the search for a maximum begins, as (score at the centre of the failures, spread)."""

import numpy as np

from wearout.distributions.standard import SMALLEST_EXTREME
from wearout.estimation.likelihood import BLOCK, Likelihood
from wearout.numerics import segments
from wearout.numerics.roots import increasing_root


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
        score = np.minimum(score, 2 - latest)
    start = np.column_stack([score, spread])

    if family.standard is SMALLEST_EXTREME and family.has_spread:
        solvable = samples[~(data.has_inspections | data.has_late_entry)[samples]]
        for block in segments.blocks(data.sizes[solvable], 8 * BLOCK):
            chosen = solvable[block]
            start[chosen] = _extreme_value_maximum(
                likelihood, chosen, distance, latest[chosen], spread[chosen]
            )
    return start[samples]


def _extreme_value_maximum(
    likelihood: Likelihood, samples: np.ndarray, distance: np.ndarray, latest: np.ndarray, spread: np.ndarray
) -> np.ndarray:
    """With exact and suspended times alone, the location has a closed form and leaves one equation."""
    data = likelihood.data
    sizes = data.sizes[samples]
    cases, offsets = segments.ranges(data.offsets[samples], sizes), segments.offsets_from(sizes)
    # Measured back from the latest age, so that no power overflows.
    before_latest, count = distance[cases] - latest.repeat(sizes), data.count[cases]
    shape = np.ones(len(samples))

    def exposure() -> np.ndarray:
        return count * np.exp(shape.repeat(sizes) * before_latest)

    def equation(log_shape: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        shape[which] = np.exp(log_shape)
        weight = exposure()
        moment = weight * before_latest
        total = segments.total(weight, offsets)
        mean = segments.total(moment, offsets) / total
        variance = segments.total(moment * before_latest, offsets) / total - mean**2
        # The shape times the exposure-weighted distance past the centre is 1 at the maximum.
        value = shape * (mean + latest) - 1
        return value[which], (value + 1 + shape**2 * variance)[which]

    shape = np.exp(increasing_root(equation, -spread, scale=0.5, tolerance=1e-5))
    score = np.log(data.failures[samples] / segments.total(exposure(), offsets)) - shape * latest
    return np.column_stack([score, -np.log(shape)])
