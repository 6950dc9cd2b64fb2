import pytest

from tests.data.files import column, content, notes, read, warnings
from wearout import InputError


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("TIME ", None),
        ("Hours", "hours"),
        ("Distance (km)", "km"),
        ("Cycles to failure", "cycles"),
        ("time_h", "hours"),
        ("OperatingHours", "hours"),
        ("Time to failure [hrs]", "hours"),
        ("Age in days", "days"),
        ("Life (million revolutions)", "million revolutions"),
        ("Cycles (x1000)", "cycles (x1000)"),
        ("Time to F or S", None),
    ],
)
def test_time_headers_are_known_and_give_their_unit(header, unit):
    dataset = read(f"Year,{header},Qty\n2020,5,3\n")
    assert (column(dataset, "time"), column(dataset, "count"), dataset.reading.unit) == ([5], [3], unit)


def test_columns_overrules_a_header_that_speaks_for_itself():
    assert column(read("time,Laufzeit\n12:30,5\n", columns={"time": "laufzeit"}), "time") == [5]


def test_monthly_files_may_differ_in_order_and_spelling():
    dataset = read("Run,State\n5,F\n", "status,Hours\nS,7\n", columns={"time": "Run"})
    assert content(dataset).equals(content(read("time,status\n5,F\n7,S\n")))


def test_unused_columns_are_listed():
    assert 'Columns not used: "temp"' in notes(read("time,temp\n5,150\n"))


@pytest.mark.parametrize(("header", "role"), [("Number of pumps", "count"), ("Start age", "entry")])
def test_an_unused_column_that_looks_as_if_it_matters_is_warned_of(header, role):
    assert f'`columns: {{{role}: "{header}"}}`' in warnings(read(f"time,{header}\n5,3\n"))


def test_a_column_of_mixed_units_is_warned_of():
    assert "several units" in warnings(read("time,unit\n5,hours\n7,days\n"))


def test_a_status_column_that_one_file_lacks_is_warned_of():
    assert "b.csv: There is no status column" in warnings(read("time,status\n5,S\n", "time\n7\n"))


@pytest.mark.parametrize(
    ("files", "options", "message"),
    [
        (["Hours,Cycles\n5,6\n"], {}, '"Hours" and "Cycles" could each be time'),
        (["time,time\n5,6\n"], {}, "Rename"),
        (["x,y\n5,6\n"], {}, "no column is recognised as time"),
        (["5,1\n6,0\n"], {}, "no column is recognised as time"),
        (["Hours\n5\n"], {"columns": {"time": "Huors"}}, 'Did you mean "Hours"'),
        (["Hours\n5\n"], {"columns": {"tiem": "Hours"}}, 'Did you mean "time"'),
        (["Hours,x\n5,F\n", "Hours\n7\n"], {"columns": {"status": "x"}}, 'b.csv: has no column "x"'),
        (["Hours\n5\n", "Days\n7\n"], {}, "a.csv is in hours and b.csv is in days"),
        (["Hours,Entry (days)\n5,1\n"], {}, "different units"),
        (["n,time\n1,5\n2,6\n3,7\n"], {}, "just number the rows"),
    ],
)
def test_doubtful_headers_are_refused(files, options, message):
    with pytest.raises(InputError, match=message):
        read(*files, **options)
