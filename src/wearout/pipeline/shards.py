"""Records in an order of their own, split by group into shards that are named by their content."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from wearout.analyses.block import Block
from wearout.data.dataset import PLACE, Dataset
from wearout.pipeline.files import key_of

# Keeps a job's memory and time in bounds when the groups are few and large.
ROWS_PER_SHARD = 500_000
# The code of an empty or missing text.
EMPTY = np.uint64(0)


@dataclass(frozen=True)
class Shard:
    name: str
    records: pd.DataFrame
    # Of each group's label and rows, which no choice of shards alters.
    group_digests: list[bytes]


def split(dataset: Dataset | None, groups_per_shard: int) -> Iterator[Shard]:
    """The shards, one at a time. A kind without data has one, with no rows."""
    if dataset is None or dataset.records.empty:
        records = pd.DataFrame({"group": pd.Categorical([])}) if dataset is None else dataset.records
        yield Shard(key_of(list(records)), records.drop(columns=list(PLACE), errors="ignore"), [])
        return
    records = dataset.records.drop(columns=list(PLACE))
    codes = records["group"].cat.codes.to_numpy()
    labels = records["group"].cat.categories
    shard_of_group = _assign(labels.tolist(), np.bincount(codes, minlength=len(labels)), groups_per_shard)
    shard_of_row = shard_of_group[codes]
    order = np.argsort(shard_of_row, kind="stable")
    for rows in np.split(order, np.cumsum(np.bincount(shard_of_row))[:-1]):
        yield _shard(records.take(rows), default_codes(dataset))


def block_shard(block: Block) -> Shard:
    """A shard whose one record says which samples to simulate."""
    return Shard(block_name(block), pd.DataFrame([asdict(block)]), [])


def block_name(block: Block) -> str:
    return key_of(block.recipe, block.start, block.stop)


def version_of(dataset: Dataset) -> str:
    shards = split(dataset, len(dataset.records))
    return data_version([digest for shard in shards for digest in shard.group_digests])


def data_version(group_digests: list[bytes]) -> str:
    """The same for the same records, whatever their files, order or shards."""
    return hashlib.sha256(b"".join(sorted(group_digests))).hexdigest()[:16]


def content_codes(column: pd.Series) -> np.ndarray:
    """64 bits for each value, which are equal where the values are."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        # A missing value has code -1, and so takes the appended entry.
        by_category = np.append(content_codes(column.cat.categories.to_series()), EMPTY)
        return by_category[column.cat.codes.to_numpy()]
    if pd.api.types.is_numeric_dtype(column):
        # Adding zero turns -0.0 into 0.0. NaN has many bit patterns.
        numbers = column.to_numpy(dtype=float, na_value=np.nan) + 0.0
        numbers[np.isnan(numbers)] = np.nan
        return numbers.view(np.uint64)
    text = column.astype(str).to_numpy(dtype=object, na_value="")
    return np.where(text == "", EMPTY, pd.util.hash_array(text, categorize=False))


def default_codes(dataset: Dataset) -> dict[str, np.uint64]:
    """The code that each optional column stands for where it is absent."""
    codes = content_codes(pd.Series(dataset.defaults.values(), dtype=float))
    return {"id": EMPTY, "mode": EMPTY, **dict(zip(dataset.defaults, codes, strict=True))}


def _assign(labels: list[str], sizes: np.ndarray, groups_per_shard: int) -> np.ndarray:
    """Each group's shard number.

    A shard that is too large is halved by the next bit of its labels' hashes. Growth in one shard
    therefore never moves the groups of another, as a change in a fixed number of shards would.
    """
    hashes = np.frombuffer(b"".join(hashlib.sha256(label.encode()).digest()[:8] for label in labels), "<u8")
    shards, waiting = [], [(np.flatnonzero(sizes), 0)]
    while waiting:
        groups, bit = waiting.pop()
        is_small = len(groups) <= groups_per_shard and sizes[groups].sum() <= ROWS_PER_SHARD
        if is_small or len(groups) == 1 or bit == 64:
            shards.append(groups)
            continue
        is_set = (hashes[groups] >> bit) & 1 == 1
        waiting += [(half, bit + 1) for half in (groups[is_set], groups[~is_set]) if len(half)]
    shard_of_group = np.zeros(len(labels), dtype=np.min_scalar_type(len(shards)))
    for number, groups in enumerate(shards):
        shard_of_group[groups] = number
    return shard_of_group


def _shard(records: pd.DataFrame, defaults: Mapping[str, np.uint64]) -> Shard:
    for name in {"group", "id"} & set(records.select_dtypes("category")):
        records[name] = _compact(records[name])
    names = sorted(set(records) - {"group"})
    content = np.column_stack([content_codes(records[name]) for name in names])
    groups = records["group"].cat.codes.to_numpy()
    order = np.lexsort([*content.T, groups]) if groups.any() else _order_of_one_group(content)
    content = content[order]

    labels, sizes = records["group"].cat.categories.tolist(), np.bincount(groups)
    header = json.dumps(names)
    group_digests = [
        hashlib.sha256(f"{header}{len(label)}:{label}".encode() + rows.tobytes()).digest()
        for label, rows in zip(labels, np.split(content, np.cumsum(sizes)[:-1]), strict=True)
    ]

    # A column that only another shard makes use of must not rename this one.
    used = {
        name: hashlib.sha256(codes.tobytes()).hexdigest()
        for name, codes in zip(names, content.T, strict=True)
        if name not in defaults or (codes != defaults[name]).any()
    }
    records = records[["group", *used]].take(order).reset_index(drop=True)
    name = key_of(labels, sizes.tolist(), used, [str(dtype) for dtype in records.dtypes])
    return Shard(name, records, group_digests)


def _order_of_one_group(content: np.ndarray) -> np.ndarray:
    """What `lexsort` gives. The last column settles most of it, in one quick sort."""
    order = np.argsort(content[:, -1])
    repeats = np.diff(content[order, -1]) == 0
    is_tied = np.append(repeats, False) | np.append(False, repeats)
    tied = np.sort(order[is_tied])
    order[is_tied] = tied[np.lexsort(content[tied].T)]
    return order


def _compact(labels: pd.Series) -> pd.Series:
    labels = labels.cat.remove_unused_categories()
    return labels.cat.reorder_categories(labels.cat.categories.sort_values())
