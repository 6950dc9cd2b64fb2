"""The ingest job: from an analysis's files to its records and their shards."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from wearout.data.dataset import Dataset, Reading, Source
from wearout.pipeline import artefacts, history
from wearout.pipeline.config import Analysis
from wearout.pipeline.frames import read_tables, write_tables
from wearout.pipeline.inputs import InputFile
from wearout.pipeline.plan import Task
from wearout.pipeline.shards import block_shard, data_version, split, version_of


def ingest(task: Task) -> None:
    dataset = read_inputs(task)
    blocks = task.analysis.kind.blocks(dataset, task.analysis.options)
    names, group_digests = [], []
    for shard in map(block_shard, blocks) if blocks else split(dataset, task.groups_per_shard):
        names.append(shard.name)
        group_digests += shard.group_digests
        if not artefacts.is_intact(task.shard(shard.name)):
            write_tables(task.shard(shard.name), {"records": shard.records})
    facts: dict[str, Any] = {"shards": names, "data_version": None}
    if blocks:
        facts["work"] = [(block.samples, block.cost) for block in blocks]
    # Written last, so that it never names a shard that is not there.
    if dataset is None:
        artefacts.write(task.artefact("ingest"), facts)
        return
    facts |= {
        "data_version": version_of(dataset) if blocks else data_version(group_digests),
        "reading": asdict(dataset.reading),
        "defaults": dict(dataset.defaults),
    }
    write_tables(task.artefact("ingest"), {"records": dataset.records}, facts)


def read_inputs(task: Task) -> Dataset | None:
    return read_kept(task.analysis, task.inputs) if task.inputs else None


def read_kept(analysis: Analysis, inputs: Sequence[InputFile]) -> Dataset:
    """The records of the files as they were when they were identified."""
    data, install_base = (
        [Source(file.name, history.input_content(file)) for file in inputs if file.option == option]
        for option in ("data", "population")
    )
    return analysis.kind.read(data, analysis.options, install_base)


def ingested(task: Task) -> Dataset | None:
    """The records that `ingest` cached."""
    path = task.artefact("ingest")
    facts = artefacts.read_facts(path)
    if "reading" not in facts:
        return None
    reading: dict[str, Any] = {
        name: tuple(said) if isinstance(said, list) else said for name, said in facts["reading"].items()
    }
    return Dataset(read_tables(path)["records"], Reading(**reading), defaults=facts["defaults"])
