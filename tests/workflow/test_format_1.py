"""A history that release 0.1.0 wrote, which every later release must read.

Never write history_format_1/ again: it stands for the histories that users already have. So that it can
stay, nothing here compares a number that it holds with one computed today.

Its two runs ask about the generator fans, the indicator lights, and a file that is missing. Before the
second, one row of the fans was edited and two were added; those three are invented.
"""

import gzip
import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

STORED = Path(__file__).with_name("history_format_1")
FIRST = json.loads((STORED / "runs/0001.json").read_bytes())


@pytest.fixture
def old_project(new_project):
    shutil.copytree(STORED, new_project / "history")
    shutil.rmtree(new_project / "data")
    return new_project


def test_its_runs_are_listed_and_compared(old_project):
    first, second = old_project.wearout("history").terminal.splitlines()
    assert "fans: met" in first and "fans: undecided" in second and "pumps: failed" in second
    said = old_project.wearout("diff", "1", "2").terminal
    for part in ('from "met" to "undecided"', "2 rows added, 0 removed and 1 edited", "3,100", "2,400"):
        assert part in said


def test_a_run_is_repeated_on_the_same_data_versions_and_fails_where_it_failed(old_project):
    old_project.wearout("run", "--as-of", "1", succeeds=False)
    for entry in ("status", "data_version"):
        assert {name: finding[entry] for name, finding in old_project.summary().items()} == {
            name: finding[entry] for name, finding in FIRST["analyses"].items()
        }
    results = pd.read_csv(old_project / "reports/fans/results.csv")
    shapes = results.query("model == 'weibull' and estimator == 'mle' and quantity == 'shape'")["estimate"]
    # The published Weibull fit of the fans: Nelson (1982).
    assert shapes.iloc[0] == pytest.approx(1.0584, abs=1e-4)


def test_it_is_added_to_in_the_same_form_and_none_of_it_is_rewritten(old_project):
    before = old_project.files("history")
    (file,) = FIRST["analyses"]["fans"]["inputs"]
    (old_project / "data").mkdir()
    (old_project / file["name"]).write_bytes(gzip.decompress(before[f"history/inputs/{file['sha256']}.gz"]))
    old_project.configure(analyses={"fans": FIRST["config"]["analyses"]["fans"]})
    assert "0 rows added, 2 removed and 1 edited" in old_project.snakemake().terminal
    assert "Version of the data" in (old_project / "reports/fans/index.html").read_text()

    assert before.items() <= old_project.files("history").items()
    third = json.loads((old_project / "history/runs/0003.json").read_bytes())
    assert third.keys() >= FIRST.keys()
    assert third["analyses"]["fans"].keys() >= FIRST["analyses"]["fans"].keys()
