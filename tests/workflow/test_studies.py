import io

import pandas as pd

import wearout
from tests.workflow.harness import once_each
from wearout.report.spreadsheet import csv_bytes

STUDY = {"of": "rate", "truth": {"mtbf": 100}, "samples": 150, "samples_per_job": 100, "grid": [{"n": 5}]}


def test_a_study_computes_only_new_blocks_and_equals_one_made_in_one_piece(new_project):
    new_project.configure(analyses={"plan": {"kind": "study", **STUDY}})
    assert new_project.snakemake().jobs == once_each("plan", "ingest", "study", "study", "report")

    # The first cell's second block grows, and the new cell has two.
    larger = STUDY | {"samples": 200, "grid": [{"n": 9}, {"n": 5}]}
    new_project.set_options("plan", **larger)
    assert new_project.snakemake().jobs == once_each("plan", "ingest", *["study"] * 3, "report")
    whole = wearout.analyse(None, kind="study", **larger | {"samples_per_job": None})
    assert new_project.results("plan") == csv_bytes(whole)


def test_a_study_follows_its_data_and_a_bad_one_stops_no_other(new_project):
    fans = {"kind": "study", "data": "data/genfan.csv", "of": {"intervals": "wald"}, "samples": 20}
    new_project.configure(analyses={"fans": fans, "bad": {"kind": "study", "truth": {"shape": 2}, "n": 5}})
    new_project.snakemake(succeeds=False)
    summary = new_project.summary()
    assert "weibull takes shape and scale" in summary["bad"]["message"]
    assert summary["fans"]["status"] == "ok" and summary["fans"]["data_version"]
    results = pd.read_csv(io.BytesIO(new_project.results("fans"))).set_index(["group", "quantity"])
    # Meeker and Escobar's fit of the fans.
    assert round(results.loc[("shape", "true_value"), "estimate"], 2) == 1.06


def test_waiting_jobs_are_reviewed_only_when_one_has_ended(new_project):
    # By Snakemake's default, each job that has ended adds a review every second.
    new_project.configure(analyses={"plan": {"kind": "study", **STUDY, "samples": 600}})
    output = new_project.snakemake("--verbose").terminal
    assert 0 < output.count("Resources before job selection") <= output.count("Finished jobid")
