"""The compound families, against likelihoods that are written out and climbed by SciPy. Data are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, stats

import wearout
from tests.modes.references import climbed, row, score, weibull_pdf, weibull_sf
from tests.report.pages import FANS, life_page, text_of, weibull_sample
from wearout.distributions import COMPOUND_NAMES

TRUTHS = {
    "weibull3": {"shape": 2.5, "scale": 100, "threshold": 80},
    "weibull_mixture": {"fraction": 0.3, "shape_1": 1.5, "scale_1": 20, "shape_2": 5, "scale_2": 200},
    "weibull_defective": {"shape": 1.5, "scale": 40, "fraction": 0.4},
}
FORMULAS = {
    "weibull3": lambda f, t, shape, scale, threshold: f(t - threshold, shape, scale),
    "weibull_mixture": lambda f, t, p, *own: p * f(t, *own[:2]) + (1 - p) * f(t, *own[2:]),
    "weibull_defective": lambda f, t, shape, scale, p: p * f(t, shape, scale) + (1 - p) * (f is weibull_sf),
}


def sample(family, size=80, *, mixed=False):
    rng = np.random.default_rng(3)
    lives = getattr(wearout.distributions, family)(**TRUTHS[family]).ppf(rng.random(size))
    data = pd.DataFrame({"time": lives.clip(max=220), "status": np.where(lives < 220, "failed", "suspended")})
    if mixed:
        inspected = (data.index % 3 == 0) & (data["status"] == "failed")
        start = data["time"] // 25 * 25
        data["entry"] = np.where(data.index % 3 == 1, data["time"] * rng.random(size), 0)
        data["time_end"] = (start + 25).where(inspected)
        data.loc[inspected, "status"], data.loc[inspected, "time"] = "interval", start
    return data


def loglik_of(family, data):
    time, status, formula = data["time"].to_numpy(), data["status"].to_numpy(), FORMULAS[family]
    end, entry = (np.asarray(data.get(name, 0.0)) for name in ("time_end", "entry"))
    kinds = [status == "failed", status == "interval"]

    def loglik(values):
        reached, ended, entered = (formula(weibull_sf, ages, *values) for ages in (time, end, entry))
        return np.log(
            np.select(kinds, [formula(weibull_pdf, time, *values), reached - ended], reached) / entered
        ).sum()

    return loglik


def analyse(data, families, **options):
    return wearout.analyse(data, families=families, goodness_tests=False, **options)


@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("family", COMPOUND_NAMES)
def test_the_fit_is_the_peak_of_the_likelihood(family, mixed):
    data = sample(family, mixed=mixed)
    values, peak = climbed(loglik_of(family, data), list(TRUTHS[family].values()))
    table = wearout.fit(data, family).table()
    assert table["quantity"].tolist() == [*TRUTHS[family], "loglik"]
    assert table["estimate"].tolist() == approx([*values, peak], rel=1e-4)


@pytest.mark.parametrize("family", COMPOUND_NAMES)
def test_the_b10_bounds_lie_where_the_profile_likelihood_has_fallen_enough(family):
    data = sample(family)
    results, loglik = analyse(data, family, intervals="likelihood"), loglik_of(family, data)
    fitted = {name: row(results, name, model=family).estimate for name in TRUTHS[family]}
    found, law = row(results, "b_life", model=family), wearout.fit(data, family).distribution()
    assert found.estimate == approx(law.ppf(0.1))

    def with_b10(age, rest):
        """The first scale is the one that gives this B10 life."""
        if family == "weibull3":
            return rest[0], (age - rest[1]) / (-np.log(0.9)) ** (1 / rest[0]), rest[1]
        if family == "weibull_defective":
            return rest[0], age / (-np.log1p(-0.1 / rest[1])) ** (1 / rest[0]), rest[1]
        own = (0.1 - (1 - rest[0]) * (1 - weibull_sf(age, *rest[2:]))) / rest[0]
        return *rest[:2], age / (-np.log1p(-own)) ** (1 / rest[1]), *rest[2:]

    start = [value for name, value in fitted.items() if name not in ("scale", "scale_1")]
    for age in (found.lower, found.upper):
        _, ridge = climbed(lambda rest, age=age: loglik(with_b10(age, rest)), start)
        assert np.sqrt(2 * (loglik(fitted.values()) - ridge)) == approx(score(0.95), abs=0.005)


@pytest.mark.parametrize("family", COMPOUND_NAMES)
def test_the_distributions_follow_their_formulas(family):
    law, ages = getattr(wearout.distributions, family)(**TRUTHS[family]), np.array([85.0, 120, 190])
    assert law.sf(ages) == approx(FORMULAS[family](weibull_sf, ages, *TRUTHS[family].values()))
    assert law.pdf(ages) == approx(FORMULAS[family](weibull_pdf, ages, *TRUTHS[family].values()))
    assert law.ppf(law.cdf(ages)) == approx(ages)


def test_a_mixtures_mean_life_is_the_area_under_its_reliability():
    data = sample("weibull_mixture")
    area, _ = integrate.quad(wearout.fit(data, "weibull_mixture").distribution().sf, 0, 1000)
    found = analyse(data, "weibull_mixture", intervals="wald")
    assert row(found, "mean_life", model="weibull_mixture").estimate == approx(area)


@pytest.mark.parametrize("family", COMPOUND_NAMES)
def test_a_group_is_fitted_alike_in_any_company_order_and_unit(family):
    data = sample(family)
    fleet = pd.concat(
        [data[::-1].assign(lot="a"), data.assign(lot="b", time=data["time"] * 1e9), data[:1].assign(lot="c")]
    )
    alone, table = (
        wearout.fit(data, family).table(),
        wearout.fit(fleet, family, by="lot").table().set_index("group"),
    )
    assert table.loc["a", "estimate"].tolist() == alone["estimate"].tolist()
    unit = np.where(alone["quantity"].str.match("scale|threshold"), 1e9, 1)
    assert table.loc["b", "upper"].to_numpy()[:-1] == approx((alone["upper"] * unit)[:-1].to_numpy())
    assert table.loc["c", "estimate"].isna().all()


def test_a_likelihood_that_only_rises_to_the_first_failure_gives_no_threshold():
    table = wearout.fit(pd.DataFrame({"time": 5 + weibull_sample(30, shape=0.6)}), "weibull3").table()
    assert table["estimate"].isna().all()
    assert "rises without limit" in table["note"].iloc[0]


def test_a_population_cannot_narrow_onto_tied_failures():
    table = wearout.fit(pd.DataFrame({"time": [*weibull_sample(25), *[70.0] * 4]}), "weibull_mixture").table()
    shapes = [row(table, name).estimate for name in ("shape_1", "shape_2")]
    assert np.isnan(shapes).all() or max(shapes) < 30 * min(shapes)


def test_if_every_unit_failed_the_defective_model_is_the_weibull():
    data = pd.DataFrame({"time": weibull_sample(20)})
    results = analyse(data, "weibull_defective")
    fraction = row(results, "fraction")
    # The likelihood has the factor fraction ** 20.
    assert (fraction.estimate, fraction.upper) == (1, 1)
    assert fraction.lower == approx(np.exp(-(score(0.95, 0.8 / np.sqrt(20)) ** 2) / 40), rel=1e-3)
    assert row(results, "shape", model="weibull_defective").estimate == approx(
        stats.weibull_min.fit(data["time"], floc=0)[0], rel=1e-4
    )


def test_reliability_before_the_threshold_has_a_lower_bound_below_one():
    data = pd.DataFrame({"time": 80 + weibull_sample(100)})
    results = analyse(data, "weibull3", times=[1, 78])
    threshold = row(results, "threshold")
    assert 1 < threshold.lower < 78 < threshold.estimate
    assert row(results, "reliability", model="weibull3", at=1).lower == 1
    late = row(results, "reliability", model="weibull3", at=78)
    assert 0.9 < late.lower < late.estimate == late.upper == 1


def test_a_share_that_never_fails_meets_any_required_life():
    page = life_page(
        sample("weibull_defective"), families="weibull_defective", requirement={"b_life": 80, "at_least": 500}
    )
    assert "Requirement met." in text_of(page.html)
    assert "that share never fails" in text_of(page.html)


def test_plain_weibull_samples_rarely_prefer_a_compound_family():
    lives = np.random.default_rng(5).weibull(2, 60 * 25)
    data = pd.DataFrame({"time": lives, "lot": np.arange(60).repeat(25)})
    results = analyse(data, ["weibull", *COMPOUND_NAMES], by="lot", intervals="wald")
    assert (results.query("quantity == 'evidence'")["note"] == "preferred").sum() <= 3


@pytest.mark.parametrize("family", COMPOUND_NAMES)
def test_the_true_family_is_preferred(family):
    results = analyse(sample(family, 300), ["weibull", family], intervals="wald")
    assert row(results, "evidence").note == "preferred"
    assert row(results, "aicc_delta", model=family).estimate == 0


def test_the_page_names_two_populations_beside_the_weibulls_answer():
    text = text_of(life_page(sample("weibull_mixture"), families=["weibull", "weibull_mixture"]).html)
    assert "But the Weibull mixture fits much better" in text
    assert "The data point to two populations" in text


def test_a_leading_family_without_evidence_is_flagged():
    assert "do not call for this distribution" in text_of(life_page(FANS, families="weibull_defective").html)


def test_a_fleet_page_names_the_group():
    plain = pd.DataFrame({"time": weibull_sample(20), "status": "failed", "lot": "plain"})
    data = pd.concat([plain, sample("weibull_defective").assign(lot="odd")])
    text = text_of(life_page(data, by="lot", families=["weibull", "weibull_defective"]).html)
    assert "a defective fraction among sound units for odd" in text


@pytest.mark.parametrize(
    "options",
    [{"withdrawn": {"stage": 1, "rank": 1}}, {"intervals": "bootstrap"}, {"estimators": "mde"}, {"shape": 2}],
)
def test_impossible_options_are_refused(options):
    with pytest.raises(wearout.InputError, match=next(iter(options))):
        analyse(FANS, "weibull3", **options)
