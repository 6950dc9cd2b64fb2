"""Random cases against direct simulation, and against a second integration of the joint weights."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.closeness import contests
from tests.closeness.contests import DRAWS, EXPONENTIAL, RAYLEIGH, analysed, chance, share_nearer, values
from wearout.distributions import family_named
from wearout.errors import InputError
from wearout.inference.joint_weight import joint_closeness

# Four and a half standard errors.
NOISE = 4.5 * 0.5 / np.sqrt(DRAWS)
FAMILIES = (
    *("weibull", "lognormal", "loglogistic", "exponential", "gamma", "inverse_gaussian"),
    *("birnbaum_saunders", "half_normal", "normal", "gumbel", "lindley"),
)


def random_baseline(rng, name):
    """Its options, and SciPy's quantile function on a grid fine enough for these draws."""
    family = family_named(name)
    parameters = {parameter: float(rng.uniform(0.5, 3)) for parameter in family.parameters}
    scores = np.linspace(-5.5, 5.5, 600)
    ages = family(**parameters).ppf(stats.norm.cdf(scores))
    return {"family": name, **parameters}, lambda share: np.interp(stats.norm.ppf(share), scores, ages)


def random_pair(rng, form):
    """Two variables of one sample, their shares failed, and a quantile among them."""
    i, j = map(int, rng.choice(4, 2, replace=False))
    k = int(rng.integers(1, 4))
    if form in ("rank", "progressive"):
        removed = rng.integers(0, 3 if form == "progressive" else 1, 5).tolist()
        pair = [{"rank": at + 1, "removed": removed} for at in (i, j)]
        shares = contests.run_test(rng, removed)[:, [i, j]].T
    elif form == "current":
        pair, shares = [{"current_lower": k}, {"current_upper": k}], contests.current_records(rng, k)
    else:
        pair = [{form: at + 1, "k": k + 1} for at in (i, j)]
        shares = contests.upper_records(rng, 4, k + 1)[:, [i, j]].T
        shares = shares if form == "upper_record" else 1 - shares
    return pair, shares, float(np.quantile(shares, rng.uniform(0.3, 0.7)))


@pytest.mark.parametrize("seed", range(len(FAMILIES)))
def test_pairs_of_one_sample_and_of_two(seed):
    rng = np.random.default_rng(seed)
    baseline, age = random_baseline(rng, FAMILIES[seed])
    form = ("rank", "progressive", "upper_record", "lower_record", "current")[seed % 5]
    pair, shares, quantile = random_pair(rng, form)
    first, second = map(age, shares)
    for same_sample, rival in ((True, second), (False, rng.permutation(second))):
        found = chance(*pair, baseline, quantile=quantile, same_sample=same_sample)
        assert found == approx(share_nearer(first, rival, age(quantile)), abs=NOISE)


@pytest.mark.parametrize("form", ["progressive", "lower_record", "current"])
def test_a_random_target(form):
    rng = np.random.default_rng(20)
    baseline, age = random_baseline(rng, "weibull")
    pair, shares, _ = random_pair(rng, form)
    expected = share_nearer(*map(age, shares), age(rng.beta(1.5, 2.5, DRAWS)))
    assert chance(*pair, baseline, target={"alpha": 1.5, "gamma": 2.5}) == approx(expected, abs=NOISE)


@pytest.mark.parametrize("name", ["gamma", "normal", "inverse_gaussian", "weibull"])
def test_a_mean_as_the_target(name):
    rng = np.random.default_rng(21)
    baseline, age = random_baseline(rng, name)
    first, second = age(rng.beta(2, 4, DRAWS)), age(rng.beta(4, 2, DRAWS))
    expected = share_nearer(first, second, age(rng.random((DRAWS, 3))).mean(axis=1))
    ranks = {"first": {"rank": 2, "of": 5}, "second": {"rank": 4, "of": 5}}
    results = analysed(baseline=baseline, **ranks, same_sample=False, target={"mean_of": 3})
    (found,), (se,) = values(results, "closeness"), values(results, "closeness", "se")
    assert np.isnan(se) == (name != "weibull")
    assert found == approx(expected, abs=NOISE + 3 * np.nan_to_num(se))


@pytest.mark.parametrize(("units", "rank"), [(2, 1), (6, 1), (6, 3), (6, 4), (10, 7), (7, 2)])
def test_the_sample_median_against_a_failure(units, rank):
    rng = np.random.default_rng(units)
    lives, target = np.sort(rng.weibull(2, (DRAWS, units)), axis=1), np.sqrt(-np.log(0.55))
    median, failure = np.median(lives, axis=1), lives[:, rank - 1]
    pair = {"median_of": units}, {"rank": rank, "of": units}
    for same_sample, rival in ((True, failure), (False, rng.permutation(failure))):
        found = chance(*pair, RAYLEIGH, quantile=0.45, same_sample=same_sample)
        assert found == approx(share_nearer(median, rival, target), abs=NOISE)
        assert chance(*pair[::-1], RAYLEIGH, quantile=0.45, same_sample=same_sample) == approx(1 - found)


def test_estimators_of_one_sample_and_of_two():
    rng = np.random.default_rng(22)
    total, other = rng.gamma(4, size=(2, DRAWS))
    pair = {"estimator": "least_mse", "of": 4}, {"estimator": "mle", "of": 4}
    assert chance(*pair) == approx(share_nearer(total / 5, total / 4, 1), abs=NOISE)
    assert chance(*pair, same_sample=False) == approx(share_nearer(total / 5, other / 4, 1), abs=NOISE)


@pytest.mark.parametrize("form", ["progressive", "upper_record", "lower_record"])
def test_the_closest_of_a_whole_sequence(form):
    rng = np.random.default_rng(23)
    baseline, age = random_baseline(rng, "lognormal")
    if form == "progressive":
        asked, shares = {"removed": [3, 0, 2, 0, 1]}, contests.run_test(rng, [3, 0, 2, 0, 1])
    else:
        asked = {"first": {form: 1, "k": 2}, "second": {form: 2, "k": 2}}
        shares = contests.upper_records(rng, 12, 2)
        shares = shares if form == "upper_record" else 1 - shares
    nearest = np.abs(age(shares) - age(0.4)).argmin(axis=1)
    found = values(analysed(baseline=baseline, quantile=0.4, **asked), "closest")
    assert found[:5] == approx(np.bincount(nearest)[:5] / DRAWS, abs=NOISE)


def test_a_long_test_that_only_stops_early_has_the_ordinary_failures():
    # The alternating sum has no correct digit here.
    stopped = [{"rank": rank, "removed": [0] * 79 + [20]} for rank in (60, 63)]
    whole = [{"rank": rank, "of": 100} for rank in (60, 63)]
    assert chance(*stopped, quantile=0.6) == approx(chance(*whole, quantile=0.6), abs=1e-8)


@pytest.mark.parametrize("n", [1, 11, 100_000])
def test_a_symmetric_baseline_ranks_symmetrically_about_its_median(n):
    found = np.array(values(analysed(baseline={"family": "normal"}, quantile=0.5, n=n), "closest"))
    seen = found[found > 1e-6]
    assert seen == approx(seen[::-1], abs=1e-8)
    assert found.sum() == approx(1, abs=1e-6)


@pytest.mark.parametrize(
    ("first", "second", "weight"),
    [
        ({"rank": 2, "of": 6}, {"rank": 5, "of": 6}, lambda u, v: (v > u) * u * (v - u) ** 2 * (1 - v)),
        ({"current_lower": 2}, {"current_upper": 2}, lambda u, v: (v > u) * -np.log(u + (1 - v))),
        ({"alpha": 2.5}, {"beta": 3}, lambda u, v: u**1.5 * np.log(v) ** 2),
    ],
)
def test_a_joint_weight_integrated_over_the_winning_region(first, second, weight):
    expected = chance(first, second, EXPONENTIAL, quantile=0.6)
    assert joint_closeness(weight, stats.expon(), -np.log(0.4)) == approx(expected, abs=1e-7)


def test_a_weight_without_an_integral_is_refused():
    with pytest.raises(InputError, match="converges"):
        joint_closeness(lambda u, v: 1 / u, stats.expon(), 1.0)
