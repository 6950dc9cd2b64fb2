"""Cells and headers that people type without a thought for programs. The data is invented."""

from datetime import timedelta

import pandas as pd
import pytest

from tests.data.files import column, content, read, source, warnings, workbook
from wearout import InputError
from wearout.data import covariate_records, population, series_records
from wearout.data.covariate_options import CovariateOptions
from wearout.data.options import PopulationOptions

LIVES = [(450, "failed"), (1150.5, "suspended")]


def lives(dataset):
    return list(zip(column(dataset, "time"), column(dataset, "status"), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "Hours,Still running\n450,no\n1150.5,yes\n",
        "Hours,Run-out\n450,\n1150.5,x\n",
        "Hours,Failed\n450,x\n1150.5,\n",
        "Hours,Not failed\n450,0\n1150.5,1\n",
        "Hours,Defective\n450,1\n1150.5,0\n",
        "Time,State\n450 h,F\n1150.5 h,S\n",
        "Hours,State\n450:00,F\n1150:30:00,S\n",
        "Hours,State\n-----,-----\n450,F\n1150.5,S\n",
        "Unit,Hours at failure,Current hours\n1,450,\n2,,1150.5\n",
        workbook(log=[["Hours", "State"], [timedelta(hours=450), "F"], [timedelta(hours=1150.5), "S"]]),
    ],
    ids=range(10),
)
def test_each_spelling_gives_the_same_lives(text):
    dataset = read(text)
    assert (lives(dataset), dataset.reading.unit, warnings(dataset)) == (LIVES, "hours", "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Hours,Replaced\n450,Y\n1150,N\n", "may say which rows are failures"),
        ("Hours,Reason\n450,Leak\n1150,Preventive\n", "may say which rows are failures"),
        ("Hours,Comment\n450,\n1150,Did not fail\n", "may say which rows are failures"),
        ("Hours,Result\n450,F\n1150,P\n", "may say which rows are failures"),
        ("Hours,Ausfall\n450,ja\n1150,nein\n", "may say which rows are failures"),
        ("Hours,\n450,\n1150,+\n", "may say which rows are failures"),
        ("Hours,Status\n450,x\n1150,\n", "not a known status"),
        ("Time\n14:30:00\n15:10:00\n", "not a number"),
        ("Time\n450 h\n12 d\n", "not a number"),
        ("Cycles\n450k\n900k\n", "not a number"),
        ("Days\n450 h\n900 h\n", "not in the unit of the header"),
    ],
)
def test_what_could_mean_two_things_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("file", "doubt"),
    [
        (source("Hours,Note\n5,leak\n9,was still running when the rig moved\n"), "may say which rows"),
        (source("Hours\n5\n9\n", "data/suspensions.csv"), "speaks of survivors"),
        (source(workbook(Failures=[["Hours"], [5]], Suspensions=[["Meter"], [9]])), "was not read"),
        (source("Hours at install,Hours at removal\n5,9\n"), "was not used"),
    ],
)
def test_signs_of_a_misreading_are_warned_of(file, doubt):
    assert doubt in warnings(population.read([file], PopulationOptions()))


@pytest.mark.parametrize("header", ["# of units", "Pieces"])
def test_counts_under_everyday_headers(header):
    assert column(read(f"Hours,{header}\n5,1\n6,2\n7,3\n"), "count") == [1, 2, 3]


@pytest.mark.parametrize("headers", ["INSTALL_DT,FAIL_DT", "Installed,Failed"])
@pytest.mark.parametrize("nothing", ["9999-12-31", "1900-01-01", "0000-00-00", "running"])
def test_a_placeholder_is_no_failure_date(headers, nothing):
    dataset = read(f"{headers}\n2024-01-01,2024-01-11\n2024-01-01,{nothing}\n", as_of="2024-01-31")
    assert lives(dataset) == [(10, "failed"), (30, "suspended")]


def test_a_removal_without_a_failure_is_a_suspension():
    rows = "2024-01-01,2024-01-11,2024-01-12\n2024-01-01,,2024-01-21\n2024-01-01,,\n"
    dataset = read("Installed,Failure date,Removal date\n" + rows, as_of="2024-01-31")
    assert lives(dataset) == [(10, "failed"), (20, "suspended"), (30, "suspended")]


@pytest.mark.parametrize("entry", [{"survivors": 9, "age": 80}, {"size": 10, "time": 80}])
def test_population_in_other_words(entry):
    dataset = population.read([source("Hours\n5\n")], PopulationOptions(population=entry))
    assert (column(dataset, "time"), column(dataset, "count")) == ([5, 80], [1, 9])


def test_a_covariate_with_its_unit_is_a_number():
    files = [source("Hours,Temp\n50,80 °C\n9,120 °C\n")]
    assert column(covariate_records.read(files, CovariateOptions(linear="Temp")), "x:Temp") == [80, 120]
    with pytest.raises(InputError, match="Celsius"):
        covariate_records.read(
            [source("Hours,Temp\n50,80°F\n9,120°F\n")], CovariateOptions(transform={"Temp": "arrhenius"})
        )


def test_pandas_periods_in_parquet_are_their_months():
    saved = pd.DataFrame({"period": pd.period_range("2023-11", periods=3, freq="M"), "value": [5, 7, 6]})
    expected = read("period,value\n2023-11,5\n2023-12,7\n2024-01,6\n", reader=series_records)
    pd.testing.assert_frame_equal(content(read(saved.to_parquet(), reader=series_records)), content(expected))
