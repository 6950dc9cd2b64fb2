from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from tests.components.systems import (
    CONTAMINATED,
    ORIGINAL,
    SIGNATURE,
    SYSTEM,
    failure_number,
    samples,
    system_lives,
    times_in,
)
from wearout.distributions import family_named
from wearout.distributions.signature import Signature
from wearout.distributions.system import system_of
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.estimation.robust import targets
from wearout.estimation.robust.divergence import Refusal, minimum_divergence
from wearout.estimation.robust.divergence_objective import Agreement

WEIBULL = family_named("weibull")
LEVELS = ("system", "component", "kernel")
FAMILIES = "weibull lognormal loglogistic gamma inverse_gaussian birnbaum_saunders normal gumbel".split()  # noqa: SIM905


def fit(data, tuning=0.5, level="system", family=SYSTEM):
    return minimum_divergence(maximum_likelihood(family, data), tuning, level)


def scale_and_shape(fits):
    return np.exp([fits.location, -fits.spread]).squeeze()


@pytest.mark.parametrize(
    ("path", "failures", "level", "tuning", "expected"),
    [
        (ORIGINAL, 10, "system", 0.01, (2.6950684, 1.9978270)),
        (ORIGINAL, 10, "system", 0.5, (2.7104316, 1.7819521)),
        (ORIGINAL, 10, "system", 0.9, (2.6908818, 1.6898209)),
        (ORIGINAL, 10, "component", 0.5, (2.6354307, 2.0183648)),
        (ORIGINAL, 10, "kernel", 0.5, (2.8295150, 1.6516294)),
        (ORIGINAL, 8, "system", 0.5, (2.7009976, 1.7315405)),
        (ORIGINAL, 8, "system", 1e-9, (2.7465300, 1.8624659)),
        (CONTAMINATED, 10, "system", 0.5, (3.1651774, 1.5500703)),
        (CONTAMINATED, 10, "system", 0.9, (3.1048793, 1.5248321)),
        (CONTAMINATED, 10, "component", 0.5, (3.1575738, 1.6332553)),
        (CONTAMINATED, 10, "kernel", 0.5, (3.4070577, 1.4299954)),
    ],
)
def test_the_papers_example_as_recomputed(path, failures, level, tuning, expected):
    lives = times_in(path)
    found = fit(samples(lives, failure_number(lives, failures)), tuning, level)
    assert scale_and_shape(found) == approx(expected, abs=1e-6)


def test_the_papers_bandwidths():
    steps = targets.observed(samples([times_in(ORIGINAL), times_in(CONTAMINATED)]))
    assert targets.bandwidths(steps) == approx([0.5815650, 0.7451722])


def divergence_by_scipy(family, chances, point, lives, end, tuning):
    """The censored divergence as it is defined, in units of the end of the test."""
    values = {p.name: p.location * point[0] + p.spread * point[1] for p in family.definitions}
    law = family(
        **{p.name: np.exp(values[p.name]) if p.positive else values[p.name] for p in family.definitions}
    )
    n, ranks = len(chances), np.arange(len(chances))

    def density(time):
        return end * n * law.pdf(time) * (stats.binom.pmf(ranks, n - 1, law.cdf(time)[..., None]) @ chances)

    survival = stats.binom.cdf(ranks, n, law.cdf(end)) @ chances
    start = 1e-12 if family.log_time else -40
    integral = integrate.tanhsinh(lambda time: density(time) ** (1 + tuning), start, end, minlevel=6).integral
    terms = np.where(lives <= end, density(lives), survival) ** tuning
    return integral / end + survival ** (1 + tuning) - (1 + 1 / tuning) * terms.mean()


@pytest.mark.parametrize("chances", [(1.0,), SIGNATURE])
@pytest.mark.parametrize("name", FAMILIES)
def test_every_family_reaches_a_stationary_point_of_the_definition(name, chances):
    family, lives = family_named(name), system_lives((25,))
    law = family if len(chances) == 1 else system_of(family, Signature(chances))
    found = fit(samples(lives, 3.3), 0.4, family=law)
    point = np.array([found.location[0], found.spread[0]])
    for step in 1e-4 * np.eye(2):
        above, below = (
            divergence_by_scipy(family, chances, point + s, lives, 3.3, 0.4) for s in (step, -step)
        )
        assert (above - below) / 2e-4 == approx(0, abs=1e-6)


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("scheme", ["at a failure", "at random"])
def test_a_fifth_censored_leaves_the_estimate_consistent(level, scheme):
    lives = system_lives((30_000,))
    ends = failure_number(lives, 24_000) if scheme == "at a failure" else 1.85 * system_lives((30_000,), 2)
    assert (lives > ends).mean() == approx(0.2, abs=0.02)
    assert scale_and_shape(fit(samples(lives, ends), level=level)) == approx([3, 2], rel=0.02)


@pytest.mark.parametrize("ends", [np.inf, 3.0, 1.5 * system_lives((20,), 2)])
def test_the_sandwich_is_the_infinitesimal_jackknife(ends):
    data = samples(system_lives((20,)), ends)
    cases = len(data.count)
    nudged = data.take([0] * 2 * cases)
    nudged = replace(
        nudged, count=nudged.count + 2.0**-7 * np.vstack([np.eye(cases), -np.eye(cases)]).ravel()
    )
    found = fit(nudged)
    above, below = np.array([found.location, found.spread]).reshape(2, 2, cases).transpose(1, 0, 2)
    pull = (above - below) * 2.0**6
    assert fit(data).covariance[0] == approx(pull * data.count @ pull.T, rel=2e-3)


@pytest.mark.parametrize("level", LEVELS)
def test_neither_the_batch_nor_the_unit_changes_an_estimate(level):
    lives, ends = system_lives((6, 15)), 1.5 * system_lives((6, 15), 2)
    together, alone = fit(samples(lives, ends), level=level), fit(samples(lives[4], ends[4]), level=level)
    assert (together.location[4], together.spread[4]) == (alone.location[0], alone.spread[0])
    rescaled = fit(samples(lives * 1e9, ends * 1e9), level=level)
    assert scale_and_shape(rescaled) == approx(scale_and_shape(together) * [[1e9], [1]], rel=1e-6)


@pytest.mark.parametrize("level", ["system", "kernel"])
def test_an_absurd_outlier_counts_no_more_than_a_large_one(level):
    lives = system_lives((20,))
    found = fit(samples([np.append(lives, outlier) for outlier in (100, 1e40)]), level=level, family=WEIBULL)
    assert found.spread[1] == approx(found.spread[0], abs=1e-6)


def test_each_refusal_has_its_reason():
    steep = system_lives((200,), weibull_shape=0.2)
    assert fit(samples(steep), 0.9).refusal == [Refusal.DIVERGES]
    assert fit(samples(steep), 0.05).exists
    assert "two distinct" in fit(samples([1.0, 1.0, 5.0], 2.0)).take([0]).reasons[0]
    assert fit(samples([1.0] * 9 + [2.0]), 0.9).refusal == [Refusal.NOT_FOUND]
    assert fit(samples([1.0, 2.0]), family=family_named("exponential")).refusal == [Refusal.ONE_PARAMETER]


@pytest.mark.parametrize(("censored", "limit"), [(0.05, (2.889, 2.109)), (0.2, (2.568, 2.249))])
def test_without_the_survivors_the_estimate_has_the_known_bias(censored, limit):
    shares = (np.arange(4000) + 0.5) / 4000
    lives = 3 * np.exp(SYSTEM.standard.score(np.log1p(-shares)) / 2)
    steps = targets.observed(samples(lives, failure_number(lives, round(4000 * (1 - censored)))))
    agreement = Agreement(SYSTEM, replace(steps, end=np.array([np.inf]), beyond=np.zeros(1)), 0.5)
    location, spread, _ = agreement.climb(*agreement.through_quartiles())[:, 0]
    assert np.exp([location, -spread]) == approx(limit, abs=1e-3)
