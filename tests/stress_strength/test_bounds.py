import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, optimize, special, stats

import wearout
from tests.bmoppe.samples import row
from tests.stress_strength.pairs import analyse, margins, normal_sample, records
from wearout.distributions import FAMILY_NAMES, family_named
from wearout.distributions.interference import Interference
from wearout.inference.interference.bounds import log_odds_bounds


def log_odds(family, point):
    return Interference(family_named(family), family_named(family)).log_odds(np.atleast_2d(point))


@given(st.floats(-30, 30), st.floats(-7, 7))
def test_normal_chances_hold_their_digits_in_far_tails_and_at_any_ratio_of_widths(margin, spread):
    found = log_odds("normal", [5, 0, 5 + margin * np.hypot(1, np.exp(spread)), spread])[0][0]
    expected = special.log_ndtr(margin) - special.log_ndtr(-margin)
    assert found == approx(expected, abs=1e-7 if abs(margin) < 6 else 1e-3 * abs(expected))


@given(st.floats(-100, 100), st.floats(-4, 2))
def test_weibulls_of_one_shape_have_logistic_odds(gap, spread):
    assert log_odds("weibull", [0, spread, gap * np.exp(spread), spread])[0][0] == approx(gap, abs=1e-5)


def test_derivatives_match_differences():
    point, steps = np.array([0, -1, 1.5, -0.5]), 1e-4 * np.eye(4)
    _, gradient, hessian = log_odds("gamma", point)
    above, below = log_odds("gamma", point + steps), log_odds("gamma", point - steps)
    assert gradient[0] == approx((above[0] - below[0]) / 2e-4, rel=1e-5)
    assert hessian[0] == approx((above[1] - below[1]) / 2e-4, rel=1e-4)


@pytest.mark.parametrize("family", [name for name in FAMILY_NAMES if name != "bmoppe"])
def test_every_family_matches_scipy_with_suspended_strengths(family):
    strength = normal_sample(9, 2, 8)
    status = ["failed"] * 12 + ["suspended"] * 2
    data = records(normal_sample(5, 1, 6), np.minimum(strength, 10.3), status=status, part="a")
    found = row(analyse(data, family=family, by="part"), "reliability")
    fit = wearout.fit(data, family, by="group")
    stress, strength = fit.distribution("stress"), fit.distribution("strength")
    chance, _ = integrate.fixed_quad(
        lambda x: stress.pdf(x) * strength.sf(x), stress.ppf(1e-10), stress.isf(1e-10), n=300
    )
    assert found.estimate == approx(chance, abs=1e-7)
    assert 0 < found.lower < found.estimate < found.upper < 1


@pytest.mark.parametrize(("stresses", "strengths"), [(3, 3), (4, 15)])
def test_exponential_bounds_match_the_exact_f_interval(stresses, strengths):
    found = margins("exponential", normal_sample(2, 0.5, stresses), normal_sample(30, 5, strengths))
    exact = 15 / stats.f(2 * strengths, 2 * stresses).ppf([0.975, 0.025])
    assert log_odds_bounds(found, 0.025)[0] == approx(np.log(exact), abs=0.005)


def test_with_a_fixed_stress_the_bounds_match_the_noncentral_t_interval():
    strength = normal_sample(13, 1, 6)
    statistic = np.sqrt(6) * 3 / strength.std(ddof=1)
    exact = [
        optimize.brentq(lambda z, p=p: stats.nct(5, np.sqrt(6) * z).cdf(statistic) - p, 0, 7)
        for p in (0.95, 0.05)
    ]
    found = log_odds_bounds(margins("normal", normal_sample(10, 1e-4, 50), strength), 0.05)[0]
    assert special.ndtri(special.expit(found)) == approx(exact, abs=0.04)


@pytest.mark.parametrize(
    ("sizes", "deviations"), [((6, 6), (1, 1)), ((30, 3), (1, 0.25)), ((5, 9), (0.4, 1))]
)
def test_the_uncorrected_bound_lies_on_the_highest_ridge(sizes, deviations):
    # Equal samples put a saddle between two ridges. A small, narrow sample has a second ridge far away.
    stress, strength = (normal_sample(*law) for law in zip((10, 15), deviations, sizes, strict=True))
    margin = special.ndtri(
        special.expit(log_odds_bounds(margins("normal", stress, strength), 0.005, corrected=False)[0, 0])
    )
    first, second = np.meshgrid(*[np.geomspace(0.1, 8, 900)] * 2)
    shortfall = 5 - margin * np.hypot(first, second)
    deviance = shortfall**2 / (first**2 / sizes[0] + second**2 / sizes[1])
    for values, width in ((stress, first), (strength, second)):
        ratio = values.var() / width**2
        deviance += len(values) * (ratio - 1 - np.log(ratio))
    assert deviance.min() == approx(special.ndtri(0.005) ** 2, abs=0.002)


@settings(max_examples=5)
@given(st.integers(0, 10**6), st.sampled_from([1e-9, 1e9]))
def test_exchanging_the_sides_gives_the_complement_in_any_unit(seed, unit):
    rng = np.random.default_rng(seed)
    stress, strength = rng.weibull(3, 5), 2 * rng.weibull(6, 4)
    exchanged = log_odds_bounds(margins("weibull", unit * strength, unit * stress), 0.025)[0]
    assert log_odds_bounds(margins("weibull", stress, strength), 0.025)[0] == approx(
        -exchanged[::-1], rel=1e-3, abs=1e-3
    )


def test_bounds_hold_with_five_values_a_side():
    # Uncorrected, the 80% lower bound misses a third of the time.
    rng, truth = np.random.default_rng(1), special.logit(0.99)
    stress, strength = rng.weibull(4, (2, 300, 5))
    lower, upper = log_odds_bounds(margins("weibull", stress, np.exp(truth / 4) * strength), 0.2).T
    assert 0.75 < np.mean(lower <= truth) < 0.88 and 0.75 < np.mean(upper >= truth) < 0.88


@pytest.mark.parametrize("family", ["weibull", "normal"])
def test_samples_very_far_apart_still_get_a_lower_bound(family):
    lower, upper = log_odds_bounds(
        margins(family, normal_sample(10, 0.01, 5), normal_sample(100, 0.01, 5)), 0.025
    )[0]
    assert lower > 100 and upper == np.inf
