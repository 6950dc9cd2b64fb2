"""The one form of every cached file: a zip archive, whose checksums reveal any damage."""

import json
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile, ZipInfo

from wearout.errors import InputError
from wearout.pipeline.files import replacing

_FACTS = "facts.json"


def write(path: Path, facts: Mapping[str, Any], members: Mapping[str, bytes] | None = None) -> None:
    with replacing(path) as partial, ZipFile(partial, "w") as archive:
        # The facts go last, so that damage which hides any member hides them too.
        for name, content in {**(members or {}), _FACTS: json.dumps(facts).encode()}.items():
            # A ZipInfo of our own carries no time, so equal content gives equal bytes.
            archive.writestr(ZipInfo(name), content)


def write_refusal(path: Path, error: InputError) -> None:
    """Bad input is an outcome like any other: it is cached, and raised again for whoever reads it."""
    write(path, {"refusal": str(error)})


def read_facts(path: Path) -> dict[str, Any]:
    with ZipFile(path) as archive:
        return _facts(archive)


def read(path: Path) -> tuple[dict[str, Any], dict[str, bytes]]:
    with ZipFile(path) as archive:
        return _facts(archive), {name: archive.read(name) for name in archive.namelist() if name != _FACTS}


def is_intact(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            return _FACTS in archive.namelist() and archive.testzip() is None
    # Damaged headers can claim any version, compression, encryption or offset.
    except (OSError, EOFError, ValueError, RuntimeError, BadZipFile, zlib.error):
        return False


def _facts(archive: ZipFile) -> dict[str, Any]:
    facts = json.loads(archive.read(_FACTS))
    if "refusal" in facts:
        raise InputError(facts["refusal"])
    return facts
