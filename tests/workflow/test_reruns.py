"""Which jobs run after each kind of change."""

import os
import shutil

import pytest

from tests.workflow.harness import RULES, STAGES, once_each


@pytest.fixture
def edit_library(project, tmp_path):
    project.library = shutil.copytree(project.library, tmp_path / "edited library")

    def edit(module, addition="# edited\n"):
        with (project.library / "src/wearout" / module).open("a") as file:
            file.write(addition)

    return edit


def test_touching_a_file_computes_and_records_nothing(project):
    before = project.files("reports", "history", "results")
    (project / "data/genfan.csv").touch()
    (project / "config.yaml").touch()
    assert not project.snakemake().jobs
    assert project.files("reports", "history", "results") == before


def test_another_encoding_and_row_order_rerun_no_statistics(project):
    version, results = project.summary()["fans"]["data_version"], project.results("fans")
    header, *rows = (project / "data/genfan.csv").read_text().splitlines()
    (project / "data/genfan.csv").write_text("\r\n".join([header, *reversed(rows)]), encoding="utf-16")
    assert project.snakemake().jobs == once_each("fans", "ingest", "report")
    assert (project.summary()["fans"]["data_version"], project.results("fans")) == (version, results)


def test_an_edit_is_seen_though_the_file_is_older_and_the_same_size(project):
    file, results = project / "data/genfan.csv", project.results("fans")
    file.write_text(file.read_text().replace("450,failed", "150,failed", 1))
    os.utime(file, (0, 0))
    assert project.snakemake().jobs == once_each("fans", *RULES)
    assert project.results("fans") != results


@pytest.mark.parametrize(
    ("option", "rules"),
    [
        ({"title": "Fans"}, []),
        ({"confidence": 0.9}, ["infer"]),
        ({"replicates": 39}, ["goodness"]),
        ({"b_lives": [5, 10]}, ["infer", "diagnose"]),
        ({"families": ["weibull"]}, STAGES),
        ({"columns": {"time": "time"}}, ["ingest"]),
    ],
    ids=lambda value: next(iter(value)) if isinstance(value, dict) else "",
)
def test_an_option_reruns_only_the_stages_that_read_it(project, option, rules):
    project.set_options("fans", **option)
    assert project.snakemake().jobs == once_each("fans", *rules, "report")


@pytest.mark.parametrize(
    ("module", "addition", "rules"),
    [
        ("report/plotting.py", "# edited\n", []),
        ("report/templates/page.css", "p {}\n", []),
        ("analyses/life/goodness.py", "# edited\n", ["goodness"]),
        ("distributions/families/weibull.py", "# edited\n", STAGES),
        ("__init__.py", '__version__ = "99"\n', RULES[:-1]),
    ],
    ids=["plot", "style", "stage", "family", "release"],
)
def test_changed_code_reruns_only_the_stages_that_use_it(project, edit_library, module, addition, rules):
    edit_library(module, addition)
    expected = once_each("fans", *rules, "report") + once_each("bearings", *rules, "report")
    assert project.snakemake().jobs == expected


def test_reverting_the_data_reuses_the_cache(first_run, second_month, tmp_path):
    project = second_month[0].copy(tmp_path / "reverted")
    shutil.copy(first_run[0] / "data/genfan.csv", project / "data")
    # The page is new, since it says what changed.
    assert project.snakemake().jobs == once_each("fans", "report")
    assert project.results("fans") == first_run[0].results("fans")


def test_reverting_an_option_reuses_the_cache(project):
    project.set_options("fans", confidence=0.8)
    project.snakemake()
    project.set_options("fans", confidence=0.95)
    assert project.snakemake().jobs == once_each("fans", "report")


def test_a_run_after_new_data_leaves_nothing_for_the_next(second_month, tmp_path):
    project = second_month[0].copy(tmp_path / "again")
    assert not project.snakemake().jobs
    assert project.files("reports", "history") == second_month[0].files("reports", "history")


def test_a_deleted_input_is_an_error_though_its_results_are_cached(project):
    (project / "data/genfan.csv").unlink()
    assert not project.snakemake(succeeds=False).jobs
    assert project.summary()["fans"]["message"].startswith("data/genfan.csv: there is no such file.")
    assert project.summary()["bearings"]["status"] == "ok"


def test_a_file_exported_twice_into_a_glob_gets_a_warning(project):
    shutil.copy(project / "data/genfan.csv", project / "data/genfan (1).csv")
    project.set_options("fans", data="data/genfan*.csv")
    terminal = project.snakemake().terminal
    for text in (terminal, *((project / f"reports/{page}index.html").read_text() for page in ("", "fans/"))):
        assert "Check the data." in text and "genfan (1).csv" in text
