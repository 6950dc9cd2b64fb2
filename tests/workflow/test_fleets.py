"""Analyses with `by`, which are split into shards."""

import pytest

import wearout
from tests.workflow.harness import RULES, STAGES, Project, invented_fleet, once_each
from wearout.report.spreadsheet import csv_bytes

FLEET = {
    "by": "part",
    "requirement": {"b_life": 10, "at_least": 200},
    "intervals": ["calibrated", "bootstrap"],
}
FLEET |= {"replicates": 39}


@pytest.fixture(scope="module")
def sharded(tmp_path_factory, library):
    project = Project(tmp_path_factory.mktemp("fleet"), library)
    project.wearout("init")
    (project / "fleet.csv").write_text(invented_fleet(parts=40))
    project.configure(groups_per_shard=16, analyses={"fleet": {"kind": "life", "data": "fleet.csv", **FLEET}})
    return project, project.snakemake()


def test_each_shard_has_its_own_jobs(sharded):
    project, run = sharded
    shards = len(project.files("results/fleet/shards"))
    assert 3 <= shards <= 5
    assert run.jobs == once_each("fleet", "ingest", "report") + once_each("fleet", *STAGES * shards)


def test_shards_change_no_byte_of_the_results(sharded):
    project, _ = sharded
    assert project.results("fleet") == csv_bytes(wearout.analyse(project / "fleet.csv", **FLEET))


def test_one_parts_new_rows_recompute_only_its_shard_and_equal_a_fresh_run(sharded, tmp_path):
    project = sharded[0].copy(tmp_path / "fleet")
    project.append("fleet.csv", "P7,55,failed\nP7,66,failed\n")
    assert project.snakemake().jobs == once_each("fleet", *RULES)

    fresh = Project(tmp_path / "fresh", project.library)
    fresh.folder.mkdir()
    for name in ("config.yaml", "fleet.csv"):
        (fresh / name).write_bytes((project / name).read_bytes())
    fresh.wearout("run", "--cores", "1")
    assert project.results("fleet") == fresh.results("fleet")
