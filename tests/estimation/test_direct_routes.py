"""The quick routes for exact and suspended ages, against the general search and exact arithmetic."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wearout
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.estimation.maximum_likelihood import _direct_route, _search, maximum_likelihood
from wearout.numerics import segments
from wearout.numerics.exact_sums import BLOCK, ExactSums

FAMILIES = ["weibull", "lognormal", "gumbel", "normal"]


def fleet(seed, groups=60, most_count=1):
    rng = np.random.default_rng(seed)
    part = np.arange(groups).repeat(rng.integers(1, 60, groups))
    scale, shape = 10 ** rng.uniform(-3, 6, groups)[part], 10 ** rng.uniform(-0.5, 1.3, groups)[part]
    lives, ends = scale * rng.weibull(shape), scale * rng.uniform(0, 2, len(part))
    failed = lives <= ends
    return pd.DataFrame(
        {
            "group": part,
            "time": np.minimum(lives, ends),
            "status": np.where(failed, "failed", "suspended"),
            "count": np.where(failed, 1, rng.integers(1, most_count + 1, len(part))),
        }
    )


def test_a_suspension_far_beyond_the_failures_leaves_the_standard_errors_right():
    # Its score is about 20,000, where the hazard exceeds the score by less than its own rounding.
    data = pd.DataFrame({"time": [100, 100.1, 1e8], "status": [1, 1, 0], "count": [5 * 10**8, 5 * 10**8, 1]})
    sigma = wearout.fit(data, "lognormal").table().set_index("quantity").loc["sigma"]
    # So far out a suspension counts as a failure does, and the sample is as good as complete.
    assert sigma["se"] == pytest.approx(sigma["estimate"] / np.sqrt(2e9), rel=1e-6)


@pytest.mark.parametrize("name", FAMILIES)
@settings(max_examples=6)
@given(seed=st.integers(0, 10**6), most_count=st.sampled_from([1, 5, 10**4, 10**9]))
def test_the_general_search_finds_the_same_maximum(name, seed, most_count):
    family, data = family_named(name), Lifetimes.from_records(fleet(seed, most_count=most_count))[1]
    fits = maximum_likelihood(family, data)
    with np.errstate(all="ignore"):
        searched, obstacle = _search(family, data, several_starts=True)
    both = obstacle == 0
    assert fits.exists[both].all()
    assert not fits.exists[(obstacle > 0) & (obstacle < 6)].any()
    errors = np.sqrt(fits.covariance[both][:, [0, 1], [0, 1]])
    assert (np.abs(fits.location - searched.location)[both] < 1e-5 * errors[:, 0]).all()
    assert (np.abs(fits.spread - searched.spread)[both] < 1e-5 * errors[:, 1]).all()
    np.testing.assert_allclose(fits.loglik[both], searched.loglik[both], rtol=1e-9, atol=1e-7)
    difference = (fits.covariance - searched.covariance)[both]
    assert (np.abs(difference) < 1e-4 * errors[:, :, None] * errors[:, None, :]).all()


@pytest.mark.parametrize("name", FAMILIES)
def test_ordinary_samples_need_no_search(name):
    family, data = family_named(name), Lifetimes.from_records(fleet(1, groups=300))[1]
    with np.errstate(all="ignore"):
        settled = np.isfinite(_direct_route(family)(family, data).loglik)
    assert settled[data.failures >= 2].all()


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("count", [1, 3, 7, 49])
def test_one_failure_time_has_no_estimate_however_its_mean_rounds(name, count):
    ages = np.linspace(0.1, 90, 200)
    records = pd.DataFrame({"part": np.arange(len(ages)), "time": ages, "count": count})
    table = wearout.fit(records, name, by="part").table()
    assert table["estimate"].isna().all()
    assert table["note"].str.contains("only one failure time").all()


@pytest.mark.parametrize("name", ["weibull", "lognormal"])
def test_fit_gives_the_same_bits_shuffled_and_with_counts_spelt_out(name):
    records = fleet(2, most_count=80)
    spelt_out = records.loc[records.index.repeat(records["count"])].drop(columns="count")
    assert len(spelt_out) > 2 * BLOCK
    for by in ("group", None):
        expected = wearout.fit(records, name, by=by).table()
        for same in (spelt_out, spelt_out.sample(frac=1, random_state=1)):
            pd.testing.assert_frame_equal(wearout.fit(same, name, by=by).table(), expected, check_exact=True)


def test_fit_gives_the_rows_that_analyse_gives():
    records = fleet(3)
    table = wearout.fit(records, by="group").table()
    results = wearout.analyse(records, by="group", intervals="wald")
    shared = results[results["quantity"].isin(["shape", "scale", "loglik"])]
    key = ["group", "quantity"]
    pd.testing.assert_frame_equal(
        table.sort_values(key, ignore_index=True), shared.sort_values(key, ignore_index=True), rtol=1e-12
    )


@settings(max_examples=10)
@given(seed=st.integers(0, 10**6), most_count=st.sampled_from([1, 1000, 10**9]))
def test_exact_sums_are_within_half_a_step_for_each_unit(seed, most_count):
    rng = np.random.default_rng(seed)
    offsets = segments.offsets_from(rng.permutation([1, 2, 300, BLOCK - 303, BLOCK + 5]))
    values, counts = rng.uniform(-2, 2, offsets[-1]), rng.integers(1, most_count + 1, offsets[-1])
    sums = ExactSums(offsets, counts)
    found = sums.of(lambda block, terms: np.copyto(terms[0], values[block.cases]), 1)[0]
    # These floats are whole multiples of 2 ** -51.
    whole = (values * 2**51).astype(np.int64).astype(object) * counts.astype(object)
    exact = [float(Fraction(part.sum(), 2**51)) for part in np.split(whole, offsets[1:-1])]
    assert (np.abs(found - exact) <= sums.units * sums.step / 2 + np.spacing(np.abs(exact))).all()
