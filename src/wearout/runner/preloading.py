"""Sparing local jobs their imports, which are most of what a short job costs.

One process imports the large libraries once, and forks a copy of itself for each job that asks.
A job that finds no such process, as on a cluster, simply does its own work.
"""

import os
import socket
import socketserver
import sys
import traceback
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from select import select
from threading import Thread

# Relative, because a socket's path may have only about a hundred bytes.
SOCKET = Path(".snakemake", "wearout-jobs.socket")
_FOR_EVERY_JOB = ("pandas", "pyarrow.csv", "pyarrow.parquet", "wearout.runner.jobs")
# Loaded while no job is waiting.
_FOR_LATER_JOBS = ("scipy.special", "jinja2", "matplotlib.figure", "matplotlib.backends.backend_svg")

# Takes a job's arguments, and gives its exit status.
Job = Callable[[Sequence[str]], int]


def delegate(arguments: Sequence[str]) -> int | None:
    """Have the preloaded process run a job, writing where this one does. None if there is none."""
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(str(SOCKET))
            socket.send_fds(connection, [" ".join(arguments).encode()], [sys.stdout.fileno()])
            status = connection.recv(1)
        # Also if it ended before it took the job.
        except OSError:
            return None
    if not status:
        print("Killed, perhaps for want of memory")
    return status[0] if status else 1


def serve(job: Job) -> None:
    """Run jobs until the standard input closes, which it does however the workflow ends."""

    class Handler(socketserver.BaseRequestHandler):
        def handle(self) -> None:
            self.server.socket.close()  # type: ignore[attr-defined]
            message, (log,), _, _ = socket.recv_fds(self.request, 1024, 1)
            for stream in (sys.stdout, sys.stderr):
                os.dup2(log, stream.fileno())
            Thread(target=_end_with, args=[self.request], daemon=True).start()
            self.request.sendall(bytes([_status_of(job, message.decode().split())]))

    # It listens first, so that the earliest jobs wait for these imports instead of repeating them.
    with _Server(Handler) as server:
        for library in _FOR_EVERY_JOB:
            import_module(library)
        later = list(_FOR_LATER_JOBS)
        while sys.stdin not in (ready := select([server, sys.stdin], [], [], 0 if later else None)[0]):
            if ready:
                server.handle_request()
                server.collect_children()
            else:
                import_module(later.pop(0))
        SOCKET.unlink(missing_ok=True)


class _Server(socketserver.ForkingMixIn, socketserver.UnixStreamServer):
    # Snakemake decides how many jobs run at once.
    max_children = request_queue_size = 4096

    def __init__(self, handler: type[socketserver.BaseRequestHandler]) -> None:
        SOCKET.unlink(missing_ok=True)
        # Only this user may ask for a job.
        umask = os.umask(0o077)
        super().__init__(str(SOCKET), handler)
        os.umask(umask)


def _status_of(job: Job, arguments: Sequence[str]) -> int:
    try:
        return job(arguments)
    except Exception:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
        sys.stderr.flush()


def _end_with(connection: socket.socket) -> None:
    """When Snakemake stops the process that asked for a job, the job must stop too."""
    connection.recv(1)
    os._exit(1)
