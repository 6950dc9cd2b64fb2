"""Progress from the blocks that appear in the cache, so that it is the same on one machine and a cluster."""

from contextlib import suppress
from pathlib import Path
from threading import Event, Lock, Thread

from wearout.errors import InputError
from wearout.pipeline import artefacts, cache
from wearout.pipeline.plan import Task
from wearout.pipeline.progress import Progress

_SECONDS_BETWEEN_LOOKS = 2.0


class Watcher:
    def __init__(self) -> None:
        self._progress, self._lock, self._stopped = Progress(), Lock(), Event()
        self._followed: set[str] = set()
        # The samples and the cost of each block that is yet to be made.
        self._awaited: dict[Path, tuple[int, float]] = {}

    def follow(self, task: Task) -> None:
        """Count the blocks, if any, of an analysis whose ingest has ended."""
        if task.name in self._followed:
            return
        self._followed.add(task.name)
        with suppress(InputError), self._lock:
            work = artefacts.read_facts(task.artefact("ingest")).get("work", ())
            for path, (samples, cost) in zip(cache.stage_artefacts(task), work, strict=False):
                if path not in self._awaited and not path.exists():
                    self._awaited[path] = samples, cost
                    self._progress.expect(samples, cost)

    def start(self) -> None:
        Thread(target=self._watch, daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def _watch(self) -> None:
        while not self._stopped.wait(_SECONDS_BETWEEN_LOOKS):
            with self._lock:
                for path in [*filter(Path.exists, self._awaited)]:
                    self._progress.advance(*self._awaited.pop(path))
                self._progress.show()
