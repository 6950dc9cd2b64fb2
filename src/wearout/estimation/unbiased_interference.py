"""The unbiased estimate of the chance that one BMOPPE value exceeds another, and its variance.

Each function is accurate where that chance is small. Ask for the smaller of a chance and its complement.
"""

import numpy as np

from wearout.distributions.bmoppe_total import Total
from wearout.estimation.unbiased import GivenTotal
from wearout.numerics.quadrature import legendre

_TOTAL_NODES = 96
_PANELS, _PANEL_NODES = 24, 6


def chance_above(upper: GivenTotal, lower: GivenTotal) -> np.ndarray:
    """P(upper > lower), for each pair of totals."""
    upper, lower, ages, weights = _exact_rule(upper, lower)
    return (weights * np.exp(lower.log_density(ages)) * upper.reliability(ages)).sum(axis=(1, 2))


def variance_estimate(upper: GivenTotal, lower: GivenTotal) -> np.ndarray:
    """The estimate squared, less the unbiased estimate of the chance squared. `lower` needs three units."""
    squared = chance_above(upper, lower) ** 2
    upper, lower, both, weights = _exact_rule(upper, lower)
    shares, share_weights = legendre(len(upper.family.coefficients) + len(lower.family.coefficients) - 1)
    pairs = lower.pair_density(both, shares) * upper.pair_reliability(both, shares)
    return squared - (both * weights * share_weights * pairs).sum(axis=(1, 2))


def true_variance(upper: Total, lower: Total, upper_rate: float, lower_rate: float) -> float:
    """The variance of `chance_above` over all samples of these sizes, if these are the true rates."""
    upper_totals, upper_weights = upper.nodes(upper_rate, _TOTAL_NODES)
    lower_totals, lower_weights = lower.nodes(lower_rate, _TOTAL_NODES)
    # One set of ages serves every pair of totals. An estimate ends at its total, so a panel ends there too.
    degrees = len(upper.family.coefficients) + len(lower.family.coefficients)
    last = (30 + 3 * degrees) / (upper_rate + lower_rate)
    ends = np.concatenate([last * np.linspace(0, 1, _PANELS + 1) ** 2, upper_totals, lower_totals])
    ends = np.unique(ends[ends <= last])
    nodes, weights = legendre(_PANEL_NODES)
    ages, weights = (
        (ends[:-1, None] + np.outer(np.diff(ends), nodes)).ravel(),
        np.outer(np.diff(ends), weights),
    )

    above = GivenTotal(upper.family, upper.units, upper_totals[:, None]).reliability(ages)
    density = np.exp(GivenTotal(lower.family, lower.units, lower_totals[:, None]).log_density(ages))
    estimates = np.einsum("ua,la->ul", above, density * weights.ravel())
    chances = np.outer(upper_weights, lower_weights)
    return float((chances * (estimates - (chances * estimates).sum()) ** 2).sum())


def _exact_rule(
    upper: GivenTotal, lower: GivenTotal
) -> tuple[GivenTotal, GivenTotal, np.ndarray, np.ndarray]:
    """The integrands are polynomials up to the lesser total. The axes are sample, node and one to spare."""
    degree = sum(side.units * len(side.family.coefficients) for side in (upper, lower))
    nodes, weights = legendre(degree // 2 + 1)
    upper, lower = (GivenTotal(side.family, side.units, side.total[:, None, None]) for side in (upper, lower))
    end = np.minimum(upper.total, lower.total)
    return upper, lower, end * nodes[:, None], end * weights[:, None]
