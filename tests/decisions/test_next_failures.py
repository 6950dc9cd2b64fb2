import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import wearout
from tests.decisions.fleets import COSTS, analysed, seen_at
from tests.field import FIELD, needs_field_data
from wearout.analyses.life.options import DEFAULT_FAMILIES
from wearout.inference.decisions.uncertain_counts import count_quantile

BOUNDS = ["lower", "upper"]


def counted(*rows):
    return pd.DataFrame(rows, columns=["time", "status", "count"])


@pytest.mark.parametrize("family", [*DEFAULT_FAMILIES, "normal", "gumbel", "lindley"])
def test_the_periods_and_total_are_sums_of_scipys_conditional_chances(family):
    records = pd.concat([seen_at(900), pd.DataFrame({"time": [0.0], "status": "suspended"})])
    law, age = wearout.fit(records, family).distribution(), records["time"][records["status"] == "suspended"]
    so_far = [(1 - law.sf(age + end) / law.sf(age)).sum() for end in (0, 100, 200, 250)]
    results = analysed(records, family, horizon=250, usage=100)
    total = results.loc["expected_failures"]
    assert total["estimate"] == approx(so_far[-1], rel=1e-7)
    assert results.loc["period_failures", "estimate"].tolist() == approx(np.diff(so_far), rel=1e-7)
    assert total["lower"] < total["estimate"] < results.loc["spares", "estimate"] <= total["upper"]


def test_a_constant_rate_gives_the_exact_negative_binomial_bounds():
    # So few of a billion units fail that their count is Poisson, and the rate's law is a gamma.
    records = counted((40, "failed", 10), (100, "suspended", 10**9))
    results = analysed(records, "exponential", horizon=5000)
    share = 100 / 5100
    assert results.loc["expected_failures", "lower"] == approx(stats.nbinom.ppf(0.025, 10, share), abs=1)
    assert results.loc["expected_failures", "upper"] == approx(stats.nbinom.ppf(0.975, 11, share), abs=1)
    assert results.loc["spares", "estimate"] == approx(stats.nbinom.ppf(0.95, 11, share), abs=1)


@pytest.mark.parametrize(("options", "exposure_ratio"), [({}, 3), ({"shape": 2}, 15)])
def test_without_failures_there_is_an_upper_bound_and_no_estimate(options, exposure_ratio):
    results = analysed(counted((100, "suspended", 10**6)), horizon=300, **options)
    total = results.loc[["expected_failures"]].iloc[-1]
    assert np.isnan(total["estimate"]) and total["lower"] == 0
    assert total["upper"] == stats.nbinom.ppf(0.975, 1, 1 / (1 + exposure_ratio))


def test_weibull_bounds_agree_with_a_plain_grid_over_both_parameters():
    failed = np.array([210.0, 330, 480, 520, 640, 700, 790, 850, 910, 980])
    records = counted(*((time, "failed", 1) for time in failed), (1000, "suspended", 50_000))
    # With so few failed, the prior of the upper bound is flat in the log shape and in the hazard so far.
    shape, hazard = np.meshgrid(np.geomspace(0.3, 8, 300), np.geomspace(2e-5, 8e-4, 300))
    loglik = 10 * np.log(shape * hazard) + shape * np.log(failed / 1000).sum() - 50_000 * hazard
    chance = -np.expm1(-hazard * (3**shape - 1))

    def at_most(count, prior):
        return np.average(
            stats.binom.cdf(count, 50_000, chance), weights=np.exp(loglik - loglik.max()) * prior
        )

    total = analysed(records, horizon=2000).loc["expected_failures"]
    assert at_most(total["lower"] - 1, 1 / shape) < 0.025 < at_most(total["lower"], 1 / shape)
    assert at_most(total["upper"], hazard) == approx(0.975, abs=0.002)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.floats(0, 1), min_size=1, max_size=40), st.sampled_from([0.025, 0.95, 0.975]))
def test_a_count_of_unlike_units_has_nearly_the_quantile_of_its_convolution(chances, level):
    p, law = np.array(chances), np.ones(1)
    for chance in p:
        law = np.convolve(law, [1 - chance, chance])
    cumulants = np.array([p, p * (1 - p), p * (1 - p) * (1 - 2 * p)]).sum(axis=1)
    found = int(count_quantile(cumulants[:, None, None], np.ones((1, 1)), level, np.array([len(p)]))[0])
    assert law[:found].sum() < level + 0.015 and law[: found + 1].sum() > level - 0.015


def test_the_interval_holds_its_level_with_ten_failures():
    rng, samples, units = np.random.default_rng(1), 600, 100
    life = rng.weibull(2, (samples, units)) / np.sqrt(-np.log(0.9))
    records = pd.DataFrame(
        {
            "part": np.arange(samples).repeat(units),
            "time": life.clip(max=1).ravel(),
            "status": (life <= 1).ravel() * 1,
        }
    )
    total = analysed(records, by="part", horizon=1, periods=1).loc["expected_failures"].dropna(subset="upper")
    failed = ((life > 1) & (life <= 2)).sum(axis=1)[total["group"].astype(int)]
    assert 0.95 < ((total["lower"] <= failed) & (failed <= total["upper"])).mean() < 0.995


def test_the_numbers_do_not_depend_on_unit_order_counting_or_neighbours():
    records, shown = seen_at(900).round(-1), ["expected_failures", "spares", "period_failures", "saving"]

    def numbers(results):
        return results.loc[shown, ["estimate", *BOUNDS]].to_numpy()

    alone = numbers(analysed(records, horizon=200, costs=COSTS))
    in_seconds = analysed(records.assign(time=records["time"] * 3600), horizon=200 * 3600, costs=COSTS)
    assert numbers(in_seconds) == approx(alone, rel=1e-6, nan_ok=True)
    fleet = pd.concat(
        [seen_at(700).assign(part="a", count=1), records.value_counts().reset_index().assign(part="b")]
    )
    together = analysed(fleet, by="part", horizon=200, costs=COSTS)
    np.testing.assert_array_equal(numbers(together[together["group"] == "b"]), alone)


def test_many_months_add_up_to_the_total_whose_bounds_stay():
    monthly, whole = (analysed(seen_at(900), horizon=300, usage=usage) for usage in (10, 300))
    assert monthly.loc["period_failures", "estimate"].sum() == approx(
        whole.loc["expected_failures", "estimate"]
    )
    assert monthly.loc["period_failures", "at"].tolist() == list(range(1, 31))
    assert (
        monthly.loc["expected_failures", BOUNDS].tolist() == whole.loc["expected_failures", BOUNDS].tolist()
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"horizon": 0}, "horizon"),
        ({"usage": 10}, 'Add "horizon"'),
        ({"horizon": 100, "usage": 10, "periods": 2}, "Keep one"),
        ({"horizon": 10_000, "usage": 1}, "10,000 months"),
        ({"costs": {"planned": 10}}, "unplanned"),
        ({"costs": {"planned": -1, "unplanned": 5}}, "planned"),
    ],
)
def test_impossible_options_are_refused(options, message):
    with pytest.raises(wearout.InputError, match=message):
        analysed(seen_at(900), **options)


@needs_field_data
@pytest.mark.parametrize("name", ["cracks", "power_transformers", "hard_million_counts", "hard_steep_shape"])
def test_inspections_late_entry_and_hard_cases_get_bounds_around_the_estimate(name):
    records = pd.read_csv(FIELD / f"{name}.csv")
    total = analysed(records, horizon=records["time"].max() / 5).loc["expected_failures"]
    assert total["lower"] <= total["estimate"] <= total["upper"]
