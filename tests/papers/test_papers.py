"""examples/papers against the papers' printed values, and docs/papers.md against the product."""

import re
import shutil
import subprocess
import sys
from contextlib import chdir
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import wearout
from examples.papers.reproduce import HERE, PAPERS, compared, printed_values
from tests.field import FIELD, ROOT, needs_field_data
from tests.workflow.harness import copy_checkout
from wearout.analyses.study.cells import cells_of
from wearout.distributions import g
from wearout.pipeline.config import load_config
from wearout.pipeline.inputs import find_files

PAGE = (ROOT / "docs" / "papers.md").read_text()
WITH_VALUES = [paper for paper in PAPERS if (HERE / paper / "printed.csv").exists()]
# Three of the 47 rows of the closeness tables stand for all.
SKIPPED = re.compile(r"record n(?!3 k3 beta1 alpha2)|rank n(?!8 r1 beta2|10 r7 beta3)")


def analyses_of(paper, pattern="config.yaml"):
    files = dict.fromkeys([HERE / paper / "config.yaml", *(HERE / paper).glob(pattern)])
    return {analysis.name: analysis for analysis in load_config(list(files)).analyses}


def run(paper, analysis, **changes):
    options = analysis.as_written() | changes
    with chdir(HERE / paper):
        return wearout.analyse(options.pop("data") or None, **options)


def section(paper):
    (text,) = [part for part in PAGE.split("\n## ")[2:] if f"`{paper}`" in part.split("\n\n")[1]]
    return text.replace("−", "-")


def is_shown(value, text):
    """Whether the text has the value, rounded to three digits or more."""
    numbers = [(*Decimal(number).as_tuple(), float(number)) for number in re.findall(r"-?\d+\.?\d*", text)]
    return any(len(digits) >= 3 and round(value, -place) == shown for _, digits, place, shown in numbers)


def assert_as_printed_or_on_the_page(paper, comparison):
    assert comparison.query("verdict == 'differs'").empty, comparison.to_string()
    rows = [line.split("|") for line in section(paper).splitlines() if line.startswith("|")]
    # A simulated p-value moves with the replicates.
    settled = comparison.query("not (column == 'p_value' and method == '')")
    for entry in settled.query("verdict == 'explained'").itertuples():
        for row in (row for row in rows if entry.printed in re.split(r"[ ,;]+", row[2])):
            assert is_shown(entry.recomputed, row[3]), (entry, row)


def test_there_are_ten_papers():
    assert len(PAPERS) == 10


@pytest.mark.parametrize("paper", PAPERS)
def test_a_config_is_sound_at_either_size_and_has_all_that_is_printed(paper):
    small, everything = analyses_of(paper), analyses_of(paper, "*.yaml")
    assert section(paper)
    with chdir(HERE / paper):
        assert all(find_files(analysis.data) for analysis in small.values() if analysis.data)
    printed = printed_values(paper) if paper in WITH_VALUES else pd.DataFrame(columns=["analysis", "group"])
    assert set(printed["analysis"]) <= set(everything)
    for name, analysis in everything.items():
        if analysis.kind.name == "study":
            assert analysis.options.samples >= small[name].options.samples
            labels = {cell.label for cell in cells_of(None, analysis.options)[0]}
            groups = printed.loc[printed["analysis"] == name, "group"]
            assert {group.rpartition(" / ")[0] for group in groups} <= labels


@pytest.mark.parametrize("paper", WITH_VALUES)
def test_a_worked_example_is_as_printed_or_as_the_page_says(paper):
    analyses, found = analyses_of(paper), []
    for name, printed in printed_values(paper).query("samples == ''").groupby("analysis"):
        if name in analyses and not SKIPPED.match(name):
            found.append(compared(printed, run(paper, analyses[name], replicates=19)))
    assert_as_printed_or_on_the_page(paper, pd.concat(found))


@needs_field_data
def test_the_guinea_pigs_are_as_printed_or_as_the_page_says():
    analyses, printed = analyses_of("bmoppe", "outside_data.yaml"), printed_values("bmoppe")
    for name, own in printed[printed["analysis"].str.startswith("guinea")].groupby("analysis"):
        results = run("bmoppe", analyses[name], data=FIELD / "guinea_pigs.csv", replicates=19)
        assert_as_printed_or_on_the_page("bmoppe", compared(own, results))


def test_a_simulated_cell_agrees_with_its_own_printed_row_and_not_with_another():
    study = analyses_of("half_normal")["estimates"]
    results = run("half_normal", study, samples=400, grid=study.as_written()["grid"][1:2])
    printed = printed_values("half_normal").query("source == 'Table 2' and quantity == 'width'")
    own, other = (printed[printed["group"] == f"{size}×1 / sigma"] for size in (10, 20))
    assert set(compared(own, results, 400)["verdict"]) == {"agrees"}
    assert set(compared(other.assign(group="10×1 / sigma"), results, 400)["verdict"]) == {"differs"}


def test_the_growth_papers_own_steps_give_its_low_coverage():
    # Its Section 7.1 with 20 failures: a refit's MTBF is taken at the first sample's end, not at its own.
    n, rng = 20, np.random.default_rng(1)
    ages = rng.standard_exponential((100_000, n)).cumsum(axis=1)
    shape = n / np.log(ages[:, -1:] / ages).sum(axis=1)
    # In units in which the fitted process has a rate of 1: it expects n failures by the age n.
    mtbf = ages[:, -1] ** shape / (n * shape * n ** (shape - 1))
    low, high = g(2 * n - 2, 2 * n).ppf([0.025, 0.975])
    at_first_end, at_own_end = 4 * n * n * mtbf, 4 * n * ages[:, -1] / shape
    assert np.mean((low < at_first_end) & (at_first_end < high)) == approx(0.9385, abs=0.004)
    assert np.mean((low < at_own_end) & (at_own_end < high)) == approx(0.95, abs=0.002)


def test_one_command_runs_a_paper_in_its_own_folder(tmp_path):
    papers = copy_checkout(tmp_path) / "examples" / "papers"
    shutil.copytree(HERE / "merged_records", papers / "rates", ignore=lambda _, names: {"reports", "history"})
    shutil.copy(HERE / "reproduce.py", papers)
    command = [sys.executable, "examples/papers/reproduce.py", "rates", "--full", "--cores", "2"]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr
    verdicts = pd.read_csv(papers / "rates" / "reports" / "comparison.csv")["verdict"]
    assert verdicts.value_counts().to_dict() == {"agrees": 10, "explained": 3}
    assert not any((tmp_path / name).exists() for name in ("reports", "history", "results"))
