"""The unit of work of a kind that simulates: some consecutive samples of one design."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

# Scores are summed over this many samples, and those sums in order. So no digit depends on the blocks,
# which all start at a multiple of it.
ROUND = 50


@dataclass(frozen=True)
class Block:
    # JSON that says all there is to know of the design and the method.
    recipe: str
    start: int
    stop: int
    # Roughly the seconds that it takes. It sizes the jobs and the time left, and changes no result.
    cost: float

    @classmethod
    def of(cls, records: pd.DataFrame) -> Block:
        (row,) = records.to_dict("records")
        return cls(row["recipe"], row["start"], row["stop"], row["cost"])

    @property
    def samples(self) -> int:
        return self.stop - self.start

    def beginnings(self) -> Iterator[Block]:
        """The shorter blocks that this one can carry on from, longest first."""
        for stop in reversed(range(self.start + ROUND, self.stop, ROUND)):
            yield replace(self, stop=stop)
