"""R's survreg, and the Birnbaum-Saunders fits that were recomputed with mgcv's basis and with VGAM."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.interpolate import CubicSpline
from scipy.special import erfcx

from tests.field import EXPECTED, FIELD, needs_field_data
from tests.regression.samples import regression, row, rows_of
from wearout.estimation.regression.model import model_named

pytestmark = needs_field_data
SURVREG = [
    (file, entry, family)
    for file, expected in EXPECTED.items()
    for entry in expected
    if entry.startswith("aft")
    for family in ("weibull", "lognormal", "loglogistic")
]
OZONE = {"family": "birnbaum_saunders", "response": "ozone"}
CURVED = OZONE | {"linear": "temp", "smooth": "wind"}


@pytest.mark.parametrize(("file", "entry", "family"), SURVREG)
def test_accelerated_life_fits_match_survreg(file, entry, family):
    expected = EXPECTED[file][entry][family]
    options = {"transform": {"temp": "arrhenius"}} if entry == "aft_arrhenius" else {}
    options |= {"response": "ozone"} if file == "airquality.csv" else {}
    results = regression(FIELD / file, family=family, **options)
    for name, value in expected["coefficients"].items():
        quantity = {"(": "intercept", "I": "activation_energy"}.get(name[0], f"coefficient:{name}")
        assert row(results, quantity)[["estimate", "se"]].tolist() == approx(
            [value, expected["se"][name]], 1e-6
        )
    sigma = row(results, "sigma")
    assert [sigma.estimate, sigma.se / sigma.estimate] == approx(
        [expected["scale"], expected["se_log_scale"]], 1e-6
    )
    assert row(results, "loglik").estimate == approx(expected["loglik"], abs=1e-7)


@pytest.mark.parametrize(
    ("options", "estimates", "criteria", "influence"),
    [
        (
            CURVED | {"smoothing": {"wind": 10}},
            [-0.9922289, 0.4941973, 0.05814598, 0.006317593, 0.5937045, 0.3690972, 6.947440, 0.9325633],
            [7.389479, -464.0959177, -465.6082665, 951.9954904],
            [([17, 45, 61], 9.688620), ([17, 45, 61], 332.6850), ([17, 45, 61], 12.38192)],
        ),
        (
            CURVED | {"smoothing": {"wind": 500}},
            [-0.9969809, 0.4980622, 0.05832406, 0.006364061, 0.7603493, 0.2422903, 6.324162, 0.8488999],
            [2.705367, -469.0662328, -469.8031706, 951.0170744],
            [([17, 45, 30], 9.929821), ([17, 45, 61], 499.7607), ([17, 45, 61], 12.67844)],
        ),
        (
            OZONE | {"linear": ["temp", "wind"]},
            [-0.6894742, 0.6067610, 0.06138897, 0.006432689, -0.05388570, 0.01723111, 5.892095, 0.7909030],
            [-472.7665034, 953.5330067],
            [([17, 30, 45], 9.596813), ([17, 45, 61], 565.6998), ([17, 45, 30], 12.42619)],
        ),
    ],
)
def test_ozone_fits_and_their_influence(options, estimates, criteria, influence):
    air, is_curved = pd.read_csv(FIELD / "airquality.csv"), "smooth" in options
    results = regression(air, **options, diagnostics=True, replicates=19)
    wind = row(results, "effect:wind", at=2.3) if is_curved else row(results, "coefficient:wind")
    found = [row(results, "intercept"), row(results, "coefficient:temp"), wind, row(results, "precision")]
    assert [value for entry in found for value in (entry.estimate, entry.se)] == approx(estimates, 1e-6)
    names = ["edf:wind", "loglik", "penalised_loglik", "aic"] if is_curved else ["loglik", "aic"]
    assert [row(results, name).estimate for name in names] == approx(criteria, abs=1e-6)

    for scheme, (cases, greatest) in zip(("case_weight", "response", "precision"), influence, strict=True):
        worst = rows_of(results, "curvature", method=scheme).nlargest(3, "estimate")
        contents = [[*map(float, re.findall(r"\d[\d.]*", note))] for note in worst["note"]]
        assert contents == air.loc[np.subtract(cases, 1), ["ozone", "temp", "wind"]].to_numpy().tolist()
        assert worst["estimate"].iloc[0] == approx(greatest, 1e-6)


def test_the_median_scale_intercept_is_vgams():
    results = regression(FIELD / "airquality.csv", **OZONE, linear=["temp", "wind"])
    intercept, precision = (row(results, name).estimate for name in ("intercept", "precision"))
    assert intercept - np.log1p(1 / precision) == approx(-0.8462378, 1e-6)


@pytest.mark.parametrize(
    ("criterion", "weight", "least"), [("aic", 500.32, 951.01707), ("ordinary_aic", 19.366, 948.86337)]
)
def test_each_criterion_finds_its_own_smoothing(criterion, weight, least):
    results = regression(FIELD / "airquality.csv", **CURVED, smoothing=criterion)
    assert row(results, "smoothing:wind", method=criterion).estimate == approx(weight, 3e-5)
    assert row(results, criterion).estimate == approx(least, abs=1e-5)


def test_the_papers_own_count_of_freedom_moves_the_smoothing_a_little():
    air, weights = pd.read_csv(FIELD / "airquality.csv"), np.array([496, 501, 506])
    knots, repeats = np.unique(air["wind"], return_counts=True)
    grid = np.union1d(knots, np.linspace(knots[0], knots[-1], 20_001))
    bends = CubicSpline(knots, np.eye(len(knots)), bc_type="natural")(grid, 2)
    roughness, criteria = bends.T @ (bends * np.gradient(grid)[:, None]), []
    for weight in weights.tolist():
        results = regression(air, **CURVED, smoothing={"wind": weight})
        delta = row(results, "precision").estimate
        information = np.diag(repeats * (delta + 1 - np.sqrt(np.pi * delta) * erfcx(np.sqrt(delta)) / 2) / 2)
        freedom = np.trace(np.linalg.solve(information + weight * roughness, information))
        criteria.append(2 * freedom - 2 * row(results, "penalised_loglik").estimate)
    bend, slope, _ = np.polyfit(np.log(weights), criteria, 2)
    assert np.exp(-slope / (2 * bend)) == approx(501.28, abs=0.02)


def test_the_printed_standard_error_of_the_precision_is_impossible():
    # The paper prints 0.0000011. Even with the mean known, 153 cases leave this much.
    delta, one = 60.991, np.ones(1)
    information = model_named("birnbaum_saunders").information_jet(one, np.log(2 / delta) / 2 * one, one)[5]
    assert 2 * delta / np.sqrt(153 * information) == approx(6.918114)
