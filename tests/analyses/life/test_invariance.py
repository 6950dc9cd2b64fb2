"""The form that the records come in changes no answer."""

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

import wearout
from tests.samples import mixed_records, truth, watched

OPTIONS = {
    "families": ["weibull", "gamma"],
    "intervals": ["calibrated", "bootstrap"],
    "estimators": ["mle", "rank_regression"],
    "replicates": 99,
}
NUMBERS = ["estimate", "se", "lower", "upper", "p_value"]
few = settings(max_examples=6)


@st.composite
def samples(draw):
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    lives = truth("weibull").rvs(16, random_state=rng)
    designs = [
        watched(lives, rng.uniform(40, 160, 16)).assign(count=rng.integers(1, 3, 16)),
        watched(lives, np.sort(lives)[6]).assign(count=1),
        mixed_records("weibull", 16, rng),
    ]
    return designs[draw(st.integers(0, 2))]


@few
@given(samples())
def test_shuffling_rows_and_spelling_out_counts(records):
    rows = records.loc[records.index.repeat(records["count"])].drop(columns="count")
    pd.testing.assert_frame_equal(
        wearout.analyse(rows.sample(frac=1, random_state=1), **OPTIONS),
        wearout.analyse(records, **OPTIONS),
        check_exact=True,
    )


@few
@given(samples(), st.sampled_from([1e-7, 1 / 24, 3.6e9]))
def test_changing_the_unit(records, factor):
    ages = records.columns.intersection(["time", "time_end", "entry"])
    one = wearout.analyse(records, times=60, **OPTIONS)
    other = wearout.analyse(
        records.assign(**dict((records[ages] * factor).items())), times=60 * factor, **OPTIONS
    )
    assert list(one.quantity) == list(other.quantity)
    in_time = one.quantity.isin(["oldest", "scale", "b_life", "mean_life", "influence"])
    other.loc[in_time, NUMBERS] /= factor
    compared = ~one.quantity.isin(["loglik", "aicc", "leaders_b_life"])
    np.testing.assert_allclose(other.loc[compared, NUMBERS], one.loc[compared, NUMBERS], rtol=1e-4, atol=1e-7)


@few
@given(st.lists(samples(), min_size=2, max_size=3))
def test_a_group_gets_the_same_rows_alone_as_in_a_fleet(groups):
    fleet = pd.concat([records.assign(part=f"p{i}") for i, records in enumerate(groups)], ignore_index=True)
    fleet["entry"] = fleet.get("entry", pd.Series(0.0, fleet.index)).fillna(0)
    options = OPTIONS | {"by": "part", "goodness_tests": True}
    together = wearout.analyse(fleet, **options)
    alone = [wearout.analyse(records, **options) for _, records in fleet.groupby("part")]
    pd.testing.assert_frame_equal(together, pd.concat(alone, ignore_index=True), check_exact=True)
