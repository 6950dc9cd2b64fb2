import mpmath as mp
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.field import EXPECTED, FIELD, needs_field_data
from tests.repairs import fitted, joined, system
from wearout.inference.growth.crow import crow_multipliers, crow_p_value
from wearout.inference.growth.power_law_bounds import mtbf_bounds


def multipliers(terminated, sizes, confidence):
    """Through the fit, since the bounds over the estimate depend on nothing but the number of failures."""
    records = [system(np.arange(1, n + 1), n + 1 if terminated == "time" else None, f"{n:03}") for n in sizes]
    fits = fitted(joined(*records), by="system")
    found = mtbf_bounds(fits, (1 - confidence) / 2)
    return np.column_stack([found.lower, found.upper]) / fits.mtbf[:, None]


@needs_field_data
def test_the_handbooks_coefficients():
    table = pd.read_csv(FIELD / "table_crow_mtbf_coefficients.csv").sort_values("n")
    assert len(table) == 296
    for (terminated, confidence), rows in table.groupby(["terminated", "confidence"]):
        expected = rows[["lower", "upper"]].to_numpy()
        assert multipliers(terminated, rows["n"], confidence) == approx(expected, rel=6e-6)


@needs_field_data
def test_the_coefficients_as_printed():
    for printed in EXPECTED["table_crow_mtbf_coefficients.csv"]["published"]["rows"]:
        (found,) = multipliers(printed["terminated"], [printed["n"]], printed["confidence"])
        assert found == approx([printed["lower"], printed["upper"]], rel=0.003)


@pytest.mark.parametrize(("n", "timed"), [(2, 2), (15, 12), (9, 2), (300, 300)])
def test_bounds_solve_crows_sums(n, timed):
    first = n - timed + 1

    def at_most(count, multiplier):
        psi = mp.mpf(n * timed / multiplier)
        whole = psi ** (mp.mpf(first) / 2) * mp.besseli(first, 2 * mp.sqrt(psi))
        return float(
            mp.fsum(psi**j / (mp.fac(j) * mp.fac(j - first)) for j in range(first, count + 1)) / whole
        )

    (lower,), (upper,) = crow_multipliers(np.array([n]), np.array([timed]), 0.025)
    assert (at_most(n, lower), 1 - at_most(n - 1, upper)) == approx((0.025, 0.025), rel=1e-7)
    assert crow_p_value(np.full(2, n), np.full(2, timed), 1 / np.array([lower, upper])) == approx(0.05)


def test_one_timed_failure_gives_no_upper_bound():
    lower, upper = crow_multipliers(np.array([1, 4]), np.array([1, 1]), 0.025)
    assert (lower > 0).all() and np.isinf(upper).all()
