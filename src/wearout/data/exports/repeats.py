"""Files that were exported twice, which would double their failures."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from wearout.data.cells.labels import loosely
from wearout.data.columns.headers import base_words, plain_words
from wearout.data.columns.roles import Fields
from wearout.data.columns.shapes import LIFETIMES, NAMES_A_UNIT
from wearout.data.dataset import PLACE
from wearout.data.formats.table import Column
from wearout.data.wording import quoted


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

    extras = [_Extras(fields) for fields in files]
    repeats: set[int] = set()
    warnings = []
    for inner, rows in enumerate(hashes):
        # A file of the same length is compared with earlier ones only, so that the first of them stays.
        containing = [
            outer
            for outer in (holders[rows[0]] if len(rows) else [])
            if (len(hashes[outer]) > len(rows) or outer < inner)
            and _contains(hashes[outer], rows)
            and not extras[inner].has_ids_not_in(extras[outer])
        ]
        equal = (outer for outer in containing if len(hashes[outer]) == len(rows))
        twin = next((outer for outer in equal if extras[inner].agree_with(extras[outer])), None)
        name, cure = files[inner].origin.name, _how_to_tell_apart(files[inner])
        if twin is not None:
            repeats.add(inner)
            warnings.append(
                f"{name} is a duplicate of {files[twin].origin.name}, so its rows were counted once. {cure}"
            )
        elif containing and not _are_named(parts[inner]):
            warnings.append(
                f"Every record of {name} is also in {files[containing[-1]].origin.name}, "
                "and both were counted. "
                f"If it was exported twice, these are duplicates: take {name} out of the data. {cure}"
            )
    kept = [at for at in range(len(files)) if at not in repeats]
    if not warnings and any(role.name == "id" for role in files[0].shape.roles):
        warnings += _unread_ids([files[at] for at in kept])
    return repeats, warnings + _shared_shipments([files[at] for at in kept])


def _unread_ids(files: Sequence[Fields]) -> list[str]:
    """Under a header such as "Unit", the same name in two files may be one unit, or two specimens."""
    first_in: dict[tuple[str, str], str] = {}
    for fields in (fields for fields in files if fields.lacks("id")):
        for column in fields.unused().values():
            header = base_words(column.header)
            if not re.search(NAMES_A_UNIT, header) or len(column.distinct[1]) < len(column.rows):
                continue
            for word in filter(None, column.words):
                if (first := first_in.setdefault((header, word), fields.origin.name)) != fields.origin.name:
                    return [
                        f"{first} and {fields.origin.name} both have {quoted(word)} under "
                        f"{quoted(column.header)}, and both rows were counted. If they are one unit, add "
                        f"`columns: {{id: {quoted(column.header)}}}`. If not, `columns: {{id: null}}`."
                    ]
    return []


def _shared_shipments(files: Sequence[Fields]) -> list[str]:
    """A later table of returns repeats the earlier one's shipments, with a month more."""
    first_in: dict[tuple[str, ...], str] = {}
    for fields in (fields for fields in files if "ship_month" in fields):
        columns = [fields.table.columns[fields.positions[role]] for role in ("ship_month", "shipped")]
        for shipment in zip(*(column.as_text().to_pylist() for column in columns), strict=True):
            if first_in.setdefault(shipment, fields.origin.name) != fields.origin.name:
                return [
                    f"{first_in[shipment]} and {fields.origin.name} have the same shipment in {shipment[0]}, "
                    "and both were counted. If one table brings the other up to date, name only that one."
                ]
    return []


def _are_named(part: pd.DataFrame) -> bool:
    """Rows that name their unit are replaced by those of a later export, and so never count twice."""
    return any(name in part and (part[name] != "").all() for name in ("id", "system"))


def _how_to_tell_apart(fields: Fields) -> str:
    # With ids alone, the two files would still be one system's history.
    if any(role.name == "system" for role in fields.shape.roles):
        return "If they are different systems, give them different names in a system column of both files."
    return "If they are different units or periods, give them different ids in an id column of both files."


def _row_hashes(part: pd.DataFrame) -> np.ndarray:
    # Totals without ids may still repeat totals that have them.
    ignored = {*PLACE, "id"} if "hours" in part else {*PLACE}
    content = part[sorted(set(part.columns) - ignored)]
    return np.sort(pd.util.hash_pandas_object(content, index=False).to_numpy())


def _contains(outer: np.ndarray, inner: np.ndarray) -> bool:
    """Whether each sorted hash of `inner` occurs at least as often in `outer`."""
    values, counts = np.unique(inner, return_counts=True)
    return bool((outer.searchsorted(values, "right") - outer.searchsorted(values, "left") >= counts).all())


class _Extras:
    """The columns of a file that are not in its records. Two batches may differ only in these."""

    def __init__(self, fields: Fields) -> None:
        self._columns = [
            column
            for at, column in enumerate(fields.table.columns)
            if fields.used.get(at, "`where`") == "`where`" or (fields.used[at] == "id" and "hours" in fields)
        ]

    @cached_property
    def ids(self) -> Counter[str]:
        _, positions = LIFETIMES.claims([column.header for column in self._columns], {}).get("id", (0, []))
        return _tally(self._columns[positions[0]]) if positions else Counter()

    @cached_property
    def tallies(self) -> dict[str, Counter[str]]:
        return {plain_words(column.header): _tally(column) for column in self._columns}

    def has_ids_not_in(self, other: "_Extras") -> bool:
        """Only ids rule out a second export, which may well differ in a date or a remark."""
        return bool(other.ids and self.ids - other.ids)

    def agree_with(self, other: "_Extras") -> bool:
        return all(self.tallies[name] == other.tallies[name] for name in self.tallies.keys() & other.tallies)


def _tally(column: Column) -> Counter[str]:
    tally: Counter[str] = Counter()
    for word, count in zip(column.words, np.bincount(column.distinct[0]).tolist(), strict=True):
        tally[loosely(word)] += count
    return tally
