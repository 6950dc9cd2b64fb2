"""Runs one job: job.py RULE ANALYSIS KEY [SHARD]. With no arguments, preloads libraries for such jobs."""

import gc
import os
import sys

from wearout.runner import preloading

# Imports make many lasting objects, among which the collector would search again and again.
gc.set_threshold(100_000)
arguments = sys.argv[1:]
if arguments and (status := preloading.delegate(arguments)) is not None:
    sys.exit(status)

from wearout.runner.jobs import run_job  # noqa: E402 (a job that is delegated has no use for it)

if arguments:
    sys.exit(run_job(arguments))
preloading.serve(run_job)
# The workflow waits for this process, which has nothing to save and much to unload.
os._exit(0)
