from pathlib import Path

import pandas as pd

from wearout.pipeline.config import checked_analysis
from wearout.pipeline.in_process import outcome_of
from wearout.pipeline.shards import split
from wearout.runner.publishing import publish
from wearout.runner.reporting import report_on


def test_no_group_label_reaches_a_path_or_a_command(tmp_path, monkeypatch):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")
    labels = ["../../up", "$(touch x); `touch y`", "a\\b:c"]
    frame = pd.DataFrame({"time": [5, 7, 9] * 3, "site": sorted(labels * 3)})
    analysis = checked_analysis("fans", {"kind": "life", "data": "a.csv", "by": "site"}, "config.yaml")
    dataset = analysis.kind.read(frame, analysis.options)
    # A shard's name is all that a job's command line learns of its groups.
    assert all(shard.name.isalnum() for shard in split(dataset, 1))
    publish("Fans", [report_on(outcome_of("fans", analysis.kind, analysis.options, dataset))])
    written = {file.parent for file in tmp_path.rglob("*") if file.is_file()}
    assert written == {Path("reports").resolve(), Path("reports/fans").resolve()}
    assert set(labels) <= set(pd.read_csv("reports/fans/results.csv")["group"])
