from pathlib import Path

import pandas as pd
import pytest

import wearout
from tests.data.files import notes, source, warnings
from wearout import InputError
from wearout.analyses.validation import checked
from wearout.data import population
from wearout.data.options import PopulationOptions
from wearout.pipeline import history
from wearout.pipeline.config import checked_config
from wearout.pipeline.ingest import read_inputs
from wearout.pipeline.plan import plan_for

CLAIMS = "Serial,Hours\nA1,50\nA3,70\n"
BASE = "Serial,Hours,site\nA1,900,north\nA2,800,north\nA3,700,south\nA4,600,south\n"


def read(data, base=None, **options):
    options = checked(PopulationOptions, {"population": base and "base.csv"} | options, "config.yaml")
    return population.read([source(data)], options, [source(base, "base.csv")] if base else ())


def rows(dataset, *names):
    return dataset.records[[*names, "time", "status"]].to_numpy().tolist()


@pytest.mark.parametrize("survivors", [{"count": 98, "age": 90}, {"total": 100, "age": 90}])
def test_a_count_with_an_age_equals_a_row_of_suspensions(survivors):
    added = read("time\n5\n7\n", population=survivors).records
    written = read("time,status,count\n5,F,1\n7,F,1\n90,S,98\n").records
    pd.testing.assert_frame_equal(*(records.drop(columns=["file", "row"]) for records in (added, written)))


def test_each_group_has_its_own_survivors():
    dataset = read("time,lot\n5,1\n7,2\n", by="lot", population={"group": 1, "total": 4, "age": 9})
    assert rows(dataset, "group", "count")[2:] == [["1", 3, 9, "suspended"]]
    assert 'no survivors for 1 group, such as "2"' in warnings(dataset)


def test_units_of_the_install_base_that_did_not_fail_are_suspended():
    dataset = read(CLAIMS, BASE, by="site")
    assert rows(dataset, "group") == [
        ["north", 50, "failed"],
        ["south", 70, "failed"],
        ["north", 800, "suspended"],
        ["south", 600, "suspended"],
    ]
    assert "base.csv: Left out rows 2 and 4: these units are in the data" in notes(dataset)
    assert warnings(dataset) == ""


def test_where_holds_for_both_files():
    assert rows(read(CLAIMS, BASE, where={"site": "south"})) == [[70, "failed"], [600, "suspended"]]


def test_start_dates_come_from_the_install_base_which_settles_their_order():
    base = "id,Install date\nA,01/02/2024\nB,13/02/2024\nC,01/03/2024\n"
    dataset = read("id,Failure date\nB,2024-02-20\n", base, as_of="2024-03-02")
    assert rows(dataset) == [[7, "failed"], [30, "suspended"], [1, "suspended"]]


def test_an_install_base_without_any_failure_is_all_survivors():
    assert len(read("Serial,Hours\n", BASE).records) == 4


@pytest.mark.parametrize(
    ("data", "base", "doubt"),
    [
        (CLAIMS + "Z9,5\n", BASE, "lacks the ids in row 4"),
        (CLAIMS, BASE.replace("800,north", "800,failed"), "suggests a failure in row 3"),
        ("id,time\nA,5\n", "id,start\nA,2024-01-01\nB,2024-01-01\n", "taken to be in days"),
        (CLAIMS, None, "lists only failures"),
        ("start,end\n2024-01-01,2024-02-01\n", None, "lists only failures"),
    ],
)
def test_doubts_about_survivors_are_told(data, base, doubt):
    assert doubt in warnings(read(data, base, as_of="2024-06-01"))


def test_a_test_to_failure_and_a_stated_lack_of_survivors_raise_no_doubt():
    assert warnings(read("Specimen,Cycles to failure\n1,5\n2,7\n")) == ""
    assert warnings(read(CLAIMS, population=0)) == ""


@pytest.mark.parametrize(
    ("data", "base", "options", "message"),
    [
        ("id,time\n7,5\n", "id,time\n007,9\n", {}, "another spelling"),
        ("time\n5\n", BASE, {}, "a.csv: `population` is joined on id"),
        (CLAIMS, "Serial,x\nA1,5\n", {}, "base.csv: no column is recognised as time"),
        (CLAIMS, "id,start\nA2,2024-01-01\n", {"as_of": "2024-06-01"}, "a.csv is in hours"),
        ("id,end\nA,2024-01-01\n", "id,start\nB,2023-01-01\n", {}, "not in `population`"),
        ("id,time,mode\nA1,5,wear\n", BASE, {"where": {"mode": "wear"}}, 'base.csv: has no column "mode"'),
        (CLAIMS, None, {"population": {"total": 1, "age": 5}}, "below the 2 units"),
        (CLAIMS, None, {"population": 1000}, r"\{count: 950, age: 8000\}"),
        (CLAIMS, None, {"population": {"count": 1, "age": 5}, "by": "Serial"}, "needs a `group`"),
    ],
)
def test_a_population_that_cannot_be_used_is_refused(data, base, options, message):
    with pytest.raises(InputError, match=message):
        read(data, base, **options)


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("claims.csv").write_text(CLAIMS)
    Path("base.csv").write_text(BASE)


@pytest.mark.usefixtures("project")
def test_python_takes_the_install_base_as_a_path_or_a_frame():
    whole = pd.DataFrame({"time": [50, 70, 800, 600], "status": [1, 1, 0, 0]})
    for base in (Path("base.csv"), pd.read_csv("base.csv")):
        assert wearout.fit("claims.csv", population=base).table().equals(wearout.fit(whole).table())


@pytest.mark.usefixtures("project")
def test_the_install_base_is_an_input_that_the_history_keeps():
    analysis = {"kind": "life", "data": "*.csv", "population": "base.csv"}
    config = checked_config({"analyses": {"pumps": analysis}}, "config.yaml")
    (before,) = plan_for(config).tasks
    history.keep_inputs(before.inputs)
    Path("base.csv").write_text(BASE + "A5,10,north\n")
    (after,) = plan_for(config).tasks
    assert before.keys["ingest"] != after.keys["ingest"]
    assert [len(read_inputs(task).records) for task in (before, after)] == [4, 5]
