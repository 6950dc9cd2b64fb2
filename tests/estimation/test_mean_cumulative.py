import numpy as np
import pandas as pd
from pytest import approx
from scipy import stats

from tests.repairs import FIRST, LOST, VALVE_SEATS, histories, joined, system
from wearout.estimation.nonparametric.mean_cumulative import mean_cumulative


def test_robust_variance_is_lawless_and_nadeaus_double_sum():
    records = pd.read_csv(VALVE_SEATS)
    ends = records[records["event"] == "end"].set_index("system")["time"]
    failures = records[records["event"] == "failure"]
    counts = pd.crosstab(failures["system"], failures["time"]).reindex(ends.index, fill_value=0)
    watched = ends.to_numpy()[:, None] >= counts.columns.to_numpy()
    step = counts.sum().to_numpy() / watched.sum(axis=0)
    parts = (watched * (counts.to_numpy() - step) / watched.sum(axis=0)).cumsum(axis=1)

    found = mean_cumulative(histories(records), 0.025)
    assert found.method == "robust"
    assert found.mean == approx(step.cumsum())
    assert found.se == approx(np.sqrt((parts**2).sum(axis=0)))


def test_one_system_has_the_exact_poisson_bounds():
    found, counts = mean_cumulative(histories(system(FIRST)), 0.025), np.arange(1, 11)
    assert found.lower == approx(stats.chi2.ppf(0.025, 2 * counts) / 2)
    assert found.upper == approx(stats.chi2.ppf(0.975, 2 * counts + 2) / 2)


def test_it_is_unknown_among_lost_times_and_past_the_end():
    records = joined(system([LOST, LOST, 10, 30], 40), system([5, 20], 25, "b"))
    found = mean_cumulative(histories(records), 0.025, also_at=(35, 50))
    assert dict(zip(found.age, found.mean, strict=True)) == {10: 2, 20: 2.5, 30: 3.5, 35: 3.5}
