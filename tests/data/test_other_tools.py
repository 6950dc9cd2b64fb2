"""The layouts of Minitab, Weibull++ and JMP, marked times, and failures and suspensions side by side."""

import pytest

from tests.data.files import column, content, notes, read, source, warnings, workbook
from wearout import InputError
from wearout.data import lifetime_records, repair_records

CENSORED = "time,status\n50,F\n1200,S\n70,F\n"
COUNTED = "time,status,count\n50,F,2\n70,F,1\n70,S,5\n90,S,3\n"
INSPECTED = "time,status,count,time_end\n0,interval,2,30\n30,interval,3,60\n45,F,1,\n60,S,9,\n"


@pytest.mark.parametrize(
    ("clean", "saved"),
    [
        (CENSORED, "Hours\n50\n1200+\n70\n"),
        (CENSORED, "50\n>1200\n70\n"),
        (CENSORED, "Hours;Site\n50,0;a\n> 1.200,0;a\n70;b\n"),
        (CENSORED, "Hours,State\n50,F\n1200 +,S\n70,F\n"),
        (CENSORED, workbook(a=[["Hours"], [50], ["1200+"], [70]])),
        (CENSORED, "Time,Censor\n50,0\n1200,1\n70,0\n"),
        (CENSORED, "Time,Censor\n50,F\n1200,C\n70,F\n"),
        (CENSORED, "Failures,Suspensions\n50,1200\n70,\n"),
        (CENSORED, "Failure times (h),Survivor times (h)\n50,1200\n70\n"),
        (CENSORED, "Pump,Failed (hours),Suspended (hours)\nA,50,\nB,,1200\nC,70,\n"),
        (CENSORED, "Hours,Failed,Censored\n50,1,0\n1200,0,1\n70,1,0\n"),
        (COUNTED, "Hours,Failures,Suspensions\n50,2,\n70,1,5\n90,0,3\n"),
        (COUNTED, "Qty,Failure time,Suspension time\n2,50,\n1,70,\n5,,70\n3,,90\n"),
        (COUNTED, "Number in State,State F or S,State End Time (hr)\n2,F,50\n1,F,70\n5,S,70\n3,S,90\n"),
        (COUNTED, "Number in state,State,End time\n2,F,50\n1,F,70\n5,S,70\n3,S,90\n"),
        (COUNTED, "Start,End,Frequency\n50,50,2\n70,70,1\n70,*,5\n90,*,3\n"),
        (INSPECTED, "Start,End,Freq\n0,30,2\n30,60,3\n45,45,1\n60,,9\n"),
        (INSPECTED, "Start time,End time,Count\n0,30,2\n30,60,3\n45,45,1\n60,*,9\n"),
        (INSPECTED, "time,time_end,count\n0,30,2\n30,60,3\n45,45,1\n60,*,9\n"),
        (INSPECTED, "From,To,Failures,Suspensions\n0,30,2,0\n30,60,3,9\n45,45,1,0\n"),
        (
            INSPECTED,
            "Number in State,Last Inspected,State F or S,State End Time,Subset ID\n"
            "2,0,F,30,\n3,30,F,60,\n1,45,F,45,\n9,60,S,60,\n",
        ),
        ("time,status\n30000,left\n40000,S\n", "Start,End\n*,30000\n40000,*\n"),
        ("time,status\n30,left\n40,F\n", "time\n<30\n40\n"),
    ],
)
def test_a_layout_gives_the_records_of_the_clean_file(clean, saved):
    def ordered(dataset):
        return content(dataset).sort_values(["time", "status"], ignore_index=True)

    dataset = read(saved)
    assert ordered(dataset).equals(ordered(read(clean)))
    assert warnings(dataset) == ""
    assert lifetime_records.recognises(source(saved))


def test_records_keep_the_row_and_the_unit_of_their_column():
    dataset = read("Failures (km),Suspensions (km)\n5,6\n,8\n")
    assert (column(dataset, "row"), dataset.reading.unit) == ([2, 2, 3], "km")


def test_a_row_with_only_suspensions_is_not_said_to_be_left_out():
    assert "Left out row 3: a count of 0" in notes(read("time,Failures,Suspensions\n5,0,2\n6,0,0\n"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,status\n5+,F\n", "contradicts"),
        ("Week,Failures,Suspensions\n1,2,3\n2,4,5\n", "several ways"),
        ("Failures,Censored\n50,0\n70,1\n", "several ways"),
        ("Failures (h),Suspensions (km)\n5,6\n", "different units"),
        ("time,Failed,Censored\n5,yes,no\n", r"`columns: \{status"),
        ("Start,End,Freq\n*,*,2\n", "neither a start nor an end"),
        ("Start,End,Freq\n9,5,2\n", "before the interval's start"),
        ("Start,End,Qty\n2015,2020,3\n", "not a date"),
        ("Start time,End time\n100,250\n", "time_end"),
        ("Last Inspected,State,State End Time\n9,F,5\n", "after the row's end time"),
    ],
)
def test_a_doubtful_layout_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_cures_for_two_doubtful_columns_work():
    text = "Week,Failures,Suspensions\n1,2,3\n"
    assert column(read(text, columns={"time": "Week"}), "count") == [2, 3]
    assert column(read(text, columns={"time": "Failures", "suspension_time": "Suspensions"}), "time") == [
        2,
        3,
    ]


def test_serial_dates_beside_a_count_stay_dates():
    assert column(read("Start,End,Qty\n45322,45352,3\n"), "time") == [30]


def test_a_marked_time_ends_a_systems_observation():
    assert column(read("time\n5\n9+\n", reader=repair_records), "event") == ["failure", "end"]
