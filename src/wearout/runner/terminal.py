"""What the commands print."""

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from wearout.errors import InputError

# Labels come from other people's files, and must not be able to steer a terminal.
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(lines: Iterable[str]) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    print(_CONTROL.sub(" ", "\n".join(lines)).encode(encoding, "replace").decode(encoding), flush=True)


@contextmanager
def plain_errors() -> Iterator[None]:
    """End with a message, not a traceback, after a user's mistake or a disk that cannot be written."""
    try:
        yield
    except InputError as error:
        raise SystemExit(_CONTROL.sub(" ", str(error))) from None
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        raise SystemExit(
            f"{where}{error.strerror or error}. Put this right, and run the same command again."
        ) from None
