"""The lasting record, and what is made from it."""

import gzip
import shutil

import pandas as pd
import pytest

from tests.workflow.harness import RULES, once_each


@pytest.fixture
def only_history(second_month, tmp_path):
    project = second_month[0].copy(tmp_path / "later")
    for folder in ("results", "reports", ".snakemake"):
        shutil.rmtree(project / folder)
    for name in ("data/genfan.csv", "data/ball_bearings.csv", "config.yaml"):
        (project / name).write_text("overwritten\n")
    return project


def test_new_rows_rerun_only_their_own_analysis(second_month):
    assert second_month[1].jobs == once_each("fans", *RULES)


def test_each_distinct_input_is_kept_once(first_run, second_month):
    project, _ = second_month
    inputs = [
        first_run[0] / "data/genfan.csv",
        project / "data/genfan.csv",
        project / "data/ball_bearings.csv",
    ]
    kept = map(gzip.decompress, project.files("history/inputs").values())
    assert sorted(kept) == sorted(file.read_bytes() for file in inputs)


def test_changes_csv_has_the_flipped_verdict_first_and_then_the_rows(second_month):
    changes = pd.read_csv(second_month[0] / "reports/fans/changes.csv")
    assert changes.loc[0, ["quantity", "note_before", "note_after"]].tolist() == [
        "requirement",
        "met",
        "not met",
    ]
    counts = changes[1:4].set_index("quantity")["estimate_after"].to_dict()
    assert counts == {"rows_added": 30, "rows_removed": 0, "rows_edited": 0}


def test_the_page_gives_the_flip_then_the_rows_the_estimates_and_the_trend(second_month):
    page = (second_month[0] / "reports/fans/index.html").read_text()
    section = page.partition("<h2>What changed</h2>")[2].partition("</section>")[0]
    parts = ["The verdict went from", "30 rows added", "rows 72–101", "B10 life", "3,100", "<svg"]
    assert [section.index(part) for part in parts] == sorted(section.index(part) for part in parts)


def test_the_index_says_what_changed(second_month):
    assert "30 rows added, 0 removed and 0 edited" in (second_month[0] / "reports/index.html").read_text()


def test_saving_the_file_again_does_not_wipe_out_what_changed(second_month, tmp_path):
    project = second_month[0].copy(tmp_path / "saved again")
    file = project / "data/genfan.csv"
    file.write_text(file.read_text(), encoding="utf-8-sig")
    assert "Since run 1" in project.snakemake().terminal
    assert (
        project.files("reports")["reports/fans/changes.csv"]
        == (second_month[0] / "reports/fans/changes.csv").read_bytes()
    )


def test_history_lists_the_runs_from_the_history_alone(only_history):
    first, second = only_history.wearout("history").terminal.splitlines()
    assert first.startswith("1 ") and "fans: met" in first
    assert second.startswith("2 ") and "fans: not met" in second


def test_diff_works_from_the_history_alone(only_history):
    lines = only_history.wearout("diff").terminal.splitlines()
    assert lines[2:5] == [
        "fans",
        '  The verdict went from "met" to "not met".',
        "  30 rows added, 0 removed and 0 edited.",
    ]
    assert lines[-2:] == ["bearings", "  No change."]


def test_diff_can_look_backwards(only_history):
    assert "0 rows added, 30 removed" in only_history.wearout("diff", "2", "1").terminal


def test_a_run_is_reproduced_from_the_history_alone(first_run, only_history):
    before = only_history.files("history", "data")
    assert "Run 1 is reproduced exactly." in only_history.wearout("run", "--as-of", "1").terminal
    assert only_history.files("reports/fans") == first_run[0].files("reports/fans")
    assert only_history.files("history", "data") == before


def test_a_reproduction_by_other_software_says_how_far_it_differs(new_project, tmp_path):
    new_project.configure(analyses={"dice": {"kind": "dice"}})
    new_project.snakemake()
    new_project.library = shutil.copytree(new_project.library, tmp_path / "later release")
    stage = new_project.library / "src/wearout/analyses/dice/infer.py"
    stage.write_text(stage.read_text().replace("/ 2)", "/ 4.0)"))
    terminal = new_project.wearout("run", "--as-of", "1").terminal
    assert "Today's results differ from those of run 1 for: dice.\nSoftware: source " in terminal
    assert "changed: 1; gone: 0; new: 0. The largest move is 50%." in terminal
    assert "dice, as reported then: The mean throw is 3.5." in terminal


def test_the_run_after_a_reproduction_brings_back_todays_report(second_month, tmp_path):
    project = second_month[0].copy(tmp_path / "back and forth")
    assert not project.wearout("run", "--as-of", "1").jobs
    assert "as of run 1" in (project / "reports/index.html").read_text()
    assert not project.snakemake().jobs
    assert project.files("reports", "history") == second_month[0].files("reports", "history")


def test_a_deleted_history_starts_again_complete(project):
    kept = project.files("history/inputs", "history/results")
    shutil.rmtree(project / "history")
    assert not project.snakemake().jobs
    assert project.files("history/inputs", "history/results") == kept


def test_clean_removes_only_what_the_next_run_does_not_use(second_month, tmp_path):
    project = second_month[0].copy(tmp_path / "cleaned")
    project.wearout("clean")
    # For each analysis, one shard and an artefact of each rule.
    assert len(project.files("results")) == 2 * (1 + len(RULES))
    assert project.files("history", "reports") == second_month[0].files("history", "reports")
    assert not project.snakemake().jobs


def test_clean_all_spares_the_history_and_files_that_are_not_its_own(project):
    (project / "results/fans/ingest/mine.zip").write_text("mine")
    history = project.files("history")
    project.wearout("clean", "--all")
    assert list(project.files("results", "logs")) == ["results/fans/ingest/mine.zip"]
    assert project.files("history") == history
