"""What a run will make: for each analysis, the key of every artefact and where it is cached."""

import json
import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from wearout.errors import InputError
from wearout.pipeline import history
from wearout.pipeline.code import COMPUTING, DRAWING, code_key, modules_in
from wearout.pipeline.config import Analysis, Config, checked_analysis, checked_config
from wearout.pipeline.files import key_of, write_whole
from wearout.pipeline.history import Run
from wearout.pipeline.inputs import InputFile, inputs_of

CACHE = Path("results")
LOGS = Path("logs")
# Jobs read the plan, not config.yaml, so that an edit during a run cannot reach them.
_PLAN_FILE = Path(".snakemake", "wearout-plan.json")


@dataclass(frozen=True)
class Task:
    """One analysis of one run."""

    name: str
    written: dict[str, Any]
    groups_per_shard: int
    inputs: tuple[InputFile, ...] = ()
    # By rule. A stage's artefact is named by its key and by its shard's content.
    keys: dict[str, str] = field(default_factory=dict)
    # The runs that "What changed" looks back on.
    earlier_runs: tuple[int, ...] = ()
    # Why no job can start.
    refusal: str | None = None

    @property
    def analysis(self) -> Analysis:
        return checked_analysis(self.name, self.written, str(_PLAN_FILE))

    @property
    def folder(self) -> str:
        """The name in a form that is safe in any wildcard, command or job script."""
        plain = re.sub(r"\W", "_", self.name, flags=re.ASCII)
        return plain if plain == self.name else f"{plain}_{key_of(self.name)[:6]}"

    @property
    def stages(self) -> list[str]:
        return [rule for rule in self.keys if rule not in ("ingest", "report")]

    @property
    def numbers_key(self) -> str:
        return _numbers_key(self.keys)

    def artefact(self, rule: str, shard: str | None = None) -> Path:
        return CACHE / self.folder / rule / f"{f'{shard}-' if shard else ''}{self.keys[rule]}.zip"

    def shard(self, name: str) -> Path:
        return CACHE / self.folder / "shards" / f"{name}.zip"


@dataclass(frozen=True)
class Plan:
    config: dict[str, Any]
    tasks: tuple[Task, ...]
    # The number of the run that is being reproduced.
    as_of: int | None = None

    def task_in(self, folder: str) -> Task:
        return next(task for task in self.tasks if task.folder == folder)

    def save(self) -> None:
        write_whole({_PLAN_FILE: json.dumps(asdict(self)).encode()})

    @classmethod
    def load(cls) -> "Plan":
        saved = json.loads(_PLAN_FILE.read_bytes())
        tasks = (
            Task(**task | {"inputs": tuple(InputFile(**file) for file in task["inputs"])})
            for task in saved["tasks"]
        )
        return cls(saved["config"], tuple(tasks), saved["as_of"])


def plan_for(config: Config) -> Plan:
    """The plan for today's files. A missing one stops its own analysis only."""
    recorded, tasks = history.runs(), []
    for analysis in config.analyses:
        try:
            inputs = inputs_of(analysis.data, analysis.options.install_base)
            tasks.append(_task(analysis, config, inputs, recorded))
        except InputError as error:
            tasks.append(_refused(analysis, config, str(error)))
    return Plan(config.as_written(), tuple(tasks))


def plan_as_of(run: Run) -> Plan:
    """The plan for an earlier run's config and inputs, with today's code."""
    config = checked_config(run.config, f"run {run.number}")
    earlier = [other for other in history.runs() if other.number < run.number]
    tasks = (
        _task(analysis, config, finding.inputs, earlier)
        if (finding := run.analyses[analysis.name]).is_ok
        else _refused(analysis, config, finding.message)
        for analysis in config.analyses
    )
    return Plan(config.as_written(), tuple(tasks), as_of=run.number)


def ingest_task(analysis: Analysis, inputs: tuple[InputFile, ...], groups_per_shard: int) -> Task:
    """A task that goes no further than reading the files."""
    kind, options = analysis.kind, analysis.options
    reader = kind.reading(options).reader
    # A simulation's blocks follow from all its options.
    read = (kind.options if kind.planner else kind.read_options).model_fields.keys() - {"title"}
    key = key_of(
        [asdict(file) for file in inputs],
        to_jsonable_python(options.slice(sorted(read))),
        groups_per_shard,
        reader,
        code_key([reader, "wearout.pipeline.ingest", *filter(None, [kind.planner])]),
    )
    return Task(analysis.name, analysis.as_written(), groups_per_shard, inputs, {"ingest": key})


def _task(analysis: Analysis, config: Config, inputs: tuple[InputFile, ...], recorded: Sequence[Run]) -> Task:
    name, kind, groups_per_shard = analysis.name, analysis.kind, config.settings.groups_per_shard
    keys = dict(ingest_task(analysis, inputs, groups_per_shard).keys)
    for stage_name, stage in kind.stages.items():
        keys[stage_name] = key_of(
            stage.module,
            to_jsonable_python(analysis.options.slice(stage.reads)),
            [keys[need] for need in stage.needs],
            code_key([stage.module, "wearout.pipeline.stages"]),
        )

    earlier = [run for run in recorded if run.has_results_for(name, kind.name)]
    # Recording this run must not change its own report's key.
    while earlier and earlier[-1].analyses[name].key == _numbers_key(keys):
        earlier.pop()
    page_code = [*modules_in("wearout.report"), *modules_in(f"wearout.analyses.{kind.name}")]
    keys["report"] = key_of(
        name,
        analysis.as_written(),
        _numbers_key(keys),
        [(run.number, run.time, run.analyses[name].results) for run in earlier],
        code_key([*page_code, "wearout.runner.reporting"], COMPUTING + DRAWING),
    )
    numbers = tuple(run.number for run in earlier)
    return Task(name, analysis.as_written(), groups_per_shard, inputs, keys, numbers)


def _refused(analysis: Analysis, config: Config, message: str) -> Task:
    return Task(analysis.name, analysis.as_written(), config.settings.groups_per_shard, refusal=message)


def _numbers_key(keys: dict[str, str]) -> str:
    return key_of([key for rule, key in keys.items() if rule != "report"])
