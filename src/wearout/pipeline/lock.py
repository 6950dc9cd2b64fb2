"""One run at a time in a folder."""

import fcntl
import os
from contextlib import suppress
from pathlib import Path

from wearout.errors import InputError

_LOCK_FILE = Path(".snakemake", "wearout.lock")


def hold_folder() -> None:
    """Keep other runs out until this process ends. The system lets go however it ends."""
    _LOCK_FILE.parent.mkdir(exist_ok=True)
    descriptor = os.open(_LOCK_FILE, os.O_RDWR | os.O_CREAT, 0o666)
    # Some cluster file systems have no locks. Whole-file writes keep even two runs from doing harm there.
    with suppress(OSError):
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                "Another run is already working in this folder. Nothing was changed; try again when it ends."
            ) from None
