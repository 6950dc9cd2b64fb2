from pathlib import Path

import pytest

from wearout.cli import main


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def check(files, *arguments):
        for name, text in files.items():
            Path(name).write_text(text)
        try:
            status = main(["check", *arguments])
        except SystemExit as stop:
            status = stop.code
        assert {path.name for path in Path().iterdir()} == set(files)
        return status, capsys.readouterr().out

    return check


def test_a_sound_file_is_described(check):
    status, said = check({"a.csv": "Fans\nHours;State;Qty\n5,5;F;1\n7;S;9\n"}, "a.csv")
    assert status == 0
    for words in ("semicolon", 'time from "Hours"', "row 1: above", "1 failed and 9 suspended", "0 problems"):
        assert words in said


def test_every_problem_of_every_file_and_analysis_is_told_at_once(check):
    status, said = check(
        {
            "config.yaml": "analyses:\n"
            "  fans: {kind: life, data: [a.csv, b.csv, gone.csv, c.csv]}\n"
            "  typo: {kind: life, data: a.csv, b_life: 10}\n"
            "  units: {kind: life, data: d.csv, unit: km}\n",
            "a.csv": "time,status,count\n12oo,F,1\n-5,F,1\n7,maybe,1\n8,S,1.5\n9,F,1,extra\n0,F,1\n10,F,1\n",
            "b.csv": "x,y\n1,2\n",
            "c.csv": "time,status\n,F\n3,S\n",
            "d.csv": "Hours\n5\n",
        }
    )
    assert status == 1
    places = [*(f"a.csv, row {row}" for row in range(2, 8)), "b.csv: no column", "c.csv, row 2", "gone.csv"]
    for words in (*places, "config.yaml, analyses.typo", "d.csv: its headers"):
        assert f"Problem: {words}" in said
    assert "11 problems" in said


def test_a_file_with_no_sound_row_has_only_its_own_problems(check):
    assert check({"a.csv": "time,status\nx,F\n"}, "a.csv")[1].endswith("1 problem and 0 warnings.\n")


def test_a_fault_in_the_install_base_is_told_too(check):
    files = {
        "config.yaml": "analyses: {fans: {kind: life, data: a.csv, population: b.csv}}",
        "a.csv": "id,time\nA,5\nB,x\n",
        "b.csv": "id,time\nA,9\nB,9\nC,-1\n",
    }
    said = check(files)[1]
    assert "Problem: a.csv, row 3" in said
    assert "Problem: b.csv, row 4" in said
