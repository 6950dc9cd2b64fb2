import pytest

from tests.data.files import column, notes, read, warnings
from wearout import InputError


@pytest.mark.parametrize(
    ("header", "failed", "suspended"),
    [
        ("status", "F", "S"),
        ("State F or S", "f", "s"),
        ("status", " Failed. ", "RUNNING"),
        ("status", "1", "0"),
        ("status", "1.0", "0.0"),
        ("Failed?", "yes", "no"),
        ("Failed (Y/N)", "Y", "N"),
        ("Failed", "T", "F"),
        ("event", "TRUE", "FALSE"),
        ("Censored", "0", "1"),
        ("Censor", "0", "1"),
        ("isSuspended", "no", "yes"),
        ("Censored", "failed", "censored"),
        ("Status (1 = censored)", "0", "1"),
        ("Status (0=failed)", "0", "1"),
        ("Zustand", "failed", "suspended"),
    ],
)
def test_words_and_headers_decide_the_status(header, failed, suspended):
    assert column(read(f"time,{header}\n5,{failed}\n7,{suspended}\n"), "status") == ["failed", "suspended"]


def test_the_reading_of_a_bare_one_is_noted():
    assert '"1" as failed' in notes(read("time,status\n5,1\n7,0\n"))


@pytest.mark.parametrize("header", ["State", "cens", "Failed/Censored"])
def test_flags_under_a_header_that_does_not_decide_are_asked_about(header):
    with pytest.raises(InputError, match=r"statuses: \{failed: \[1\], suspended: \[0\]\}"):
        read(f"time,{header}\n5,1\n7,0\n")


def test_own_words_overrule_the_usual_ones():
    dataset = read("time,status\n5,0\n7,1\n8,Kaputt\n", statuses={"failed": [0, "kaputt"], "suspended": 1})
    assert column(dataset, "status") == ["failed", "suspended", "failed"]


def test_yes_matches_though_yaml_made_it_true():
    dataset = read("time,State\n5,no\n7,yes\n", statuses={"failed": False, "suspended": True})
    assert column(dataset, "status") == ["failed", "suspended"]


@pytest.mark.parametrize(
    ("cells", "options"),
    [("12", {}), (["F", ""], {}), ("FX", {}), ("SC", {}), ("01", {"statuses": {"failed": 0}})],
)
def test_an_unknown_status_is_refused(cells, options):
    with pytest.raises(InputError, match=r'row 3, column "status".*`statuses'):
        read(f"time,status\n5,{cells[0]}\n7,{cells[1]}\n", **options)


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [
        ("Remarks", "bearing", "still running"),
        ("Failure mode", "wear", ""),
        ("Failure date", "2020-01-01", ""),
        ("Suspension time", "9", ""),
        ("Pump status", "up", "down"),
        ("delta", "1", "0"),
        ("failures", "3", "2"),
    ],
)
def test_an_unused_column_that_may_be_the_status_is_refused(header, one, other):
    with pytest.raises(InputError, match="may say which rows are failures"):
        read(f"time,{header}\n5,{one}\n7,{other}\n")


def test_an_unused_column_of_flags_is_warned_of():
    assert '"Bruch"' in warnings(read("time,Bruch\n5,1\n7,0\n"))


def test_null_says_that_there_is_no_status():
    assert column(read("time,State\n5,TX\n7,OH\n", columns={"status": None}), "status") == ["failed"] * 2


def test_filtering_on_a_column_does_not_hide_that_it_is_the_status():
    dataset = read("time,x\n5,F\n7,S\n8,?\n", where={"x": ["F", "S"]})
    assert column(dataset, "status") == ["failed", "suspended"]


def test_a_column_of_survivors_beside_the_status_is_warned_of():
    assert '"Survivors" was not used' in warnings(read("time,Failed,Survivors\n5,1,4\n7,0,9\n"))
