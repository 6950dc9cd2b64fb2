"""Which rows were added, removed and edited between two versions of the data."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearout.data.dataset import PLACE, Dataset
from wearout.pipeline.shards import EMPTY, content_codes, default_codes


@dataclass(frozen=True)
class RowChanges:
    """Records, with their file and row: removed ones as they stood before, the others as they stand now."""

    added: pd.DataFrame
    removed: pd.DataFrame
    edited: pd.DataFrame


def row_changes(before: Dataset, after: Dataset) -> RowChanges:
    """A row that merely moved is unchanged. A new row with the id or the place of a lost one is edited."""
    columns = sorted({*before.records, *after.records} - {*PLACE})
    old_content, new_content = (_keys(dataset, columns) for dataset in (before, after))
    # Of several equal rows, those still in their position are the ones that stayed.
    shared = min(len(old_content), len(new_content))
    moved = old_content[:shared] != new_content[:shared]
    lost, gained = (
        np.append(np.flatnonzero(moved), np.arange(shared, len(content)))
        for content in (old_content, new_content)
    )
    lost, gained = (
        lost[_surplus(old_content[lost], new_content[gained])],
        gained[_surplus(new_content[gained], old_content[lost])],
    )

    has_ids = "id" in before.records and "id" in after.records
    old_units, new_units = _units(before.records, lost, has_ids), _units(after.records, gained, has_ids)
    is_added = _surplus(new_units, old_units)
    return RowChanges(
        added=after.records.take(gained[is_added]),
        removed=before.records.take(lost[_surplus(old_units, new_units)]),
        edited=after.records.take(gained[~is_added]),
    )


def aged_rows(as_read: Dataset, restated: Dataset, other: Dataset) -> int:
    """How many rows differ from the other version's only until they are restated at its `as_of`."""
    placed = sorted({*as_read.records, *restated.records})
    has_aged = _surplus(_keys(restated, placed), _keys(as_read, placed))
    columns = sorted({*restated.records, *other.records} - {*PLACE})
    return int((~_surplus(_keys(restated, columns)[has_aged], _keys(other, columns))).sum())


def _keys(dataset: Dataset, columns: Iterable[str]) -> np.ndarray:
    records, defaults = dataset.records, default_codes(dataset)
    codes = (
        content_codes(records[name]) if name in records else defaults.get(name, EMPTY) for name in columns
    )
    return _mixed(len(records), codes)


def _units(records: pd.DataFrame, changed: np.ndarray, has_ids: bool) -> np.ndarray:
    """What an edit leaves the same: the id, or else the group, the file and the unchanged rows above."""
    group, file = (content_codes(records[name].take(changed)) for name in ("group", "file"))
    unchanged_above = (changed - np.arange(len(changed))).astype(np.uint64)
    places = _mixed(len(changed), [group, file, unchanged_above])
    if not has_ids:
        return places
    ids = content_codes(records["id"].take(changed))
    return np.where(ids == EMPTY, places, ids)


def _mixed(length: int, columns: Iterable[np.ndarray | np.uint64]) -> np.ndarray:
    mixed = np.zeros(length, dtype=np.uint64)
    for codes in columns:
        mixed = pd.util.hash_array(mixed + np.uint64(1)) ^ codes
    return mixed


def _surplus(keys: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Which keys are left over when each of the others cancels one, the earliest first."""
    order = np.argsort(keys, kind="stable")
    ordered, others = keys[order], np.sort(others)
    repeat = np.arange(len(keys))
    repeat -= np.searchsorted(ordered, ordered)
    repeat += np.searchsorted(others, ordered, "left")
    is_surplus = np.empty(len(keys), dtype=bool)
    is_surplus[order] = repeat >= np.searchsorted(others, ordered, "right")
    return is_surplus
