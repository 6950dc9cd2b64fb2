import pytest

from tests.data.files import source, workbook
from wearout.data import lifetime_records, repair_records, total_records


@pytest.mark.parametrize(
    ("data", "readers"),
    [
        ("time,status\n5,failed\n", [lifetime_records]),
        ("time,event\n5,1\n6,0\n", [lifetime_records]),
        ("Hours;Failed\n5;1\n6;0\n", [lifetime_records]),
        ("system,time,status\nA,5,F\n", [lifetime_records]),
        ("start,end\n2020-01-01,2021-01-01\n", [lifetime_records]),
        ("strength\n5\n", [lifetime_records]),
        ("system,time\nA,5\n", [repair_records]),
        ("time,event\n5,failure\n9,end\n", [repair_records]),
        (
            workbook(Notes=[["Read me"]], Log=[["System", "Hours", "Event"], [1, 5, "failure"]]),
            [repair_records],
        ),
        ("failures,hours\n1,50\n", [total_records]),
        ("period,value\n1,5\n", []),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01", []),
    ],
)
def test_a_file_has_at_most_one_shape(data, readers):
    found = [r for r in (lifetime_records, repair_records, total_records) if r.recognises(source(data))]
    assert found == readers
