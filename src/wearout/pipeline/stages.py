"""The job of a statistical stage: one shard in, its tables out."""

from wearout.analyses.block import Block
from wearout.pipeline import artefacts
from wearout.pipeline.frames import read_tables, write_tables
from wearout.pipeline.plan import Task
from wearout.pipeline.shards import block_name
from wearout.results import Tables, combine


def run_stage(task: Task, name: str, shard: str) -> None:
    analysis = task.analysis
    stage = analysis.kind.stages[name]
    records = read_tables(task.shard(shard))["records"]
    if analysis.kind.planner:
        earlier = _already_simulated(task, name, Block.of(records))
    else:
        earlier = combine(read_tables(task.artefact(need, shard)) for need in stage.needs)
    write_tables(task.artefact(name, shard), stage.run(records, analysis.options, earlier))


def _already_simulated(task: Task, name: str, block: Block) -> Tables:
    """The tables of the block's first samples, if a run that asked for fewer has left them."""
    paths = (task.artefact(name, block_name(part)) for part in block.beginnings())
    return next((read_tables(path) for path in paths if artefacts.is_intact(path)), {})
