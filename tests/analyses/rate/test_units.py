import math

import pandas as pd
import pytest
from pytest import approx

from tests.analyses.rate.totals import analysed, row
from wearout.analyses.rate.units import conversion


@pytest.mark.parametrize(
    ("option", "header", "hours"),
    [
        (None, "hours", 1),
        (None, "days", 24),
        ("days", "hours", 24),
        ("drive-days", "days", 24),
        ("yr", "", 8760),
    ],
)
def test_lengths_of_time(option, header, hours):
    assert conversion(option, header).hours == hours


@pytest.mark.parametrize(
    ("option", "header"),
    [
        *((None, header) for header in ("", "km", "hours (1000s)", "million hours")),
        *((option, "hours") for option in ("cycles", "thousand hours", "1e6 h", "working days", "ms")),
        ("hours", "days"),
        ("hours", "million hours"),
    ],
)
def test_any_other_unit_gives_a_reason_instead(option, header):
    found = conversion(option, header)
    assert math.isnan(found.hours) and found.note.startswith("No estimate")


@pytest.mark.parametrize(("header", "exposure"), [("Hours", 876_000), ("Drive days", 36_500), ("Years", 100)])
def test_two_failures_in_a_hundred_years_in_any_unit(header, exposure):
    results = analysed(pd.DataFrame({"failures": [2], header: [exposure]}))
    assert [row(results, name).estimate for name in ("annualised_rate", "fit")] == approx(
        [0.02, 2e9 / 876_000]
    )
