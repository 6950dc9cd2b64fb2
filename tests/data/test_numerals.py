import pytest

from tests.data.files import column, read, warnings, workbook
from wearout import InputError


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("time;status\n12,5;F\n1.234,5;F\n", [12.5, 1234.5]),
        ("time;status\n1\xa0234,5;F\n", [1234.5]),
        ("time;status\n1,234;F\n", [1.234]),
        ("time;status\n1.234;F\n2.5;F\n", [1.234, 2.5]),
        ("time;status\n1'234.5;F\n", [1234.5]),
        ('time,status\n"1,234",F\n950,F\n', [1234, 950]),
        ('time,status\n"12,5",F\n', [12.5]),
        ("time,status\n1.234,F\n950,F\n", [1.234, 950]),
        ('time\n"1,234"\n950\n', [1234, 950]),
        ("time\n12,5\n7\n", [12.5, 7]),
        ("time\n１２\n1.5E+03\n", [12, 1500]),
        (workbook(a=[["time"], [1.234], ["12,5"]]), [1.234, 12.5]),
    ],
)
def test_the_file_settles_its_decimal_mark(text, times):
    assert column(read(text), "time") == times


@pytest.mark.parametrize(
    "text",
    [
        "time;status\n950;F\n1.150;F\n",
        "time\tstatus\n950\tF\n1,150\tF\n",
        "time\n950\n1.150\n",
        "time;status\n" + "950;F\n" * 200 + "1.150;F\n",
        workbook(a=[["time"], [950], ["1.150"]]),
    ],
    ids=["semicolons", "tabs", "one column", "far down", "workbook"],
)
def test_thousands_or_decimals_is_asked(text):
    with pytest.raises(InputError, match="`decimal: point` or `decimal: comma`"):
        read(text)


@pytest.mark.parametrize(("mark", "time"), [("point", 1.15), ("comma", 1150)])
def test_the_decimal_option_settles_it(mark, time):
    assert column(read("time;status\n950;F\n1.150;F\n", decimal=mark), "time") == [950, time]


@pytest.mark.parametrize("cell", ["12oo", "1,5", "1.2.3", "12 34", "10²", "#DIV/0!", "{cell}"])
def test_text_is_refused_where_a_number_belongs(cell):
    with pytest.raises(InputError, match=r'a\.csv, row 4, column "Hours": ".*" is not a number'):
        read(f"Hours;status\n1.5;F\n2.5;F\n{cell};F\n")


def test_a_mark_that_rests_on_custom_is_warned_of_and_yields_to_another_file():
    assert "`decimal: point`" in warnings(read("time;g\n1,865;a\n"))
    with pytest.raises(InputError, match=r"b\.csv has a decimal point"):
        read("time;g\n1,865;a\n", "time;g\n2.5;a\n")
