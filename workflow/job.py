"""Runs one job: job.py RULE ANALYSIS KEY [SHARD]. With no arguments, preloads libraries for such jobs."""

import gc
import os
import sys
from collections.abc import Sequence

from wearout.runner import preloading


def run_here(arguments: Sequence[str]) -> int:
    from wearout.runner.jobs import run_job

    return run_job(arguments)


# Imports make many lasting objects, among which the collector would search again and again.
gc.set_threshold(100_000)
if given := sys.argv[1:]:
    status = preloading.delegate(given)
    sys.exit(run_here(given) if status is None else status)
preloading.serve(run_here)
# The workflow waits for this process, which has nothing to save and much to unload.
os._exit(0)
