import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, optimize

import wearout
from tests.report.pages import CRACKS, fleet_of, life_page, text_of, weibull_sample
from tests.samples import SCIPY, row, truth
from wearout.results import KEY

ROBUST = {"estimators": ["mle", "mde"], "intervals": "wald", "goodness_tests": False}
WITH_OUTLIER = pd.DataFrame({"time": [*weibull_sample(30), 900]})


@pytest.mark.parametrize("family", [name for name, (_, values) in SCIPY.items() if len(values) == 2])
def test_the_estimate_minimises_the_divergence_written_with_scipy(family):
    times = truth(family).rvs(25, random_state=np.random.default_rng(2))
    results = wearout.analyse(pd.DataFrame({"time": times}), families=family, **ROBUST)
    form, names = SCIPY[family]
    found = [row(results, name, estimator="mde", at=0.5).estimate for name in names]
    ages = np.linspace(*truth(family).ppf([1e-12, 1 - 1e-7]), 20_001)

    def divergence(factors):
        life = form(*(found * factors))
        return integrate.simpson(life.pdf(ages) ** 1.5, x=ages) - 3 * np.mean(life.pdf(times) ** 0.5)

    best = optimize.minimize(divergence, [1.02, 0.98], method="Nelder-Mead", options={"xatol": 1e-4})
    assert best.x == approx([1, 1], abs=2e-3)


def test_an_outlier_moves_the_likelihood_and_not_the_robust_fit():
    results = wearout.analyse(WITH_OUTLIER, families="weibull", tuning=[0.5, 0], **ROBUST)
    assert not results.duplicated(list(KEY)).any()
    plain = row(results, "shape", estimator="mle").estimate
    assert plain < 1.3 and row(results, "shape", estimator="mde", at=0).estimate == plain
    assert row(results, "shape", estimator="mde", at=0.5).estimate == approx(2, rel=0.05)
    assert row(results, "low_weight").note == "failed at 900"


def test_the_page_says_what_the_outlier_does():
    text = text_of(life_page(WITH_OUTLIER, unit="hours", **ROBUST).html)
    assert "outside the bounds of the ordinary fit" in text and "the failure at 900 hours" in text


def test_an_estimate_with_infinite_variance_is_marked():
    # At tuning 0.5 a Weibull's sandwich needs a shape over 0.5.
    page = life_page(pd.DataFrame({"time": weibull_sample(200, shape=0.4)}), **ROBUST)
    assert "The estimate at tuning 0.5 is unreliable" in page.html


def test_a_biased_estimate_is_marked_even_where_its_own_variance_looks_finite():
    # The truth has infinite variance, but the bias carries a quarter of the estimates past the limit of 0.5.
    lives = np.random.default_rng(1).weibull([[0.42]] * 30 + [[1.0]] * 10, (40, 200))
    lives[-1, 0] = 1e12
    fleet = pd.DataFrame({"time": lives.ravel(), "lot": np.arange(10, 50).repeat(200)})
    results = wearout.analyse(fleet, by="lot", estimators="mde", intervals="wald")
    plain, robust = (results.query(f"quantity == 'shape' and estimator == '{e}'") for e in ("mle", "mde"))
    assert (robust["estimate"][:30] > 0.5).any()
    assert robust["note"].str.startswith("unreliable").tolist() == [True] * 30 + [False] * 10
    # An outlier that only misleads maximum likelihood is what the estimator is for.
    assert plain["estimate"].iloc[-1] < 0.5 and robust["estimate"].iloc[-1] == approx(1, rel=0.15)


def test_the_pages_of_fleets_and_inspections_hold_the_robust_fit_or_its_reason():
    assert "Tuning 0.5" in life_page(fleet_of({"a": 90, "b": 200}), by="part", **ROBUST).html
    assert "No estimate at tuning 0.5: minimum divergence needs exact" in life_page(CRACKS, **ROBUST).html


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"estimators": "mde", "tuning": 1}, "at `tuning` 1 the integral of mde diverges"),
        ({"estimators": "mde", "tuning": 1.5}, "tuning: .* less than or equal to 1"),
        ({"tuning": 0.5}, '"tuning" is for the estimator mde'),
        ({"estimators": "mde", "families": "exponential"}, "needs a family with two parameters"),
    ],
)
def test_a_mistake_names_its_option(options, message):
    with pytest.raises(wearout.InputError, match=message):
        wearout.analyse(pd.DataFrame({"time": weibull_sample(30, shape=0.3)}), **options)
