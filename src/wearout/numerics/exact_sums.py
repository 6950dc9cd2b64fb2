"""Sums over the samples of a ragged batch that give the same bits in any order, without sorting.

Each term is rounded to a grid that is fixed for its sample, and the grid steps are added as integers.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

# Cases at a time, so that the terms stay in the processor's cache.
BLOCK = 16384


@dataclass(frozen=True)
class Block:
    """A run of cases. It may begin and end inside a sample."""

    cases: slice
    samples: slice
    starts: np.ndarray
    sizes: np.ndarray

    def each_case(self, per_sample: np.ndarray) -> np.ndarray:
        own = per_sample[self.samples]
        return own if len(own) == 1 else own.repeat(self.sizes)


class ExactSums:
    """For terms between -2 and 2, whole `counts` (None for ones), and samples that are not empty."""

    def __init__(self, offsets: np.ndarray, counts: np.ndarray | None) -> None:
        self._counts = counts
        self.units = np.diff(offsets) if counts is None else np.add.reduceat(counts, offsets[:-1])
        # As fine as a float's digits allow, and coarse enough that the sum of all steps fits 63 bits.
        self.step = np.ldexp(1.0, np.maximum(np.frexp(self.units)[1] - 61, -49))
        # A float this large has the step as its last bit.
        self._carrier = 1.5 * 2**52 * self.step
        self._same_step = self.step.min() == self.step.max()
        self.blocks = [_block(offsets, start) for start in range(0, offsets[-1], BLOCK)]

    def of(self, fill: Callable[[Block, np.ndarray], object], rows: int) -> np.ndarray:
        """`fill` writes a block's terms into the rows of an array. The result has each row's sums."""
        steps = np.zeros((rows, len(self.units)), np.int64)
        room = np.empty(rows * self.blocks[0].cases.stop)
        for block in self.blocks:
            terms = room[: rows * (block.cases.stop - block.cases.start)].reshape(rows, -1)
            fill(block, terms)
            terms += self._carrier[0] if self._same_step else block.each_case(self._carrier)
            bits = terms.view(np.int64)
            if self._counts is not None:
                bits *= self._counts[block.cases]
            steps[:, block.samples] += np.add.reduceat(bits, block.starts, axis=1)
        # The integers wrap around on the way, and taking the carriers out again undoes that.
        return (steps - self.units * self._carrier.view(np.int64)) * self.step


def _block(offsets: np.ndarray, start: int) -> Block:
    stop = min(start + BLOCK, int(offsets[-1]))
    first, end = offsets.searchsorted([start + 1, stop]) - [1, 0]
    edges = offsets[first : end + 1] - start
    edges[0], edges[-1] = 0, stop - start
    return Block(slice(start, stop), slice(first, end), edges[:-1], edges[1:] - edges[:-1])
