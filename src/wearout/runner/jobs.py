"""What the rules run. A job imports only what its own rule needs."""

from wearout.errors import InputError
from wearout.pipeline import artefacts
from wearout.pipeline.history import HistoryError
from wearout.pipeline.plan import Plan


def run_job(rule: str, folder: str, key: str, shard: str = "") -> None:
    task = Plan.load().task_in(folder)
    if task.keys[rule] != key:
        raise SystemExit("This job belongs to a run that was stopped, and another has begun since.")
    try:
        if rule == "ingest":
            from wearout.pipeline.ingest import ingest

            ingest(task)
        elif rule == "report":
            from wearout.runner.reporting import report_job

            report_job(task)
        else:
            from wearout.pipeline.stages import run_stage

            run_stage(task, rule, shard)
    except HistoryError:
        raise
    except InputError as error:
        print(error)
        artefacts.write_refusal(task.artefact(rule, shard), error)
