"""One run, from the config to the terminal's last line."""

import json
import shutil
import sys

import pytest

import wearout
from tests.workflow.harness import QUICK, RULES, once_each
from wearout.report.spreadsheet import csv_bytes

# The slow analysis's ingest ends while the quick one's stage has written its file but not yet exited.
_INTERLEAVE = """
import glob, os, time
_replace = os.replace
def _wait_for(pattern):
    deadline = time.monotonic() + 60
    while not glob.glob(pattern) and time.monotonic() < deadline:
        time.sleep(0.05)
def _timed_replace(source, target, **options):
    if str(target).startswith("results/slow/ingest"):
        _wait_for("results/quick/infer/*.zip")
    _replace(source, target, **options)
    if str(target).startswith("results/quick/infer"):
        _wait_for("results/slow/infer/*.zip")
os.replace = _timed_replace
"""


def test_a_first_run_has_one_job_for_each_stage_of_each_analysis(first_run):
    assert first_run[1].jobs == once_each("fans", *RULES) + once_each("bearings", *RULES)


def test_the_terminal_ends_with_each_answer_and_the_reports_path(first_run):
    project, run = first_run
    answers = [f"{name}: {entry['message']}" for name, entry in project.summary().items()]
    assert run.terminal.splitlines()[-3:] == [*answers, f"Report: {project / 'reports/index.html'}"]


def test_the_summary_has_the_promised_shape(first_run):
    summary = json.loads((first_run[0] / "reports/summary.json").read_text())
    fans, bearings = summary["analyses"].values()
    assert summary["format"] == 1
    assert list(fans) == ["status", "message", "verdict", "data_version"]
    assert (fans["status"], fans["verdict"], bearings["verdict"]) == ("ok", "met", None)


def test_python_gives_the_same_rows_as_the_workflow(first_run):
    project, _ = first_run
    assert csv_bytes(wearout.analyse(project / "data/ball_bearings.csv", **QUICK)) == project.results(
        "bearings"
    )


def test_a_bad_file_fails_its_own_analysis_only(project):
    project.append("data/genfan.csv", "12oo,failed\n")
    project.append("data/ball_bearings.csv", "200\n")
    run = project.snakemake(succeeds=False)
    fans, bearings = project.summary().values()
    assert (fans["status"], bearings["status"]) == ("failed", "ok")
    assert fans["message"].startswith('data/genfan.csv, row 72, column "time": "12oo"')
    assert run.jobs == once_each("fans", "ingest", "report") + once_each("bearings", *RULES)
    assert "Traceback" not in run.terminal and "Error" not in run.terminal
    assert "12oo" in (project / "reports/index.html").read_text()
    assert "12oo" in (project / "reports/fans/index.html").read_text()
    assert not (project / "reports/fans/results.csv").exists()
    assert not project.snakemake(succeeds=False).jobs


def test_a_stage_that_refuses_crashes_or_is_killed_stops_no_other_analysis(new_project):
    faults = {fault: {"kind": "dice", "fault": fault} for fault in ("refuse", "crash", "kill")}
    new_project.configure(analyses={**faults, "fair dice": {"kind": "dice"}})
    new_project.snakemake(succeeds=False)
    messages = {name: entry["message"] for name, entry in new_project.summary().items()}
    assert messages["fair dice"] == "The mean throw is 3.5."
    assert messages["refuse"] == "These dice are loaded."
    assert messages["crash"].startswith("The infer job did not finish (ZeroDivisionError: a bug). See logs/")
    assert messages["kill"].startswith("The infer job did not finish")


def test_no_job_is_lost_when_an_ingest_ends_beside_another_analysiss_stage(new_project):
    new_project.configure(analyses={"quick": {"kind": "dice"}, "slow": {"kind": "dice"}})
    rules = ("ingest", "infer", "report")
    jobs = new_project.snakemake_with_hook(_INTERLEAVE).jobs
    assert jobs == once_each("quick", *rules) + once_each("slow", *rules)
    assert [entry["status"] for entry in new_project.summary().values()] == ["ok", "ok"]


def test_a_part_of_the_workflow_publishes_nothing_and_a_forced_rule_still_ends_in_a_report(new_project):
    new_project.configure(analyses={"dice": {"kind": "dice"}})
    assert new_project.snakemake("--until", "ingest").jobs == once_each("dice", "ingest")
    assert not new_project.files("reports")
    new_project.snakemake()
    new_project.set_options("dice", title="Dice")
    assert new_project.snakemake("--forcerun", "infer").jobs == once_each("dice", "infer", "report")
    assert "Dice" in (new_project / "reports/index.html").read_text()


def test_a_new_kind_runs_only_the_stages_that_it_has(new_project):
    new_project.configure(analyses={"dice": {"kind": "dice"}})
    assert new_project.wearout("run").jobs == once_each("dice", "ingest", "infer", "report")
    assert new_project.summary()["dice"]["data_version"] is None


def test_a_misspelt_option_is_found_before_any_job(project):
    before = project.files("reports", "history", "results")
    project.set_options("fans", b_life=[10])
    run = project.snakemake(succeeds=False)
    assert run.terminal.splitlines()[-1] == (
        'config.yaml, analyses.fans: unknown option "b_life". Did you mean "b_lives"?'
    )
    assert "Traceback" not in run.terminal
    assert project.files("reports", "history", "results") == before


def test_another_config_file_replaces_the_usual_one(project):
    (project / "other.yaml").write_text(
        json.dumps({"analyses": {"bearings": {**QUICK, "data": "data/ball_bearings.csv"}}})
    )
    project.snakemake("--configfile", "other.yaml")
    assert list(project.summary()) == ["bearings"]
    assert not (project / "reports/fans").exists()


def test_a_dry_run_writes_nothing(new_project):
    new_project.snakemake("--dry-run")
    assert not new_project.files("reports", "history", "results")


def test_a_deleted_report_comes_back_without_a_job(project):
    before = project.files("reports")
    shutil.rmtree(project / "reports")
    assert not project.snakemake().jobs
    assert project.files("reports") == before


def test_planning_and_publishing_load_neither_numpy_nor_pandas(project):
    program = """
import sys, types
from wearout.runner.driver import Driver
given = types.SimpleNamespace(configfiles=[], config={})
driver = Driver(types.SimpleNamespace(is_main_process=True, config_settings=given))
driver.finish(jobs_succeeded=True)
print({"numpy", "pandas", "pyarrow", "matplotlib"} & set(sys.modules))
"""
    assert project.run(sys.executable, "-c", program).terminal.startswith("set()\n")


def test_run_needs_only_a_config(project):
    (project / "Snakefile").unlink()
    shutil.rmtree(project / "profiles")
    assert "Report: " in project.wearout("run", "--cores", "1").terminal


def test_init_overwrites_nothing(project):
    project.append("Snakefile", "# mine\n")
    (project / "data/cracks.csv").unlink()
    before = project.files(".")
    project.wearout("init")
    assert project.files(".") == before


def test_report_needs_no_config(new_project):
    (new_project / "config.yaml").unlink()
    shutil.copy(new_project / "data/ball_bearings.csv", new_project / "my bearings.csv")
    run = new_project.wearout("report", "my bearings.csv")
    assert new_project.results("my_bearings") == csv_bytes(wearout.analyse(new_project / "my bearings.csv"))
    assert run.terminal.startswith("my_bearings: 10% of ")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["report", "absent.csv"], "absent.csv: there is no such file."),
        (["run", "--as-of", "7"], 'There is no run "7".'),
        (["diff", "1", "7"], 'There is no run "7".'),
    ],
)
def test_a_mistaken_command_gets_a_sentence(project, arguments, message):
    assert project.wearout(*arguments, succeeds=False).terminal.splitlines()[-1].startswith(message)
