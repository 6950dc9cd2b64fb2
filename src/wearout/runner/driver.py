"""All that the Snakefile knows: the plan, each rule's inputs, and what happens before and after the jobs."""

import atexit
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen
from typing import Any

from snakemake.io import ancient

from wearout.analyses import kind_named
from wearout.errors import InputError
from wearout.pipeline import artefacts, cache, history
from wearout.pipeline.code import software
from wearout.pipeline.config import load_config
from wearout.pipeline.files import remove_partials
from wearout.pipeline.history import Finding
from wearout.pipeline.lock import hold_folder
from wearout.pipeline.plan import CACHE, LOGS, Plan, Task, plan_as_of, plan_for
from wearout.runner import publishing
from wearout.runner.project import AS_OF_VARIABLE, JOB_SCRIPT
from wearout.runner.publishing import Report
from wearout.runner.review import reproduction
from wearout.runner.terminal import plain_errors, say
from wearout.runner.watching import Watcher

InputFunction = Callable[[Any], list[str]]
_DEFAULT_JOBS_AND_SECONDS = (100, 1)


class Driver:
    # A bare "python" might be another interpreter, and `script:` fails if this one's path has a space.
    command = (sys.executable, str(JOB_SCRIPT))

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self._checked: set[Path] = set()
        self._watcher = Watcher()
        if not workflow.is_main_process:
            self.plan = Plan.load()
            return
        with plain_errors():
            if as_of := os.environ.get(AS_OF_VARIABLE):
                self.plan = plan_as_of(history.run_numbered(as_of))
            else:
                given = workflow.config_settings
                self.plan = plan_for(load_config(given.configfiles, given.config))
            for task in self._runnable():
                cache.discard_damaged([task.artefact("report")])
                cache.discard_damaged_ingest(task)

    def reports(self) -> list[str]:
        return [str(task.artefact("report")) for task in self._runnable()]

    def stage_inputs(self, stage: str) -> InputFunction:
        def inputs(wildcards: Any) -> list[str]:
            task = self.plan.task_in(wildcards.analysis)
            needed = (
                task.artefact(need, wildcards.shard)
                for need in kind_named(task.written["kind"]).stages[stage].needs
            )
            return self._whatever_their_age([task.shard(wildcards.shard), *needed])

        return inputs

    def report_inputs(self, checkpoints: Any) -> InputFunction:
        def inputs(wildcards: Any) -> list[str]:
            task = self.plan.task_in(wildcards.analysis)
            # Interrupts this function until ingest has found the shards.
            checkpoints.ingest.get(analysis=task.folder, key=task.keys["ingest"])
            stages = cache.stage_artefacts(task)
            cache.discard_damaged(set(stages) - self._checked)
            self._checked.update(stages)
            self._watcher.follow(task)
            return self._whatever_their_age([task.artefact("ingest"), *stages])

        return inputs

    def start(self) -> None:
        with plain_errors():
            if self._workflow.non_local_exec and " " in sys.executable:
                raise InputError(
                    f"{sys.executable}: Snakemake cannot start cluster jobs with a Python whose path has a "
                    "space. Install wearout in an environment elsewhere. The project's folder may stay."
                )
            hold_folder()
            if self._workflow.local_exec:
                _drop_default_rate_limit(self._workflow.scheduler)
            has_work = not all(Path(report).exists() for report in self.reports())
            # Elsewhere than on Linux, a process cannot safely fork once it has loaded these libraries.
            if has_work and self._workflow.local_exec and sys.platform == "linux":
                _preload(self.command)
            for folder in (CACHE, history.HISTORY, publishing.REPORTS):
                remove_partials(folder)
            if not self.plan.as_of:
                history.keep_inputs(file for task in self.plan.tasks for file in task.inputs)
            self.plan.save()
        self._watcher.start()

    def finish(self, *, jobs_succeeded: bool) -> None:
        """Publish whatever exists, and exit with an error if any analysis has no answer."""
        self._watcher.stop()
        with plain_errors():
            reports = [_report_of(task) for task in self.plan.tasks]
            if any(report.is_unfinished for report in reports) and self._is_partial():
                return
            publishing.withdraw_all_but([report.name for report in reports])
            opening = self._reproduce(reports) if self.plan.as_of else self._record(reports)
        # Snakemake has more to say after its handlers.
        atexit.register(say, ["", *opening, *publishing.closing_lines(reports)])
        if jobs_succeeded and not all(report.finding.is_ok for report in reports):
            sys.exit(1)

    def _record(self, reports: list[Report]) -> list[str]:
        findings = {report.name: report.finding for report in reports}
        run = history.next_run(self.plan.config, software(), findings)
        files = publishing.history_tables(reports) | (history.run_file(run) if run else {})
        publishing.publish(self.plan.config["title"], reports, files)
        return [f"Recorded as run {run.number}."] if run else []

    def _reproduce(self, reports: list[Report]) -> list[str]:
        run = history.run_numbered(str(self.plan.as_of))
        publishing.publish(f"{self.plan.config['title']}, as of run {run.number} ({run.date})", reports)
        return reproduction(run, reports)

    def _whatever_their_age(self, paths: list[Path]) -> list[str]:
        """A path names its content, so the modification time of a finished file has nothing to add.

        A file that a job is yet to make must not be ancient. If a checkpoint ended just after that job
        had written it, Snakemake would drop every job that follows, and report success.
        """
        asked = self._workflow.dag_settings
        is_forced = asked.forceall or asked.forcerun
        return [ancient(str(path)) if path.exists() and not is_forced else str(path) for path in paths]

    def _is_partial(self) -> bool:
        """Whether only a part of the workflow was asked for."""
        asked = self._workflow.dag_settings
        return any(
            [set(asked.targets) - {"all"}, asked.until, asked.omit_from, asked.allowed_rules, asked.batch]
        )

    def _runnable(self) -> list[Task]:
        return [task for task in self.plan.tasks if not task.refusal]


def _drop_default_rate_limit(scheduler: Any) -> None:
    """Under a limit, each finished job starts a timer that reviews every waiting job once a second, for good.

    In a long run the timers come to take a whole core. No flag lifts the limit, and one machine needs none.
    """
    limiter = scheduler.job_rate_limiter
    if limiter and (limiter.max_jobs, limiter.timespan) == _DEFAULT_JOBS_AND_SECONDS:
        scheduler.job_rate_limiter = None


def _preload(command: Sequence[str]) -> None:
    # The libraries read these as they load. Snakemake sets them for every job.
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    preloader = Popen(command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, env=os.environ | one_thread)
    atexit.register(preloader.communicate)


def _report_of(task: Task) -> Report:
    title = task.written.get("title")
    if task.refusal:
        return publishing.failed(task.name, title, task.refusal)
    if not task.artefact("report").exists():
        return publishing.failed(task.name, title, _why_unfinished(task), is_unfinished=True)
    try:
        facts, files = artefacts.read(task.artefact("report"))
    except InputError as error:
        return publishing.failed(task.name, title, str(error))
    return Report(
        task.name, title, Finding.from_json(facts["finding"]), files, facts["changed"], facts["warnings"]
    )


def _why_unfinished(task: Task) -> str:
    """Name the first job that started and left no artefact."""
    for rule, key in task.keys.items():
        for log in sorted((LOGS / task.folder / rule).glob(f"*{key}.log")):
            if not (CACHE / log.relative_to(LOGS)).with_suffix(".zip").exists():
                last_words = log.read_text(errors="replace").strip().rpartition("\n")[2][:200]
                return f"The {rule} job did not finish{f' ({last_words})' if last_words else ''}. See {log}."
    return "The run was stopped before this analysis finished."
