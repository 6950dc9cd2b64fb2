"""A sharded analysis through a real Slurm. `make test-slurm` starts one, and runs these beside it."""

import os
import re
import subprocess
import sys
import time
from itertools import product

import pytest

from tests.workflow.harness import STAGES, Finished, Project, invented_fleet, once_each

pytestmark = [
    pytest.mark.slurm,
    pytest.mark.skipif("WEAROUT_TEST_CLUSTER" not in os.environ, reason="never on a real cluster"),
]

ON_SLURM = (sys.executable, "-m", "snakemake", "--profile", "profiles/slurm")


def slurm_jobs():
    """Every job that the cluster has seen, as Slurm itself describes it."""
    listing = subprocess.check_output(["scontrol", "--oneliner", "show", "jobs"], text=True)
    jobs = [dict(re.findall(r"(\w+)=(\S*)", line)) for line in listing.splitlines() if "JobId=" in line]
    return sorted(jobs, key=lambda job: int(job["JobId"]))


@pytest.fixture(scope="module")
def local(tmp_path_factory, library):
    project = Project(tmp_path_factory.mktemp("local"), library)
    project.wearout("init")
    (project / "fleet.csv").write_text(invented_fleet(parts=20))
    fleet = {"kind": "life", "data": "fleet.csv", "by": "part", "goodness_tests": True, "replicates": 39}
    project.configure(groups_per_shard=16, analyses={"fleet": fleet})
    project.snakemake()
    return project


def test_each_shard_is_one_slurm_job_and_the_results_equal_a_local_runs(local, tmp_path):
    project = local.copy(tmp_path / "on the cluster")
    project.wearout("clean", "--all")
    earlier = len(slurm_jobs())
    terminal = project.run(*ON_SLURM).terminal
    shards = len(project.files("results/fleet/shards"))
    assert shards > 1
    assert [job["JobState"] for job in slurm_jobs()[earlier:]] == ["COMPLETED"] * shards
    assert Finished(0, terminal).jobs == once_each("fleet", "ingest", *STAGES * shards, "report")
    assert project.results("fleet") == local.results("fleet")


def test_memory_and_time_follow_the_data_for_every_stage_before_any_has_run(new_project):
    for name, rows_each in (("small", 10), ("large", 20_000)):
        (new_project / f"{name}.csv").write_text(invented_fleet(10, rows_each))
    new_project.configure(
        analyses={name: {"kind": "life", "data": f"{name}.csv"} for name in ("small", "large")}
    )
    new_project.snakemake("--until", "ingest")
    listing = new_project.run(*ON_SLURM, "--dry-run").terminal
    asked = {
        (analysis, rule): dict(re.findall(r"(\w+)=(\d+)", resources))
        for analysis, rule, resources in re.findall(
            r"output: results/(\w+)/(\w+)/.*?resources: (.*?)\n", listing, re.S
        )
    }
    for stage, resource in product(STAGES, ("mem_mb", "runtime")):
        assert int(asked["large", stage][resource]) > int(asked["small", stage][resource])


def test_one_parts_new_rows_submit_one_job_which_is_retried_with_more_memory(local, tmp_path):
    project, reference = local.copy(tmp_path / "cluster"), local.copy(tmp_path / "local")
    for each in (project, reference):
        each.append("fleet.csv", "P7,55,failed\n")
    reference.snakemake()

    earlier = len(slurm_jobs())
    with project.start(*ON_SLURM) as process:
        while process.poll() is None and not any(job["JobState"] == "RUNNING" for job in slurm_jobs()):
            time.sleep(0.1)
        # What the kernel does to a job that outgrows its memory.
        subprocess.check_call(["scancel", "--full", "--signal=KILL", slurm_jobs()[-1]["JobId"]])
        terminal, _ = process.communicate(timeout=600)
    assert process.returncode == 0, terminal

    killed, retried = slurm_jobs()[earlier:]
    assert retried["JobState"] == "COMPLETED"
    assert megabytes(retried) == pytest.approx(2 * megabytes(killed), rel=0.01)
    assert project.results("fleet") == reference.results("fleet")


def megabytes(job):
    size = job["MinMemoryNode"]
    return float(size[:-1]) * {"M": 1, "G": 1024}[size[-1]]
