"""Curvatures against refits of disturbed data, under a likelihood that is written out here."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.interpolate import CubicSpline

from tests.regression.samples import fatigue_test, life_test, regression, row, rows_of
from wearout.analyses.regression import diagnose

WEIGHT, KNOTS = 3.0, np.linspace(0, 6, 4)
DATA = fatigue_test(24, stop=160, knots=4)
PARTS = {"": [0, 1, 2, 3, 4, 5], ":linear": [0, 1], ":smooth": [2, 3, 4], ":shape": [5]}


class Disturbed:
    """The parameters are two coefficients, the curve at three knots, and δ. The curve sums to zero."""

    def __init__(self, link: str, scheme: str, start: np.ndarray) -> None:
        self.power, self.scheme = {"log": 0, "sqrt": 2}[link], scheme
        grid = np.linspace(0, 6, 601)
        self.values = np.vstack([np.eye(3), -np.ones(3)])
        bends = CubicSpline(KNOTS, self.values, bc_type="natural")(grid, 2)
        self.penalty = WEIGHT * np.trapezoid(bends[:, :, None] * bends[:, None, :], grid, axis=0)
        self.matrix = np.column_stack([np.ones(24), DATA["load"], np.tile(self.values, (6, 1))])
        self.time, self.failed = DATA["time"].to_numpy(), (DATA["status"] == "failed").to_numpy()
        self.deviation = self.mean(start[None])[0] * np.sqrt(2 * start[5] + 5) / (start[5] + 1)
        self.steps = 1e-4 * np.diag([1, 1, 1, 1, 1, start[5]])

    def mean(self, points):
        predictor = points[:, :5] @ self.matrix.T
        return predictor**self.power if self.power else np.exp(predictor)

    def loglik(self, points, push):
        time = self.time + push * self.deviation * (self.scheme == "response")
        delta = points[:, 5:] / (1 + push * (self.scheme == "precision"))
        law = (time, np.sqrt(2 / delta), 0, self.mean(points) * delta / (delta + 1))
        each = np.where(self.failed, stats.fatiguelife.logpdf(*law), stats.fatiguelife.logsf(*law))
        roughness = np.einsum("ia,ab,ib->i", points[:, 2:5], self.penalty, points[:, 2:5])
        return (each * (1 + push * (self.scheme == "case_weight"))).sum(axis=1) - roughness / 2

    def refit(self, point, push, free):
        steps = self.steps[free]
        for _ in range(3 if free else 0):
            corners = [(a * steps[:, None] + b * steps).reshape(-1, 6) for a in (1, -1) for b in (1, -1)]
            values = self.loglik(point + np.vstack(corners), push).reshape(4, len(free), len(free))
            hessian = (values[0] - values[1] - values[2] + values[3]) / 4
            point = point - np.linalg.solve(hessian, np.diag(values[0] - values[3]) / 4) @ steps
        return point

    def curvature(self, best, direction, part):
        """Twice the displacement of the likelihood, over the squared push, to both sides."""
        total, rest = 0, [place for place in range(6) if place not in part]
        for push in (2e-3 * direction, -2e-3 * direction):
            moved = self.refit(self.refit(best, push, [*range(6)]), 0, rest)
            total += 2 * np.subtract(*self.loglik(np.array([best, moved]), 0))
        return total / 4e-6


def rows_in_data(rows, notes):
    loads = [float(re.search(r"load=([^,]+)", note)[1]) for note in notes]
    return rows["estimate"].to_numpy()[[np.abs(np.subtract(loads, load)).argmin() for load in DATA["load"]]]


@pytest.fixture(scope="module", params=["log", "sqrt"])
def fitted(request):
    options = {"family": "birnbaum_saunders", "linear": "load", "smooth": "gap", "smoothing": {"gap": WEIGHT}}
    results = regression(DATA, **options, link=request.param, diagnostics=True, replicates=19)
    return request.param, results


@pytest.mark.parametrize("scheme", ["case_weight", "response", "precision"])
def test_curvatures_are_those_of_disturbed_refits(fitted, scheme):
    link, results = fitted
    curve = [row(results, "effect:gap", at=knot).estimate for knot in KNOTS[:3]]
    found = np.array([row(results, name).estimate for name in ("intercept", "coefficient:load", "precision")])
    model = Disturbed(link, scheme, start := np.insert(found, 2, curve))
    best = model.refit(start, 0, [*range(6)])
    assert best == approx(start, 1e-4, 1e-4)

    notes = rows_of(results, "curvature", method=scheme)["note"]
    for part, places in PARTS.items():
        curvature, direction = (
            rows_in_data(rows_of(results, name + part, method=scheme), notes)
            for name in ("curvature", "leading_direction")
        )
        for case in (curvature.argmax(), (curvature * (DATA["status"] == "suspended")).argmax()):
            assert curvature[case] == approx(model.curvature(best, np.eye(24)[case], places), 2e-3)
        largest = row(results, f"largest_curvature{part}", method=scheme).estimate
        assert np.linalg.norm(direction) == approx(1)
        assert largest == approx(model.curvature(best, direction, places), 2e-3)
        assert largest >= curvature.max()


def test_residuals_follow_from_the_fitted_mean(fitted):
    link, results = fitted
    notes, delta = rows_of(results, "fitted_mean")["note"], row(results, "precision").estimate
    mean, standardised, quantile, partial = (
        rows_in_data(rows_of(results, name), notes)
        for name in ("fitted_mean", "standardised_residual", "quantile_residual", "partial_residual:gap")
    )
    law, time = (
        stats.fatiguelife(np.sqrt(2 / delta), scale=mean * delta / (delta + 1)),
        DATA["time"].to_numpy(),
    )
    assert standardised == approx((time - mean) / law.std())
    assert quantile == approx(stats.norm.isf(law.sf(time) / np.where(DATA["status"] == "failed", 1, 2)))
    curve = (
        rows_of(results, "effect:gap", model="birnbaum_saunders")
        .set_index("at")["estimate"][DATA["gap"]]
        .to_numpy()
    )
    assert partial == approx(curve + (time - mean) / (mean if link == "log" else 2 * np.sqrt(mean)))


def test_a_weibull_case_weight_curvature_is_that_of_a_refit_with_one_more_unit():
    data = life_test(16).assign(count=1000, status=["failed", "failed", "suspended"] * 5 + ["failed"])
    results = regression(data, diagnostics=True)
    worst = rows_of(results, "curvature").nlargest(1, "estimate").iloc[0]
    data.loc[np.isclose(data["time"], float(re.search(r"at ([\d.]+)", worst.note)[1])).argmax(), "count"] += 1
    refit = regression(data)

    def loglik(fit):
        intercept, slope, shape = (
            row(fit, name).estimate for name in ("intercept", "coefficient:load", "shape")
        )
        law = stats.weibull_min(shape, scale=np.exp(intercept + slope * data["load"]))
        return (
            1000
            * np.where(data["status"] == "failed", law.logpdf(data["time"]), law.logsf(data["time"])).sum()
        )

    assert worst.estimate == approx(4 * (loglik(results) - loglik(refit)), 3e-3)


def test_the_fit_without_a_mistyped_row_is_the_fit_to_the_other_rows(monkeypatch):
    monkeypatch.setattr(diagnose, "MOST_CASES_LISTED", 8)
    data = life_test()
    data.loc[13, "time"] = 50_000
    options = {"at": {"load": 5}}
    results, rest = (
        regression(data, **options, diagnostics=True, replicates=19),
        regression(data.drop(13), **options),
    )
    assert row(results, "influential_case", at=1).note == "failed at 50000; load=20"
    for name in ("b_life", "intercept", "coefficient:load", "shape"):
        without, whole, expected = row(results, f"without:{name}", at=1), row(results, name), row(rest, name)
        assert [without.estimate, without.se] == approx([expected.estimate, expected.se], 1e-6)
        change = row(results, f"relative_change:{name}", at=1).estimate
        assert change == approx(100 * abs(expected.estimate / whole.estimate - 1), 1e-4)


@pytest.mark.parametrize(("size", "method"), [(80, "simulated"), (3000, "order_statistics")])
def test_the_envelope_holds_the_residuals_of_a_right_model_and_not_of_a_wrong_one(size, method):
    def outside(data):
        results = regression(data, linear=["load", "supplier"], diagnostics=True)
        envelope = rows_of(results, "envelope", method=method)
        return 1 - envelope["estimate"].between(envelope["lower"], envelope["upper"]).mean()

    data = life_test(size, stop=600)
    assert outside(data) < 0.1
    assert outside(data.assign(time=data["time"].where(data.index % 9 > 0, data["time"] / 1000))) > 0.2
