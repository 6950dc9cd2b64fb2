"""Ways round hashing every cell of a long column, which would cost as much as parsing the file."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

_LONGEST_ID = 40
_ODD_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_FIRST_BYTES = np.array([256**length - 1 for length in range(9)], np.uint64)


def encode_integers(cells: pa.ChunkedArray) -> tuple[np.ndarray, pa.Array] | None:
    """Without hashing every cell: for flags, and for labels whose rows are together. Otherwise None."""
    if cells.null_count:
        return None
    values = cells.to_numpy()
    changes = values[1:] != values[:-1]
    if np.count_nonzero(changes) < len(values) // 8:
        starts = np.append(0, np.flatnonzero(changes) + 1)
        runs = pa.array(values[starts]).dictionary_encode()
        return runs.indices.to_numpy().repeat(np.diff(starts, append=len(values))), runs.dictionary
    others = values != values[0]
    pair = values[[0, others.argmax()]]
    if np.count_nonzero(values == pair[1]) == np.count_nonzero(others):
        return others.view(np.int8), pa.array(pair)
    return None


def encode_letters(cells: pa.ChunkedArray) -> tuple[np.ndarray, pa.Array] | None:
    """Without hashing, if every cell is one of two plain characters, as F and S or 1 and 0 are."""
    if cells.type != pa.string() or cells.null_count:
        return None
    lengths = pc.min_max(pc.binary_length(cells))
    if not lengths["min"].as_py() == lengths["max"].as_py() == 1:
        return None
    letters = np.concatenate([text_bytes(chunk) for chunk in cells.chunks])
    others = letters != letters[0]
    pair = letters[[0, others.argmax()]]
    if pair.min() <= ord(" ") or np.count_nonzero(letters == pair[1]) != np.count_nonzero(others):
        return None
    return others.view(np.int8), pa.array([*map(chr, pair)])


def text_bytes(texts: pa.Array) -> np.ndarray:
    """The bytes of all the texts, one after another, without a copy."""
    _, offsets, letters = texts.buffers()
    if not len(texts) or letters is None:
        return np.empty(0, np.uint8)
    bounds = np.frombuffer(
        offsets, np.int64 if texts.type == pa.large_string() else np.int32, texts.offset + len(texts) + 1
    )
    return np.frombuffer(letters, np.uint8)[bounds[texts.offset] : bounds[-1]]


def are_distinct(texts: pa.Array | pa.ChunkedArray) -> bool:
    """Sorting a checksum of each text shows that none repeats. Only equal checksums need a real count."""
    texts = texts.combine_chunks() if isinstance(texts, pa.ChunkedArray) else texts
    # Exports are often sorted by serial number.
    if len(texts) > 1 and pc.all(pc.less(texts[:-1], texts[1:]), skip_nulls=False).as_py():
        return True
    lengths = pc.binary_length(texts).fill_null(0).to_numpy()
    width = int(lengths.max(initial=0))
    if 0 < width <= _LONGEST_ID and not texts.null_count:
        letters = np.append(text_bytes(texts), np.zeros(width + 8, np.uint8))
        eights = np.ndarray(len(letters) - 7, "<u8", letters, 0, (1,))
        starts = None if lengths.min() == width else np.cumsum(lengths, dtype=np.int64) - lengths
        sums = np.zeros(len(texts), np.uint64)
        for at in range(0, width, 8):
            sums *= _ODD_MULTIPLIER
            if starts is None:
                sums += eights[at::width][: len(texts)] & _FIRST_BYTES[min(width - at, 8)]
            else:
                sums += eights[at:][starts] & _FIRST_BYTES.take(lengths - at, mode="clip")
        sums.sort()
        if (sums[1:] != sums[:-1]).all():
            return True
    return len(pc.unique(texts)) == len(texts)
