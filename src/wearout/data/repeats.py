"""Files that were exported twice, which would double their failures."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from wearout.data.dataset import PLACE
from wearout.data.headers import plain_words
from wearout.data.labels import loosely
from wearout.data.roles import Fields
from wearout.data.table import Column


def find_repeats(files: Sequence[Fields], parts: Sequence[pd.DataFrame]) -> tuple[set[int], list[str]]:
    """The positions of the files that repeat an earlier one, and warnings of all that overlap."""
    if len(files) < 2:
        return set(), []
    hashes = [_row_hashes(part) for part in parts]
    # Only a file that has another's lowest hash can contain it, which spares comparing every pair.
    lowest = pd.Index([rows[0] for rows in hashes if len(rows)]).unique()
    holders: dict[int, list[int]] = {}
    for position, rows in enumerate(hashes):
        for shared in np.unique(rows[lowest.get_indexer(rows) >= 0]):
            holders.setdefault(shared, []).append(position)

    repeats: set[int] = set()
    warnings = []
    for inner, rows in enumerate(hashes):
        # A file of the same length is compared with earlier ones only, so that the first of them stays.
        containing = [
            outer
            for outer in (holders[rows[0]] if len(rows) else [])
            if (len(hashes[outer]) > len(rows) or outer < inner) and _contains(hashes[outer], rows)
        ]
        equal = (outer for outer in containing if len(hashes[outer]) == len(rows))
        twin = next((outer for outer in equal if _agree_elsewhere(files[inner], files[outer])), None)
        name = files[inner].origin.name
        if twin is not None:
            repeats.add(inner)
            warnings.append(
                f"{name} is a duplicate of {files[twin].origin.name}, so its rows were counted once. If they "
                "are different units, add an id column that tells them apart."
            )
        elif containing:
            warnings.append(
                f"Every record of {name} is also in {files[containing[-1]].origin.name}, "
                "and both were counted. "
                f"If it was exported twice, these are duplicates: take {name} out of the data."
            )
    return repeats, warnings


def _row_hashes(part: pd.DataFrame) -> np.ndarray:
    content = part[sorted(set(part.columns) - set(PLACE))]
    return np.sort(pd.util.hash_pandas_object(content, index=False).to_numpy())


def _contains(outer: np.ndarray, inner: np.ndarray) -> bool:
    """Whether each sorted hash of `inner` occurs at least as often in `outer`."""
    values, counts = np.unique(inner, return_counts=True)
    return bool((outer.searchsorted(values, "right") - outer.searchsorted(values, "left") >= counts).all())


def _agree_elsewhere(one: Fields, other: Fields) -> bool:
    """Two batches can have the same times, and differ only in a column that this analysis does not use."""
    ours, theirs = ({plain_words(c.header): c for c in fields.unused().values()} for fields in (one, other))
    return all(_tally(ours[header]) == _tally(theirs[header]) for header in ours.keys() & theirs.keys())


def _tally(column: Column) -> Counter[str]:
    tally: Counter[str] = Counter()
    for word, count in zip(column.words, np.bincount(column.distinct[0]).tolist(), strict=True):
        tally[loosely(word)] += count
    return tally
