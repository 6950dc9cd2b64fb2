import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, stats

import wearout
from benchmarks._progressive import SCHEMES, misses
from tests.progressive.cancer import CANCER, ESTIMATORS, QUICK, THETA, small_test
from tests.samples import row
from wearout.data.lifetimes import Lifetimes
from wearout.data.schemes import Withdrawal
from wearout.distributions import FAMILY_NAMES, family_named
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.inference.withdrawn.calibrated import Simulation, simulated
from wearout.inference.withdrawn.unit import Unit
from wearout.results import KEY

# By stage and rank: the joint θ and predictor, the pivotal predictor and interval, and the exact interval.
WORKED = {
    (110, 2): (86.42606, 115.3615, (119.9568, 110.5095, 140.9109), (110.5223, 142.3094)),
    (110, 5): (86.51078, 151.0681, (152.8561, 126.2592, 217.4812), (126.2071, 222.1167)),
    (111, 2): (86.40337, 134.5971, (138.7392, 130.3339, 157.6916), (130.3458, 159.0283)),
    (111, 5): (86.48249, 166.7056, (168.6531, 144.3965, 229.3690), (144.3499, 233.9310)),
}
EVERY_FAMILY = {"families": FAMILY_NAMES, "coefficients": [1, 0.1], "replicates": 99}


def analysed(data, *units, **options):
    withdrawn = [{"stage": stage, "rank": rank} for stage, rank in units]
    defaults = {"families": "half_normal", "intervals": "wald"}
    return wearout.analyse(data, withdrawn=withdrawn, **QUICK | defaults | options)


def ages(results, stage, rank, estimator="mle", method="calibrated", **keys):
    found = row(results, f"withdrawn_at_{stage}", at=rank, estimator=estimator, method=method, **keys)
    return np.array([found.estimate, found.lower, found.upper])


@pytest.fixture(scope="module")
def cancer():
    return analysed(CANCER, *WORKED, (111, 1), known_sigma=86.42606 / THETA)


@pytest.mark.parametrize(("stage", "rank"), WORKED)
def test_the_predictors_match_the_worked_example(cancer, stage, rank):
    theta, joint, pivotal, exact = WORKED[stage, rank]
    assert THETA * row(cancer, f"withdrawn_at_{stage}_sigma", at=rank).estimate == approx(theta, abs=1e-5)
    assert ages(cancer, stage, rank, "predictive_mle", "wald")[0] == approx(joint, abs=1e-4)
    assert ages(cancer, stage, rank, "predictive_mle", "plug_in") == approx(pivotal, abs=1e-4)
    assert ages(cancer, stage, rank)[1:] == approx(exact, abs=1e-4)


def test_the_wald_and_linearised_intervals_match_the_worked_example(cancer):
    assert ages(cancer, 110, 2, "predictive_mle", "wald")[1:] == approx((103.0439, 127.6792), abs=1e-4)
    linearised = approx((119.9568, 110.7842, 142.2771), abs=1e-4)
    assert ages(cancer, 110, 2, "predictive_mle", "linearised") == linearised
    # The known sigma is the joint estimate here.
    assert ages(cancer, 110, 2, "known", "linearised") == linearised
    assert ages(cancer, 110, 2, "known", "plug_in") == approx(WORKED[110, 2][2], abs=1e-4)


def test_the_first_to_fail_is_likeliest_at_the_withdrawal(cancer):
    assert ages(cancer, 111, 1, "predictive_mle", "wald") == approx([129, np.nan, np.nan], nan_ok=True)
    # The predictive likelihood is then that of one more failure at that age, and one unit fewer withdrawn.
    records = pd.read_csv(CANCER)
    records.loc[110, "removed"], records.loc[111] = 4, (129, 0)
    refitted = row(wearout.fit(records, "half_normal").table(), "sigma").estimate
    assert row(cancer, "withdrawn_at_111_sigma", at=1).estimate == approx(refitted)


@pytest.mark.parametrize("failures", [1, 5])
def test_the_exponentials_first_failure_has_an_f_interval(failures):
    # Lawless (1971): the spacing over the mean life, scaled by the units at risk, is F(2, 2m).
    records = small_test()[:failures]
    mean = (records["time"] * (records["removed"] + 1)).sum() / failures
    expected = 11 + mean / 2 * stats.f(2, 2 * failures).ppf([0.5, 0.025, 0.975])
    assert ages(analysed(records, (1, 1), families="exponential"), 1, 1) == approx(expected, rel=1e-6)


def test_a_large_withdrawal_after_few_failures_is_resolved():
    found = ages(
        analysed(pd.DataFrame({"time": [1, 2], "removed": [0, 9999]}), (2, 5000), families="exponential"),
        2,
        5000,
    )
    share, rate = stats.beta(5000, 5000), stats.gamma(2, scale=1 / 20001)
    chances = [
        integrate.quad(lambda u, age=age: share.pdf(u) * rate.sf(-np.log1p(-u) / (age - 2)), 0.45, 0.55)[0]
        for age in found
    ]
    assert chances == approx([0.5, 0.025, 0.975], abs=1e-6)


def test_simulation_agrees_with_the_exact_route():
    records = {
        "group": "",
        "time": [3, 5, 9, 9],
        "status": [*["failed"] * 3, "suspended"],
        "count": [1, 1, 1, 10],
    }
    data = Lifetimes.from_records(pd.DataFrame(records))[1]
    fits, rng = maximum_likelihood(family_named("exponential"), data), np.random.default_rng(1)
    (found,) = simulated(
        fits, [Unit(Withdrawal.at(data, 3), 7)], 0.95, Simulation(20_000, None, lambda _: rng)
    )
    exact = ages(analysed(pd.DataFrame(records).drop(columns="group"), (3, 7), families="exponential"), 3, 7)
    assert found.ages[0] == approx(exact, rel=0.03)


@pytest.mark.parametrize("family", ["half_normal", "weibull"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_calibrated_intervals_hold_their_level(family, scheme):
    # Each share has a standard error of 0.004, and as much again from the Weibull's shared simulation.
    assert misses(family, SCHEMES[scheme], 1500, seed=1)["calibrated"] == approx([0.025, 0.025], abs=0.013)


def test_every_family_predicts_a_later_age_for_a_later_rank():
    results = analysed(small_test(), (3, 1), (3, 4), **EVERY_FAMILY)
    assert not results.duplicated(list(KEY)).any()
    for family in FAMILY_NAMES:
        first, last = (ages(results, 3, rank, model=family) for rank in (1, 4))
        assert 34 < first[1] < first[0] < first[2] and (first < last).all(), family


def test_a_group_has_the_same_numbers_in_any_company_order_and_unit():
    options = {"families": ["weibull", "gamma", "half_normal"], "by": "rig", "replicates": 99}
    options |= {"estimators": ESTIMATORS, "intervals": ["wald", "exact", "linearised"]}
    alone = analysed(small_test().assign(rig="b"), (3, 2), **options)
    others = [small_test(3)[1:].assign(rig="a"), small_test(0.5).assign(rig="c")]
    together = analysed(pd.concat([*others, small_test().assign(rig="b")])[::-1], (3, 2), (1, 1), **options)
    pd.testing.assert_frame_equal(alone, alone[list(KEY)].merge(together)[alone.columns], check_exact=True)
    rescaled = analysed(small_test(1e6).assign(rig="b"), (3, 2), **options)
    for family in options["families"]:
        assert ages(rescaled, 3, 2, model=family) == approx(1e6 * ages(alone, 3, 2, model=family), rel=1e-5)


def test_tied_failures_share_what_was_withdrawn_at_their_age():
    records = pd.DataFrame({"time": [4, 7, 7, 12], "removed": [0, 2, 1, 0]})
    results = analysed(records, (2, 3), (3, 3), families="weibull", replicates=99)
    assert row(results, "stage_removed", at=2).estimate == 3
    assert ages(results, 2, 3) == approx(ages(results, 3, 3))


def test_groups_that_lack_the_unit_say_why():
    rigs = {
        "whole": small_test(),
        "short": small_test()[:2],
        "few": small_test().assign(removed=1),
        "timed": small_test().assign(status=[*["failed"] * 4, "suspended"]),
    }
    records = pd.concat([rig.assign(rig=name) for name, rig in rigs.items()]).fillna({"status": "failed"})
    results = analysed(records, (3, 2), by="rig", estimators=ESTIMATORS, intervals="exact")
    found = results[results["method"] == "calibrated"].set_index("group")
    assert found["estimate"].dropna().index.tolist() == ["whole"]
    for rig, why in {"short": "ended before", "few": "too few units", "timed": "were suspended"}.items():
        assert why in found.loc[rig, "note"]
    assert np.isnan(row(results, "sigma", group="timed", estimator="amle").estimate)
    assert np.isnan(row(results, "sigma", group="timed", method="exact").lower)


@pytest.mark.parametrize("family", ["weibull", "gamma"])
def test_without_a_fit_there_is_no_prediction(family):
    found = row(analysed(small_test()[:1], (1, 2), families=family), "withdrawn_at_1", method="calibrated")
    assert np.isnan(found.estimate) and "only one failure time" in found.note


def test_too_few_replicates_give_no_bounds():
    results = analysed(small_test(), (3, 2), families="weibull", replicates=19)
    found = row(results, "withdrawn_at_3", method="calibrated")
    assert np.isnan([found.lower, found.upper]).all() and "raise `replicates`" in found.note
