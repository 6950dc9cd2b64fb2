"""Real processes, killed, starved of disk, or run twice at once."""

import os
import shlex
import shutil
import signal
import subprocess

import pytest

from tests.workflow.harness import EARLY_FAILURES, RULES, SNAKEMAKE, Project, once_each

_OWN_MOUNTS = ("unshare", "--map-root-user", "--mount")
_DIE_AT_RENAME = """
import os, signal
_replace = os.replace
def _dying_replace(source, target, **options):
    if str(target).startswith({target!r}):
        os.killpg(0, signal.SIGKILL)
    _replace(source, target, **options)
os.replace = _dying_replace
"""


@pytest.fixture
def with_new_rows(project):
    project.append("data/genfan.csv", EARLY_FAILURES)
    return project


@pytest.fixture
def check_recovery(first_run, second_month):
    """After a fault in the second month: nothing is lost or torn, and the same command ends well."""
    old, new = first_run[0], second_month[0]

    def check(project, may_say_failed=()):
        left = {name: content for name, content in project.files("reports").items() if ".partial" not in name}
        assert left.keys() == old.files("reports").keys()
        for name in left.keys() - set(may_say_failed):
            assert left[name] in ((old / name).read_bytes(), (new / name).read_bytes()), name
        assert old.files("history").items() <= project.files("history").items()

        run = project.snakemake()
        assert project.files("reports") == new.files("reports")
        assert project.files("history").keys() == new.files("history").keys()
        return run

    return check


def read_until(process, text):
    assert any(text in line for line in process.stdout), f"the run ended without {text!r}"


@pytest.mark.parametrize(
    ("moment", "finished"),
    [
        ("checkpoint ingest:", 0),
        ("rule estimate:", 1),
        ("(Rule: estimate)", 2),
        ("rule report:", 5),
    ],
)
def test_kill_9_of_everything_loses_no_finished_job(with_new_rows, check_recovery, moment, finished):
    with with_new_rows.start(*SNAKEMAKE) as process:
        read_until(process, moment)
        os.killpg(process.pid, signal.SIGKILL)
    assert check_recovery(with_new_rows).jobs <= once_each("fans", *RULES[finished:])


def test_kill_9_of_snakemake_alone_leaves_jobs_that_do_no_harm(with_new_rows, check_recovery):
    with with_new_rows.start(*SNAKEMAKE) as process:
        read_until(process, "rule infer:")
        process.kill()
    check_recovery(with_new_rows)


@pytest.mark.parametrize(
    ("target", "finished"),
    [("results/fans/infer", 2), ("history/runs", 6), ("reports/fans/index.html", 6)],
)
def test_kill_9_while_a_file_is_being_written(with_new_rows, check_recovery, target, finished):
    killed = with_new_rows.snakemake_with_hook(_DIE_AT_RENAME.format(target=target), succeeds=False)
    assert killed.status == -signal.SIGKILL
    assert check_recovery(with_new_rows).jobs <= once_each("fans", *RULES[finished:])
    assert not list(with_new_rows.folder.rglob("*.partial"))


@pytest.mark.parametrize("full", ["reports", "history", "results", "."])
def test_a_full_disk(with_new_rows, check_recovery, tmp_path, full):
    if not shutil.which("unshare") or subprocess.run([*_OWN_MOUNTS, "true"]).returncode:
        pytest.skip("a small disk needs a mount namespace, which this user cannot make here")
    after = Project(shutil.copytree(with_new_rows.folder, tmp_path / "after"), with_new_rows.library)
    shutil.rmtree(after / full)
    # The folder moves to a disk with room for a few small files, and what is left there is copied out.
    script = f"""
        mount -t tmpfs -o size=8m tmpfs "$2" && cp -a "$1/." "$2" && mount --bind "$2" "$1" && cd "$PWD"
        head -c 12k /dev/zero >"$1/room"; cat /dev/zero >"$1/filler" 2>/dev/null; rm "$1/room"
        {shlex.join(SNAKEMAKE)}; status=$?
        rm "$1/filler"; cp -a "$1" "$3"; exit $status
    """
    (tmp_path / "disk").mkdir()
    paths = map(str, (with_new_rows / full, tmp_path / "disk", after / full))
    run = with_new_rows.run(*_OWN_MOUNTS, "sh", "-c", script, "sh", *paths, succeeds=False)
    assert "No space left on device" in run.terminal
    check_recovery(after, may_say_failed=["reports/index.html", "reports/summary.json"])


@pytest.mark.parametrize(
    ("truncated", "rerun"),
    [
        (["report"], ["report"]),
        (["report", "infer"], ["infer", "report"]),
        (["report", "shards"], ["ingest", "report"]),
        ([*RULES, "shards"], RULES),
    ],
    ids=["report", "stage", "shard", "all"],
)
def test_a_truncated_cache_file_is_made_again(project, truncated, rerun):
    before = project.files("reports", "history", "results")
    for rule in truncated:
        (file,) = (project / f"results/fans/{rule}").iterdir()
        os.truncate(file, file.stat().st_size // 2)
    assert project.snakemake().jobs == once_each("fans", *rerun)
    assert project.files("reports", "history", "results") == before


def test_a_second_run_is_turned_away_and_the_first_ends_well(with_new_rows, second_month):
    with with_new_rows.start(*SNAKEMAKE) as first:
        read_until(first, "checkpoint ingest:")
        os.killpg(first.pid, signal.SIGSTOP)
        try:
            others = [with_new_rows.snakemake(succeeds=False), with_new_rows.wearout("clean", succeeds=False)]
        finally:
            os.killpg(first.pid, signal.SIGCONT)
        first.communicate()
    for other in others:
        assert other.terminal.splitlines()[-1].startswith("Another run is already working in this folder.")
        assert not other.jobs
    assert first.returncode == 0
    assert with_new_rows.files("reports") == second_month[0].files("reports")
