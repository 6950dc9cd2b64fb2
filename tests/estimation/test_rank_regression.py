import numpy as np
import pandas as pd
from pytest import approx
from scipy import stats

import wearout
from tests.samples import batch, row
from wearout.estimation.rank_regression import median_ranks

RECORDS = pd.DataFrame(
    {
        "time": [10.0, 30, 45, 49, 82, 90, 96, 100],
        "status": ["suspended", "failed", "suspended", "failed", "failed", "failed", "failed", "suspended"],
    }
)


def johnson_ranks(records):
    """The recursion as it is worked by hand."""
    units, rank, ranks = len(records), 0, []
    for place, status in enumerate(records.status):
        if status == "failed":
            rank += (units + 1 - rank) / (units - place + 1)
            ranks.append(rank)
    return (np.array(ranks) - 0.3) / (units + 0.4)


def test_median_ranks_follow_johnsons_recursion():
    assert median_ranks(batch(RECORDS))[1] == approx(johnson_ranks(RECORDS))


def test_tied_failures_take_successive_ranks():
    tied = RECORDS.assign(time=[10.0, 30, 30, 49, 49, 49, 96, 96])
    assert median_ranks(batch(tied))[1] == approx(johnson_ranks(tied))


def test_the_weibull_line_regresses_age_on_rank():
    ages = RECORDS.time[RECORDS.status == "failed"]
    line = stats.linregress(np.log(-np.log1p(-johnson_ranks(RECORDS))), np.log(ages))
    results = wearout.analyse(RECORDS, families="weibull", estimators="rank_regression", goodness_tests=False)
    found = [
        row(results, name, estimator="rank_regression").estimate for name in ("shape", "scale", "r_squared")
    ]
    assert found == approx([1 / line.slope, np.exp(line.intercept), line.rvalue**2])


def test_inspections_have_no_ranks():
    records = RECORDS.replace({"status": {"suspended": "left"}})
    results = wearout.analyse(records, families="weibull", estimators="rank_regression")
    shape = row(results, "shape", estimator="rank_regression")
    assert np.isnan(shape.estimate) and "ranks need exact" in shape.note
