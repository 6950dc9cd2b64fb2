"""Finding the files that `data` names, and knowing each by its content."""

import glob
import hashlib
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from wearout.data.limits import MAX_FILE_BYTES
from wearout.errors import InputError


@dataclass(frozen=True)
class InputFile:
    name: str
    sha256: str
    # The option that names it: "data" or "population".
    option: str = "data"


def find_files(patterns: Sequence[str]) -> list[str]:
    """The files that the paths and patterns name, each once. Every one of them must match something."""
    by_real_path: dict[Path, str] = {}
    for pattern in patterns:
        with _reading(pattern):
            matches = _matches(pattern) or _matches(_from_windows(pattern))
            if not matches:
                raise InputError(_why_unmatched(pattern))
            for name in (name for name in matches if Path(name).stat().st_size > MAX_FILE_BYTES):
                raise InputError(f"{name}: is larger than 2 GB. Split it, or export only what is needed.")
        for name in matches:
            by_real_path.setdefault(Path(name).resolve(), name)
    return list(by_real_path.values())


def inputs_of(data: Sequence[str], install_base: Sequence[str]) -> tuple[InputFile, ...]:
    return (
        *(identify(name) for name in find_data(data, install_base)),
        *(identify(name, "population") for name in find_files(install_base)),
    )


def find_data(data: Sequence[str], install_base: Sequence[str]) -> list[str]:
    """A pattern such as data/*.csv may match the install base too, whose units are no failures."""
    taken = {Path(name).resolve() for name in find_files(install_base)}
    return [name for name in find_files(data) if Path(name).resolve() not in taken]


def identify(name: str, option: str = "data") -> InputFile:
    # Always the whole content: a modification time says nothing about a file copied from elsewhere.
    with _reading(name), Path(name).open("rb") as file:
        return InputFile(name, hashlib.file_digest(file, "sha256").hexdigest(), option)


def content_of(name: str) -> bytes:
    with _reading(name):
        return Path(name).read_bytes()


def _matches(pattern: str) -> list[str]:
    path = Path(pattern).expanduser() if pattern.startswith("~/") else Path(pattern)
    if path.is_file():
        return [str(path)]
    found = map(Path, glob.glob(str(path), recursive=True))  # noqa: PTH207 (the pattern may be absolute)
    # Excel keeps a file named ~$... beside a workbook that is open.
    names = (str(file) for file in found if not file.is_dir() and not file.name.startswith("~$"))
    return sorted(names, key=_as_people_count)


def _as_people_count(name: str) -> tuple[str, str]:
    """Export 2 comes before export 10."""
    return re.sub(r"\d+", lambda figures: figures[0].zfill(20), name), name


def _from_windows(pattern: str) -> str:
    """With slashes, and with a drive where WSL mounts it."""
    return re.sub(r"^([A-Za-z]):/", lambda drive: f"/mnt/{drive[1].lower()}/", pattern.replace("\\", "/"))


def _why_unmatched(pattern: str) -> str:
    path = Path(_from_windows(pattern))
    if path.is_dir():
        return f'{pattern}: this is a folder. Name its files, as in "{path / "*.csv"}".'
    if glob.escape(pattern) != pattern:
        return f'{pattern}: no file matches. Put the files there, or correct "data".'
    beside = [str(file) for file in path.parent.glob("*") if file.is_file()]
    nearest = get_close_matches(str(path), beside, n=1, cutoff=0.85)
    cure = f'Did you mean "{nearest[0]}"?' if nearest else "Put it back, or correct its name."
    return f"{pattern}: there is no such file. {cure}"


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{name}: cannot be read. {error.strerror}.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{name!r}: cannot be the name of a file. Correct it.") from None
