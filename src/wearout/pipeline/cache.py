"""Keeping results/ sound and small."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from wearout.errors import InputError
from wearout.pipeline import artefacts
from wearout.pipeline.files import remove_partials
from wearout.pipeline.plan import CACHE, LOGS, Task

# Whatever else someone has put in these folders is not ours to remove.
_OUR_FILES = re.compile(r"[0-9a-f]{20}(-[0-9a-f]{20})?\.(zip|log)")


def shards_of(task: Task) -> list[str]:
    """The shards that ingest found: none if it refused the files."""
    try:
        return artefacts.read_facts(task.artefact("ingest"))["shards"]
    except InputError:
        return []


def stage_artefacts(task: Task) -> list[Path]:
    """Stage by stage, in the order in which their tables are joined."""
    shards = shards_of(task)
    return [task.artefact(stage, shard) for stage in task.stages for shard in shards]


def discard_damaged(paths: Iterable[Path]) -> None:
    """Snakemake takes any file that exists for finished, and makes again any that does not."""
    for path in paths:
        if path.exists() and not artefacts.is_intact(path):
            path.unlink(missing_ok=True)


def discard_damaged_ingest(task: Task) -> None:
    """Snakemake knows of no rule that makes a shard, so the ingest artefact goes with any lost one."""
    path = task.artefact("ingest")
    discard_damaged([path])
    if path.exists() and not all(artefacts.is_intact(task.shard(name)) for name in shards_of(task)):
        path.unlink(missing_ok=True)


def prune(keep: Iterable[Task]) -> tuple[int, int]:
    """Remove the artefacts and logs that these tasks have no use for. Returns the files and bytes."""
    wanted = {path.relative_to(CACHE).with_suffix("") for task in keep for path in _artefacts_of(task)}
    sizes = []
    for root in (CACHE, LOGS):
        remove_partials(root)
        for path in list(root.glob("*/*/*")):
            if _OUR_FILES.fullmatch(path.name) and path.relative_to(root).with_suffix("") not in wanted:
                sizes.append(path.stat().st_size)
                path.unlink()
                with suppress(OSError):
                    path.parent.rmdir()
                    path.parent.parent.rmdir()
    return len(sizes), sum(sizes)


def _artefacts_of(task: Task) -> list[Path]:
    if task.refusal:
        return []
    paths = [task.artefact("ingest"), task.artefact("report")]
    if artefacts.is_intact(task.artefact("ingest")):
        paths += [*map(task.shard, shards_of(task)), *stage_artefacts(task)]
    return paths
