"""The lasting record: every distinct input and results table once, and what each run made of them."""

import gzip
import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from wearout.errors import InputError
from wearout.pipeline.files import sha256, write_whole
from wearout.pipeline.inputs import InputFile, content_of

FORMAT = 1
HISTORY = Path("history")


class HistoryError(InputError):
    """A fault in history/. Unlike one in the data it is never cached, since no key changes with its cure."""


@dataclass(frozen=True)
class Finding:
    """What came of one analysis in one run."""

    status: str
    # The answer in a line, or why there is none.
    message: str
    verdict: str | None = None
    data_version: str | None = None
    inputs: tuple[InputFile, ...] = ()
    # The SHA-256 of two stored tables: all the results, and those that the page led with.
    results: str | None = None
    headline: str | None = None
    # The SHA-256 of results.csv, which unlike Parquet's bytes does not change with PyArrow's version.
    results_csv: str | None = None
    # Of the files, options and code that decided the numbers.
    key: str | None = None

    @property
    def is_ok(self) -> bool:
        return self.status == "ok"

    def is_same_as(self, other: "Finding") -> bool:
        """The same data and the same numbers, from whatever files, options and code."""
        return (self.data_version, self.results_csv) == (other.data_version, other.results_csv)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Finding":
        """Entries may be added within a format, so unknown ones are ignored and absent ones default."""
        known = {field.name: stored[field.name] for field in fields(cls) if field.name in stored}
        known["inputs"] = tuple(
            InputFile(file["name"], file["sha256"], file.get("option", "data")) for file in stored["inputs"]
        )
        return cls(**known)


@dataclass(frozen=True)
class Run:
    number: int
    time: str
    config: dict[str, Any]
    software: dict[str, str]
    analyses: dict[str, Finding]

    @property
    def date(self) -> str:
        return self.time[:10]

    def has_results_for(self, name: str, kind: str) -> bool:
        finding = self.analyses.get(name)
        return finding is not None and finding.is_ok and self.config["analyses"][name]["kind"] == kind


def runs() -> list[Run]:
    """Every recorded run, the oldest first."""
    files = [file for file in (HISTORY / "runs").glob("*.json") if file.stem.isdecimal()]
    return sorted(map(_read_run, files), key=lambda run: run.number)


def run_numbered(number: str | int) -> Run:
    recorded = runs()
    for run in recorded:
        if str(run.number) == str(number).lstrip("0"):
            return run
    if not recorded:
        raise InputError(f"{HISTORY}: no run has been recorded in this folder.")
    raise InputError(f'There is no run "{number}". "wearout history" lists runs up to {recorded[-1].number}.')


def next_run(config: dict[str, Any], software: dict[str, str], analyses: dict[str, Finding]) -> Run | None:
    """The run to record, or None if it has no result that the last one lacks."""
    answered = {name: finding for name, finding in analyses.items() if finding.is_ok}
    last = next(reversed(runs()), None)
    is_repeat = (
        last is not None
        and (last.config, last.software) == (config, software)
        and answered.items() <= last.analyses.items()
    )
    if is_repeat or not answered:
        return None
    now = datetime.now(UTC).isoformat(timespec="seconds")
    return Run(last.number + 1 if last else 1, now, config, software, analyses)


def run_file(run: Run) -> dict[Path, bytes]:
    record = json.dumps({"format": FORMAT, **asdict(run)}, indent=1, ensure_ascii=False)
    return {HISTORY / "runs" / f"{run.number:04}.json": f"{record}\n".encode()}


def changed_entries(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, tuple[Any, Any]]:
    pairs = {name: (before.get(name), after.get(name)) for name in {**before, **after}}
    return {name: (old, new) for name, (old, new) in pairs.items() if old != new}


def table_path(digest: str) -> Path:
    return HISTORY / "results" / f"{digest}.parquet"


def stored_table(digest: str | None) -> bytes:
    path = table_path(str(digest))
    return _verified(_stored(path), path)


def input_path(file: InputFile) -> Path:
    return HISTORY / "inputs" / f"{file.sha256}.gz"


def keep_inputs(files: Iterable[InputFile]) -> None:
    for file in files:
        if input_path(file).exists():
            continue
        content = content_of(file.name)
        if sha256(content) != file.sha256:
            raise InputError(f"{file.name}: the file changed as the run began. Run again.")
        # Higher levels take several times as long, to save a further tenth.
        write_whole({input_path(file): gzip.compress(content, compresslevel=1, mtime=0)})


def input_content(file: InputFile) -> bytes:
    """The bytes that the file had when it was identified, whatever has become of it since."""
    if Path(file.name).is_file() and sha256(content := content_of(file.name)) == file.sha256:
        return content
    path = input_path(file)
    try:
        return _verified(gzip.decompress(_stored(path)), path)
    except (EOFError, gzip.BadGzipFile, zlib.error):
        raise _damaged(path) from None


def _read_run(path: Path) -> Run:
    try:
        stored = json.loads(_stored(path))
        if stored["format"] <= FORMAT:
            # Otherwise the next run could be written over this one.
            if stored["number"] != int(path.stem):
                raise InputError(f"{path}: it holds run {stored['number']}. Give the file that number again.")
            analyses = {name: Finding.from_json(finding) for name, finding in stored["analyses"].items()}
            return Run(stored["number"], stored["time"], stored["config"], stored["software"], analyses)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError):
        raise _damaged(path) from None
    raise InputError(f"{path}: it has format {stored['format']}, from a later release. Upgrade wearout.")


def _stored(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise HistoryError(f"{path}: the file is missing. Restore it from a backup.") from None


def _verified(content: bytes, path: Path) -> bytes:
    if sha256(content) != path.stem:
        raise _damaged(path)
    return content


def _damaged(path: Path) -> HistoryError:
    return HistoryError(
        f"{path}: the file is damaged. Restore it from a backup, or move it out of {HISTORY}/."
    )
