# snakemake --profile profiles/slurm
# This adds to profiles/default. It needs the extra "slurm"; docs/slurm.md in the manual has the rest.
executor: slurm
jobs: 100
latency-wait: 60
# Every cluster has squeue. The plugin's default, sacct, hangs where there is no accounting.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 10
seconds-between-status-checks: 5

# A job that runs out of memory or time is submitted again with twice as much of both.
retries: 2
# Each stage's needs follow the bytes of its shard, input[0]. Its other inputs do not exist when it is
# submitted, and with input.size_mb Snakemake would then reserve nothing for it.
set-resources:
  estimate: &stage
    mem_mb: int((600 + 60e-6 * async_run(input[0].size())) * 2 ** (attempt - 1))
    runtime: int((15 + 1e-6 * async_run(input[0].size())) * 2 ** (attempt - 1))
  goodness: *stage
  infer: *stage
  diagnose: *stage
  # A block of simulated samples takes the same, however many there are in all.
  study:
    mem_mb: int(1000 * 2 ** (attempt - 1))
    runtime: int(15 * 2 ** (attempt - 1))

# default-resources:
#   slurm_account: your-account
#   slurm_partition: your-partition

# A shard's stages are short, so they wait in the queue once, as one job.
# Reading the files and drawing the pages stay on the machine where you start the run.
groups:
  estimate: shard
  goodness: shard
  infer: shard
  diagnose: shard
