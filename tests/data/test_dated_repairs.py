from functools import partial

import pytest

from tests.data.files import read, source, warnings
from wearout import InputError
from wearout.data import repair_records

repairs = partial(read, reader=repair_records)

# Invented.
HEADERS = "System,In service,Failure date\n"
JANUARY = "A,2024-01-01,2024-01-11\nB,2024-01-21,\n"
FEBRUARY = "A,2024-01-01,2024-02-10\nB,2024-01-21,\n"
EVENTS = "System,Date,Event\nA,1/1/2024,start\nA,11/1/2024,F\nA,10/2/2024,F\nB,21/1/2024,start\n"


def histories(dataset):
    return sorted(dataset.records[["system", "time", "event"]].itertuples(index=False, name=None))


@pytest.mark.parametrize(
    "files",
    [
        [HEADERS + JANUARY + FEBRUARY],
        [HEADERS + JANUARY, HEADERS + FEBRUARY],
        [HEADERS + JANUARY, HEADERS + JANUARY + FEBRUARY],
        [HEADERS + JANUARY + "A,,2024-02-10\n"],
        [EVENTS],
        [EVENTS + "A,1/3/2024,end\n"],
    ],
)
def test_dates_give_ages_in_days_and_an_end_at_as_of(files):
    dataset = repairs(*files, as_of="2024-03-01")
    expected = [("A", 10, "failure"), ("A", 40, "failure"), ("A", 60, "end"), ("B", 40, "end")]
    assert histories(dataset) == expected
    assert list(dataset.records) == ["group", "system", "time", "event", "file", "row"]
    assert (dataset.reading.unit, warnings(dataset)) == ("days", "")


def test_without_as_of_the_last_failure_ends_the_record():
    dataset = repairs(HEADERS + "A,2024-01-01,2024-01-11\n")
    assert histories(dataset) == [("A", 10, "failure")]
    assert "as_of" in warnings(dataset)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("System,Date\nA,2024-01-11\n", "entered service"),
        (HEADERS + "A,2024-01-01,2024-01-11\nA,2024-01-11,2024-01-20\n", "second start"),
        (HEADERS + "A,2024-01-01,2023-01-11\n", "not after the system's start"),
        (HEADERS + "A,2024-01-01,2025-01-11\n", "after `as_of`"),
        (EVENTS + "A,,F\n", "a failure needs a date"),
    ],
)
def test_dates_that_give_no_age_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        repairs(text, as_of="2024-03-01")


def test_times_between_failures_do_not_pass_for_ages():
    with pytest.raises(InputError, match="running sum"):
        repairs("TBF,Event\n30,F\n12,F\n", columns={"time": "TBF"})


def test_dates_are_repairs_only_if_a_system_has_several():
    assert repair_records.recognises(source(HEADERS + JANUARY + FEBRUARY))
    assert not repair_records.recognises(source(HEADERS + JANUARY))
