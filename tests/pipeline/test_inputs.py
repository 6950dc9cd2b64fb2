from pathlib import Path

import pytest

from wearout import InputError
from wearout.pipeline.inputs import find_files


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("data/old.csv").mkdir(parents=True)
    for name in ("b.csv", "a.csv", "~$a.csv", "fans [2024].txt"):
        Path("data", name).touch()


def test_a_pattern_finds_files_in_order_but_not_folders_or_excels_locks():
    assert find_files(["data/*.csv"]) == ["data/a.csv", "data/b.csv"]


def test_a_file_named_twice_counts_once():
    assert find_files(["data/b.csv", "./data/../data/*.csv"]) == ["data/b.csv", "data/../data/a.csv"]


@pytest.mark.parametrize("name", ["data/fans [2024].txt", "data\\a.csv"])
def test_brackets_and_backslashes_can_be_part_of_a_path(name):
    assert find_files([name]) == [name.replace("\\", "/")]


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("data/*.tsv", "data/*.tsv: no file matches."),
        ("data", 'data: this is a folder. Name its files, as in "data/*.csv".'),
        ("data/a.cvs", 'data/a.cvs: there is no such file. Did you mean "data/a.csv"?'),
    ],
)
def test_each_entry_must_match_something(pattern, message):
    with pytest.raises(InputError) as refusal:
        find_files(["data/b.csv", pattern])
    assert str(refusal.value).startswith(message)


def test_numbered_files_come_in_the_order_of_their_numbers():
    for number in (10, 2):
        Path(f"export {number}.csv").touch()
    assert find_files(["export*"]) == ["export 2.csv", "export 10.csv"]
