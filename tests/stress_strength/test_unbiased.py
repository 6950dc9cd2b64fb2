import math

import numpy as np
import pytest
from pytest import approx
from scipy import special

from tests.bmoppe.samples import BEARINGS_A, RELIEF_A, family_of, law, row, standard_errors_from, totals
from tests.stress_strength.pairs import analyse, normal_sample, records
from wearout.distributions.bmoppe_total import Total
from wearout.distributions.interference import Interference
from wearout.estimation.unbiased import GivenTotal
from wearout.estimation.unbiased_interference import chance_above, true_variance, variance_estimate

STRESS, STRENGTH = family_of(RELIEF_A), family_of(BEARINGS_A)
BMOPPE = {"family": "bmoppe", "coefficients": {"stress": RELIEF_A, "strength": BEARINGS_A}}
CHANCE = 0.6195165


def test_the_recomputed_example():
    results = analyse(records(normal_sample(9 / 5, 0.5, 5), normal_sample(16 / 6, 1, 6)), **BMOPPE)
    fitted, unbiased = (row(results, "reliability", name, model="bmoppe") for name in ("mle", "umvue"))
    assert (fitted.estimate, fitted.se**2) == approx((0.6433801, 0.02223146))
    assert (unbiased.estimate, unbiased.se**2) == approx((0.6601154, 0.02604986))
    assert row(results, "failure_probability", "umvue").estimate == approx(1 - 0.6601154)
    assert row(results, "reliability_variance", "umvue", method="unbiased").estimate == approx(0.02604986)


def test_the_true_chance():
    point = -np.log([[1.5, 1.5, 1, 1]])
    assert special.expit(Interference(STRESS, STRENGTH).log_odds(point)[0]) == approx(CHANCE)


def test_simulation_shows_no_bias():
    stress = GivenTotal(STRESS, 5, totals(RELIEF_A, 1.5, 5, 4000, seed=1))
    strength = GivenTotal(STRENGTH, 6, totals(BEARINGS_A, 1, 6, 4000, seed=2))
    estimates = chance_above(strength, stress)
    variance = true_variance(Total(STRENGTH, 6), Total(STRESS, 5), 1, 1.5)
    assert variance == approx(0.0245, abs=0.0004)
    assert standard_errors_from(estimates, CHANCE) < 3
    assert standard_errors_from((estimates - CHANCE) ** 2, variance) < 3
    assert standard_errors_from(variance_estimate(strength, stress), variance) < 3


@pytest.mark.parametrize(("units", "rate"), [(3, 1), (6, 0.01)])
def test_the_variance_estimate_averages_to_the_true_variance(units, rate):
    laws = Total(STRESS, 4), Total(STRENGTH, units)
    (first, first_weights), (second, second_weights) = laws[0].nodes(1.5, 50), laws[1].nodes(rate, 50)
    pairs = GivenTotal(STRESS, 4, first.repeat(50)), GivenTotal(STRENGTH, units, np.tile(second, 50))
    mean = np.outer(first_weights, second_weights).ravel() @ variance_estimate(*pairs)
    assert mean == approx(true_variance(*laws, 1.5, rate), rel=2e-3, abs=0)


def test_the_exponential_matches_its_closed_form():
    # Where the strengths total more, the estimate is a terminating hypergeometric series.
    results = analyse(records([1, 2, 4], [3, 9, 5, 20]), family="exponential")
    assert row(results, "reliability", "umvue").estimate == approx(special.hyp2f1(1 - 4, 1, 3, 7 / 37))


def test_several_hundred_values_and_a_tiny_chance_of_failure_agree_with_maximum_likelihood():
    shares = (np.arange(300) + 0.5) / 300
    data = records(law(RELIEF_A, 1.5).ppf(shares), law(BEARINGS_A, 0.002).ppf(shares), part="a")
    results = analyse(data, by="part", **BMOPPE)
    fitted, unbiased = (row(results, "failure_probability", name) for name in ("mle", "umvue"))
    assert fitted.estimate < 1e-7
    assert (unbiased.estimate, unbiased.se) == approx((fitted.estimate, fitted.se), rel=0.02, abs=0)
    at_fit = row(results, "reliability_variance", "umvue", method="at_fitted_rate")
    assert at_fit.estimate == approx(fitted.se**2, rel=0.02, abs=0)


def test_two_values_give_an_estimate_but_no_variance():
    results = analyse(records([1, 2], [3, 9, 5]), family="exponential")
    assert row(results, "reliability", "umvue").estimate == approx(special.hyp2f1(1 - 3, 1, 2, 3 / 17))
    variance = row(results, "reliability_variance", "umvue", method="unbiased")
    assert math.isnan(variance.estimate) and "at least 3" in variance.note
