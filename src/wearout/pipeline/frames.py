"""Tables as bytes: Arrow for the cache, because it is quickest, and Parquet for the history."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from wearout.pipeline import artefacts
from wearout.results import Tables

_SUFFIX = ".arrow"


def write_tables(path: Path, tables: Tables, facts: Mapping[str, Any] | None = None) -> None:
    artefacts.write(
        path, facts or {}, {name + _SUFFIX: _arrow_bytes(table) for name, table in tables.items()}
    )


def read_tables(path: Path) -> Tables:
    _, members = artefacts.read(path)
    return {
        name.removesuffix(_SUFFIX): pa.ipc.open_file(content).read_all().to_pandas(use_threads=False)
        for name, content in members.items()
    }


def parquet_bytes(frame: pd.DataFrame) -> bytes:
    from pyarrow import parquet

    sink = pa.BufferOutputStream()
    parquet.write_table(_arrow(frame).replace_schema_metadata(), sink, compression="zstd")
    return sink.getvalue().to_pybytes()


def from_parquet(content: bytes) -> pd.DataFrame:
    from pyarrow import parquet

    return parquet.ParquetFile(pa.BufferReader(content)).read().to_pandas()


def _arrow(frame: pd.DataFrame) -> pa.Table:
    return pa.Table.from_pandas(frame, preserve_index=False, nthreads=1).combine_chunks()


def _arrow_bytes(frame: pd.DataFrame) -> bytes:
    table, sink = _arrow(frame), pa.BufferOutputStream()
    with pa.ipc.new_file(sink, table.schema) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()
