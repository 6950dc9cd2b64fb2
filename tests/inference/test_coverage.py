"""A quick form of benchmarks/interval_coverage.py."""

import pytest

from benchmarks._designs import OTHERS, RIGHT_CENSORED, misses, simulate

DESIGNS = RIGHT_CENSORED | OTHERS
TYPE_TWO = DESIGNS.pop("20 units, stop at 5th failure")


@pytest.mark.parametrize(("family", "samples"), [("weibull", 6000), ("lognormal", 1000)])
def test_type_two_bounds_miss_at_the_nominal_rate(family, samples):
    se = 100 * (0.025 * 0.975 / samples) ** 0.5
    assert misses(family, simulate(family, TYPE_TWO, samples, seed=2), "calibrated") == pytest.approx(
        2.5, abs=3 * se
    )


@pytest.mark.parametrize("family", ["weibull", "lognormal"])
@pytest.mark.parametrize("design", DESIGNS)
def test_the_default_misses_at_most_three_and_a_half_percent_a_tail(family, design):
    assert misses(family, simulate(family, DESIGNS[design], 2000, seed=1), "calibrated").max() <= 3.5


def test_the_simulation_shows_the_fault_of_wald_bounds():
    assert misses("weibull", simulate("weibull", TYPE_TWO, 2000, seed=1), "wald").max() > 20
