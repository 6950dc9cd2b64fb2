"""Runs one job of the workflow: job.py RULE ANALYSIS KEY [SHARD]."""

import gc
import os
import sys

from wearout.runner.jobs import run_job
from wearout.runner.terminal import plain_errors

# Most of a short job is imports, during which the collector finds nothing at its usual pace.
gc.set_threshold(100_000)
with plain_errors():
    run_job(*sys.argv[1:])
# Every file is closed by now, and unloading pandas would add a tenth to the job.
sys.stdout.flush()
sys.stderr.flush()
os._exit(0)
