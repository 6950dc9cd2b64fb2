"""Quantiles of a count whose law depends on parameters that are themselves uncertain."""

import numpy as np
from scipy.special import betainc, ndtr, ndtri

# The points are merged into slices, finest near the quantile sought. These are normal scores from it.
_SLICE_EDGES = np.array([-2.3, -1.5, -0.9, -0.5, -0.15, 0.15, 0.5, 1.0])


@np.errstate(all="ignore")
def count_quantile(cumulants: np.ndarray, weights: np.ndarray, level: float, most: np.ndarray) -> np.ndarray:
    """The least count, up to `most`, that is not exceeded with probability `level`.

    `cumulants` holds the count's first three, for each sample and each of its weighted points.
    """
    order = np.argsort(cumulants[0], axis=1, kind="stable")
    order += weights.shape[1] * np.arange(len(weights))[:, None]
    cumulants, weights = cumulants.reshape(3, -1).take(order, axis=1), weights.take(order)
    score = ndtri(level)
    edges = np.sort(ndtr(score + np.copysign(1, score) * _SLICE_EDGES))
    share, sliced = _merged(cumulants, weights, np.searchsorted(edges, weights.cumsum(axis=1) - weights / 2))
    mean, variance, third = _merged(sliced, share, np.zeros(share.shape, dtype=int))[1][:, :, 0]
    lean = np.clip(np.nan_to_num(third / variance**1.5), -2, 2) * (score**2 - 1) / 6

    # Steps that double until the answer is bracketed, and then halve.
    probe = np.round(mean + (score + lean) * np.sqrt(variance))
    stride = np.ceil(np.sqrt(variance) / 20 + 1e-9)
    short, enough = np.full(len(mean), -1.0), np.where(np.isfinite(probe), most, np.nan)
    while len(active := np.flatnonzero(enough - short > 1)):
        count = np.clip(probe[active], short[active] + 1, enough[active] - 1)
        holds = (share[active] * at_most(count[:, None], sliced[:, active])).sum(axis=1) >= level
        enough[active[holds]], short[active[~holds]] = count[holds], count[~holds]
        step = np.minimum(stride[active], np.ceil((enough - short)[active] / 2))
        probe[active], stride[active] = count + np.where(holds, -step, step), 2 * step
    return enough


@np.errstate(all="ignore")
def at_most(count: np.ndarray, cumulants: np.ndarray) -> np.ndarray:
    """The distribution function of the shifted binomial or negative binomial with these three cumulants.

    It is exact for units of one age. A count that leans left is mirrored: the survivors are counted.
    """
    mean, variance, third = cumulants
    is_sure = ~(variance > 1e-12)
    dispersion = (1 + np.abs(third) / variance) / 2
    # The Poisson lies between the two, and is either's limit.
    dispersion = np.where(np.abs(dispersion - 1) < 1e-7, 1 + 1e-7, dispersion)
    centre, is_mirrored = variance / dispersion, third < 0
    past = 1 + centre + np.where(is_mirrored, mean - count - 1, count - mean)
    size = centre / np.abs(dispersion - 1)
    rest = np.where(dispersion < 1, size + 1 - past, size)
    chance = betainc(rest, past, np.minimum(dispersion, 1 / dispersion))
    chance = np.select([past <= 0, rest <= 0], [0, 1], chance)
    return np.where(is_sure, count >= np.round(mean), np.where(is_mirrored, 1 - chance, chance))


def _merged(cumulants: np.ndarray, weights: np.ndarray, slices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The weight and the cumulants of each slice's mixture."""
    rows, width = len(weights), len(_SLICE_EDGES) + 1
    place = slices + width * np.arange(rows)[:, None]

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(place.ravel(), values.ravel(), rows * width)

    mean, variance, third = cumulants
    share = total(weights)
    within = weights / np.where(share > 0, share, 1)[place]
    centre = total(within * mean)
    gap = mean - centre[place]
    square = gap * gap
    merged = (
        centre,
        total(within * (variance + square)),
        total(within * (third + gap * (3 * variance + square))),
    )
    return share.reshape(rows, width), np.reshape(merged, (3, rows, width))
