import pytest

from tests.repairs import ELECTRONICS, growth
from wearout import InputError


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        ("a,5,failure a,30,failure a,20,end", {}, "row 3: a failure after the system's end at 20"),
        ("a,5,failure a,,failure a,20,failure", {}, "row 3: a missing time after a known one"),
        ("a,5,failure a,-8,failure a,20,failure", {}, 'row 3, column "time"'),
        ("a,5,failure", {}, "row 2: too few failures"),
        ("a,50,end", {}, "row 2: too few failures.*kind: rate"),
        ("a,5,failure a,5,failure", {}, "rows 2 and 3: too few failures"),
        ("a,5,failure a,9,failure", {"truncation": "time"}, "row 3: truncation is time"),
        ("a,5,failure a,9,failure b,7,failure", {"ratio": ["a", "b"]}, "row 4: too few failures"),
    ],
)
def test_bad_records_are_refused_by_row(tmp_path, lines, options, message):
    path = tmp_path / "rig.csv"
    path.write_text("\n".join(["system,time,event", *lines.split()]))
    with pytest.raises(InputError, match=f"rig.csv, {message}"):
        growth(path, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ratio": [1, 3]}, 'has no system "3"'),
        ({"ratio": [1, 1]}, "two different systems"),
        ({"requirement": {"ratio": 2}}, "needs two systems"),
        ({"requirement": {"ratio": 2, "mtbf": 5}, "ratio": [1, 2]}, "write either"),
        ({"requirement": {"mtbf": -5}}, "mtbf"),
        ({"times": [float("inf")]}, "times"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        growth(ELECTRONICS, **options)
