"""Artefacts, whole-file writes and the history's files."""

import json
from contextlib import suppress
from pathlib import Path

import pandas as pd
import pytest

from wearout import InputError
from wearout.pipeline import artefacts, history
from wearout.pipeline.files import write_whole
from wearout.pipeline.frames import from_parquet, parquet_bytes, read_tables, write_tables
from wearout.pipeline.history import Finding
from wearout.pipeline.inputs import InputFile, identify
from wearout.results import rows

RESULTS = rows(group=["", "007", "NA", "=1"], estimate=[0.1 + 0.2, float("nan"), float("inf"), 5e-324])


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def record(findings, config=None):
    if run := history.next_run(config or {}, {}, findings):
        write_whole(history.run_file(run))
    return run


def test_tables_come_back_from_the_cache_exactly():
    unused_category = pd.DataFrame({"status": pd.Categorical(["b"], ["c", "b", "a"])})
    write_tables(Path("a.zip"), {"results": RESULTS, "records": unused_category})
    for stored, original in zip(read_tables(Path("a.zip")).values(), [RESULTS, unused_category], strict=True):
        pd.testing.assert_frame_equal(stored, original, check_exact=True)


def test_tables_come_back_from_the_history_exactly():
    pd.testing.assert_frame_equal(from_parquet(parquet_bytes(RESULTS)), RESULTS, check_exact=True)


def test_no_truncation_passes_for_intact():
    path = Path("a.zip")
    artefacts.write(path, {"a": 1}, {"b": b"content"})
    whole = path.read_bytes()
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        assert not artefacts.is_intact(path)


def test_no_altered_byte_passes_for_intact_unless_it_is_harmless():
    path = Path("a.zip")
    artefacts.write(path, {"a": 1}, {"b": b"content"})
    whole = path.read_bytes()
    for position in range(len(whole)):
        path.write_bytes(whole[:position] + bytes([whole[position] ^ 0xFF]) + whole[position + 1 :])
        assert not artefacts.is_intact(path) or artefacts.read(path) == ({"a": 1}, {"b": b"content"}), (
            position
        )


def test_no_file_is_replaced_unless_all_can_be():
    Path("first").write_bytes(b"old")
    with suppress(OSError):
        write_whole({Path("first"): b"new", Path("first/is no folder"): b"new"})
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"first": b"old"}


def test_a_job_reads_the_bytes_that_were_planned_though_the_file_has_changed_since():
    Path("a.csv").write_bytes(b"planned")
    file = identify("a.csv")
    history.keep_inputs([file])
    Path("a.csv").write_bytes(b"edited")
    assert history.input_content(file) == b"planned"


def test_a_damaged_input_in_the_history_is_never_used():
    Path("a.csv").write_bytes(b"planned")
    file = identify("a.csv")
    history.keep_inputs([file])
    Path("a.csv").unlink()
    history.input_path(file).write_bytes(history.input_path(file).read_bytes()[:-9])
    with pytest.raises(InputError, match="damaged"):
        history.input_content(file)


def test_a_run_is_recorded_only_if_it_has_something_new():
    ok, other, failed = Finding("ok", "one"), Finding("ok", "another"), Finding("failed", "no")
    attempts = [
        {"a": failed},
        {"a": ok, "b": ok},
        {"a": ok, "b": ok},
        {"a": ok, "b": failed},
        {"a": other, "b": failed},
    ]
    assert [bool(record(findings)) for findings in attempts] == [False, True, False, False, True]
    assert [run.analyses for run in history.runs()] == [attempts[1], attempts[4]]


def test_a_history_from_a_later_release_is_not_guessed_at():
    (path,) = history.run_file(record({"a": Finding("ok", "")}))
    path.write_text(json.dumps({"format": 2}))
    with pytest.raises(InputError, match="format 2, from a later release"):
        history.runs()


def test_entries_that_a_later_release_adds_to_a_run_are_ignored():
    run = record({"a": Finding("ok", "", inputs=(InputFile("a.csv", "00"),))})
    (path,) = history.run_file(run)
    stored = json.loads(path.read_bytes())
    for entries in (stored, stored["analyses"]["a"], stored["analyses"]["a"]["inputs"][0]):
        entries["added later"] = 1
    path.write_text(json.dumps(stored))
    assert history.runs() == [run]


def test_a_renumbered_run_is_never_written_over():
    (path,) = history.run_file(record({"a": Finding("ok", "one")}))
    path.rename(path.with_name("0002.json"))
    with pytest.raises(InputError, match=r"0002\.json: it holds run 1"):
        record({"a": Finding("ok", "another")})
