import pytest

from tests.analyses.rate.totals import analysed, row, totals, warning_codes
from wearout import InputError

UNUSABLE = [
    (totals([3, 0], [10, 20]), {"stopped": "failure"}, r"row 3\b.*cannot have ended at a failure"),
    (totals([0], [0]), {}, r"row 2\b.*no exposure"),
    (totals([1, 2], [5, 10]), {"shape": "estimate"}, r"rows 2 and 3\b.*two or more records that differ"),
]


@pytest.mark.parametrize(("data", "options", "message"), UNUSABLE)
def test_unusable_records_are_refused_by_row(data, options, message):
    with pytest.raises(InputError, match=message):
        analysed(data, **options)


@pytest.mark.parametrize(("data", "options", "message"), UNUSABLE)
def test_in_a_fleet_they_leave_a_reason_and_no_verdict(data, options, message):
    results = analysed(data.assign(part="a"), by="part", rate=1, requirement={"mtbf": 1}, **options)
    assert message.partition(".*")[2] in row(results, "mtbf", "a").note
    assert row(results, "requirement", "a").note == "undecided"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shape": 2, "stopped": "time"}, "stopped: failure"),
        ({"shape": "guess"}, "shape: .*a number above 0, or the word estimate"),
        ({"shape": 0}, "shape: .*a number above 0"),
        ({"rate": -1}, "rate: .*greater than 0"),
        ({"requirement": {"mttf": 5}}, 'Did you mean "mtbf"'),
    ],
)
def test_impossible_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        analysed(totals([3], [10]), **options)


def test_a_stopping_rule_that_only_the_shape_implies_is_warned_of():
    assert warning_codes(analysed(totals([3], [10]), shape=2)) == ["stopping_inferred"]
