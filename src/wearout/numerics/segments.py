"""Ragged batches: one flat array, cut into segments by `offsets`.

A segment's result never depends on its neighbours, so a group gives the same bits in any batch.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np


def offsets_from(sizes: np.ndarray) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


def owners(offsets: np.ndarray) -> np.ndarray:
    """The segment of each element."""
    return np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))


def ranges(starts: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """`arange(start, start + size)` for each pair, end to end."""
    offsets = offsets_from(sizes)
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], sizes)


def reduce(operation: np.ufunc, values: np.ndarray, offsets: np.ndarray, empty: float) -> np.ndarray:
    """Reduce each segment of the last axis."""
    filled = offsets[1:] > offsets[:-1]
    if filled.all() and len(filled):
        return operation.reduceat(values, offsets[:-1], axis=-1, dtype=float)
    result = np.full((*values.shape[:-1], len(filled)), empty, dtype=float)
    if filled.any():
        result[..., filled] = operation.reduceat(values, offsets[:-1][filled], axis=-1, dtype=float)
    return result


def total(values: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    return reduce(np.add, values, offsets, 0.0)


def largest(values: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    return reduce(np.maximum, values, offsets, -np.inf)


def smallest(values: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    return reduce(np.minimum, values, offsets, np.inf)


def running_total(values: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """Cumulative sums that restart at each segment. Fractions pick up their neighbours' rounding."""
    sums = np.concatenate([[0], np.cumsum(values)])
    return sums[1:] - np.repeat(sums[offsets[:-1]], np.diff(offsets))


def running_sum(values: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """As `running_total`, but free of the neighbours, at the price of a pass for each doubling in length."""
    sizes = np.diff(offsets)
    sums, place = values.astype(float), ranges(np.zeros_like(sizes), sizes)
    for stride in 2 ** np.arange(int(place.max(initial=0)).bit_length()):
        sums[stride:] += np.where(place[stride:] >= stride, sums[:-stride], 0)
    return sums


def run_starts(*keys: np.ndarray) -> np.ndarray:
    """Where each run of elements begins that are equal in every key."""
    first = np.ones(len(keys[0]), dtype=bool)
    np.not_equal(keys[0][1:], keys[0][:-1], out=first[1:])
    for key in keys[1:]:
        first[1:] |= key[1:] != key[:-1]
    return np.flatnonzero(first)


def sort_each(values: np.ndarray, offsets: np.ndarray) -> None:
    """In place. Short sorts are so much quicker than one long one that the loop pays."""
    for start, stop in pairwise(offsets.tolist()):
        values[start:stop].sort()


def blocks(sizes: np.ndarray, most: int) -> Iterator[slice]:
    """Runs of whole segments with about `most` elements each, to bound memory and stay in the cache."""
    ends = np.cumsum(sizes)
    start = 0
    while start < len(sizes):
        stop = max(start + 1, int(np.searchsorted(ends, ends[start] - sizes[start] + most, side="right")))
        yield slice(start, stop)
        start = stop
