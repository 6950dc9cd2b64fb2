"""What the rules run. A job imports only what its own rule needs."""

from collections.abc import Sequence

from wearout.errors import InputError
from wearout.pipeline import artefacts
from wearout.pipeline.history import HistoryError
from wearout.pipeline.plan import Plan, Task


def run_job(arguments: Sequence[str]) -> int:
    """The exit status. Only a bug gets a traceback."""
    try:
        _cache_outcome(*arguments)
    except (HistoryError, OSError) as error:
        print(error)
        return 1
    return 0


def _cache_outcome(rule: str, folder: str, key: str, shard: str = "") -> None:
    task = Plan.load().task_in(folder)
    if task.keys[rule] != key:
        raise RuntimeError("this job belongs to a run that was stopped, and another has begun since")
    try:
        _run(task, rule, shard)
    except HistoryError:
        raise
    except InputError as error:
        print(error)
        artefacts.write_refusal(task.artefact(rule, shard), error)


def _run(task: Task, rule: str, shard: str) -> None:
    if rule == "ingest":
        from wearout.pipeline.ingest import ingest

        ingest(task)
    elif rule == "report":
        from wearout.runner.reporting import report_job

        report_job(task)
    else:
        from wearout.pipeline.stages import run_stage

        run_stage(task, rule, shard)
