"""The job of a statistical stage: one shard in, its tables out."""

from wearout.pipeline.frames import read_tables, write_tables
from wearout.pipeline.plan import Task
from wearout.results import combine


def run_stage(task: Task, name: str, shard: str) -> None:
    analysis = task.analysis
    stage = analysis.kind.stages[name]
    records = read_tables(task.shard(shard))["records"]
    earlier = combine(read_tables(task.artefact(need, shard)) for need in stage.needs)
    write_tables(task.artefact(name, shard), stage.run(records, analysis.options, earlier))
