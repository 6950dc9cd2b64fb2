"""Writing files so that a killed process or a full disk never leaves half of one."""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from secrets import token_hex
from typing import Any

PARTIAL = ".partial"


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def key_of(*parts: Any) -> str:
    """A short name for anything that JSON can hold."""
    return sha256(json.dumps(parts).encode())[:20]


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path that takes the place of `path` if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = _partial_beside(path)
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_whole(files: Mapping[Path, bytes]) -> None:
    """Replace the files in order, and only once all of them are safely on the disk."""
    partials: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            if _holds(path, content):
                continue
            path.parent.mkdir(parents=True, exist_ok=True)
            partials[path] = _partial_beside(path)
            with partials[path].open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for path, partial in partials.items():
            partial.replace(path)
    finally:
        for partial in partials.values():
            partial.unlink(missing_ok=True)


def remove_partials(folder: Path) -> None:
    """Clear away what killed processes were writing."""
    for partial in folder.rglob(f".*{PARTIAL}"):
        partial.unlink(missing_ok=True)


def _partial_beside(path: Path) -> Path:
    return path.with_name(f".{token_hex(8)}{PARTIAL}")


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
