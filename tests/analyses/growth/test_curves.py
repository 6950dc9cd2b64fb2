import numpy as np
import pytest
from pytest import approx

from tests.repairs import FIRST, SECOND, bounds, fitted, growth, joined, row, system
from wearout.analyses.growth import curves

POOL = joined(system(FIRST, 200), system(SECOND, 300, "b"))


@pytest.mark.parametrize("records", [system(FIRST), POOL])
def test_the_density_holds_the_confidence_between_the_bounds(records):
    values = np.linspace(*bounds(row(growth(records), "mtbf")), 200)
    assert np.trapezoid(curves.mtbf_density(fitted(records), values), values) == approx(0.95, abs=0.002)


@pytest.mark.parametrize(
    ("curve", "quantity"),
    [(curves.expected_curve, "expected_failures"), (curves.mtbf_curve, "projected_mtbf")],
)
def test_the_plots_pass_through_the_results(curve, quantity):
    found = row(growth(POOL, times=[400]), quantity)
    drawn = curve(fitted(POOL), np.array([10.0, 400.0]), 0.025).iloc[1]
    assert drawn.tolist() == approx([400, found.estimate, *bounds(found)])
