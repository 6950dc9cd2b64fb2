"""A whole analysis in one process, on the same shards and stages as the workflow, with no cache."""

import os
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import pandas as pd

from wearout.analyses.kind import Kind, Options
from wearout.data.dataset import Dataset, Source
from wearout.data.options import ReadOptions
from wearout.errors import InputError
from wearout.pipeline.config import GROUPS_PER_SHARD
from wearout.pipeline.inputs import content_of, find_data
from wearout.pipeline.outcome import Outcome
from wearout.pipeline.progress import Progress
from wearout.pipeline.shards import block_shard, data_version, split, version_of
from wearout.results import Tables, combine

PathLike = str | os.PathLike[str]
Data: TypeAlias = PathLike | Sequence[PathLike] | pd.DataFrame


def sources_of(data: PathLike | Sequence[PathLike], install_base: Sequence[str] = ()) -> list[Source]:
    paths: Sequence[Any] = data if isinstance(data, list | tuple) else [data]
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError(
            'data: give a path, a list of paths, or a DataFrame such as pandas.DataFrame({"time": times}).'
        )
    names = find_data([os.fspath(path) for path in paths], install_base)
    return [Source(name, content_of(name)) for name in names]


def read_data(kind: Kind, data: Data, options: ReadOptions, base: pd.DataFrame | None = None) -> Dataset:
    """`base` is an install base that stands in for the files that `population` names."""
    patterns = options.install_base if base is None else ()
    files = data if isinstance(data, pd.DataFrame) else sources_of(data, patterns)
    return kind.read(files, options, sources_of(patterns) if patterns else () if base is None else base)


def outcome_of(name: str, kind: Kind, options: Options, dataset: Dataset | None) -> Outcome:
    kind.check(dataset, options)
    if kind.planner:
        tables = kind.conclude(_simulated(kind, options, dataset), dataset, options)
        return Outcome(name, kind, options, dataset, version_of(dataset) if dataset else None, tables)
    outputs: list[dict[str, Tables]] = []
    group_digests = []
    for shard in split(dataset, GROUPS_PER_SHARD):
        group_digests += shard.group_digests
        done: dict[str, Tables] = {}
        for stage_name, stage in kind.stages.items():
            done[stage_name] = stage.run(shard.records, options, combine(done[need] for need in stage.needs))
        outputs.append(done)
    tables = combine(done[stage_name] for stage_name in kind.stages for done in outputs)
    return Outcome(name, kind, options, dataset, data_version(group_digests) if dataset else None, tables)


def _simulated(kind: Kind, options: Options, dataset: Dataset | None) -> Iterator[Tables]:
    blocks = kind.blocks(dataset, options)
    (stage,) = kind.stages.values()
    progress = Progress()
    for block in blocks:
        progress.expect(block.samples, block.cost)
    for block in blocks:
        yield stage.run(block_shard(block).records, options, {})
        progress.advance(block.samples, block.cost)
        progress.show()
