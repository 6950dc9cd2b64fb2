"""The upper k-records of a sequence: the k-th largest value so far, each time a new one displaces it."""

import heapq
from collections.abc import Iterator
from itertools import islice

import numpy as np


def k_records(values: np.ndarray, k: int) -> np.ndarray:
    """All of them. A value that only equals the standing record sets none."""
    return np.array([record for record, _ in _records(iter(values.tolist()), k)])


def restarted_records(values: np.ndarray, number: int, k: int) -> tuple[np.ndarray, np.ndarray]:
    """Record `number` of each run and the run's largest value. The next run starts where that is set."""
    remaining, found = iter(values.tolist()), []
    while run := next(islice(_records(remaining, k), number - 1, None), None):
        found.append(run)
    records, largest = np.reshape(found, (-1, 2)).T
    return records, largest


def _records(values: Iterator[float], k: int) -> Iterator[tuple[float, float]]:
    leaders = sorted(islice(values, k))
    if len(leaders) < k:
        return
    largest = leaders[-1]
    yield leaders[0], largest
    for value in values:
        if value > leaders[0]:
            heapq.heapreplace(leaders, value)
            largest = max(largest, value)
            yield leaders[0], largest
