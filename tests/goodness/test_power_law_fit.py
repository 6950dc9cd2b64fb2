import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from tests.field import FIELD, needs_field_data
from tests.repairs import fitted, histories, joined, system, to_failures
from wearout.goodness.power_law_fit import cramer_von_mises, pearson_test, simulate_cramer_von_mises


@needs_field_data
def test_simulation_gives_the_handbooks_critical_values():
    table = pd.read_csv(FIELD / "table_cramer_von_mises.csv", index_col="m")
    assert len(table) == 22
    for failures, printed in table.iterrows():
        null = simulate_cramer_von_mises(failures, 0, 100_000, np.random.default_rng(failures))
        found = np.quantile(null, [0.8, 0.85, 0.9, 0.95, 0.99])
        assert found[:4] == approx(printed.to_numpy()[:4], abs=0.004)
        # This column is printed to two decimals.
        assert found[4] == approx(printed.iloc[4], abs=0.011)


@pytest.mark.parametrize(
    ("design", "timed", "lost"),
    [
        (lambda rng: to_failures(rng, 3000, 10, lost=4), 5, 4),
        (lambda rng: joined(to_failures(rng, 3000, 4), to_failures(rng, 3000, 6, name="b")), 8, 0),
    ],
)
def test_the_simulated_law_is_that_of_the_statistic(design, timed, lost):
    rng = np.random.default_rng(1)
    found = cramer_von_mises(histories(design(rng), by="sample"))
    assert (found.timed[0], found.lost[0]) == (timed, lost)
    assert stats.ks_2samp(found.statistic, simulate_cramer_von_mises(timed, lost, 20_000, rng)).pvalue > 0.01


def test_pearson_allows_for_the_fitted_total_and_shape():
    edges, counts = np.array([0, 10, 30, 60, 100.0]), [17, 6, 13, 5]
    fits = fitted(system(edges[1:], count=counts))
    expected = 41 * np.diff((edges / 100) ** fits.shape[0])
    found, smallest = pearson_test(fits)
    assert (found.statistic[0], found.p_value[0]) == approx(tuple(stats.chisquare(counts, expected, ddof=1)))
    assert smallest == approx(expected.min())
