"""From the user's words, or data, to samples."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import wearout
from tests.analyses.study.studies import EXPONENTIAL, WEIBULL, row, study
from tests.field import ROOT
from wearout.analyses.study import KIND
from wearout.analyses.study.cells import cells_of
from wearout.analyses.study.drawing import Chance
from wearout.analyses.study.laws import Law
from wearout.data.lifetimes import limits
from wearout.distributions import family_named
from wearout.pipeline.in_process import read_data

DATA = ROOT / "data"


def cells(data=None, **options):
    chosen = KIND.options(**options)
    return cells_of(None if data is None else read_data(KIND, data, chosen), chosen)[0]


def trial(samples, **options):
    (cell,) = cells(**options)
    return cell.subject.draw(Chance(1, range(samples))).hidden


@pytest.mark.parametrize(
    "name",
    ["weibull", "lognormal", "gamma", "inverse_gaussian", "birnbaum_saunders", "half_normal", "lindley"],
)
def test_a_truth_is_scipys_distribution(name):
    values = dict(zip(family_named(name).parameters, (1.7, 0.6), strict=False))
    law, frozen = Law.of({"family": name, **values}), family_named(name)(**values)
    assert law.parameters == approx(values)
    assert (law.mean, law.b_life(10), law.density(1.5)) == approx(
        (frozen.mean(), frozen.ppf(0.1), frozen.pdf(1.5))
    )


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 4), min_size=1, max_size=6))
def test_a_progressive_test_withdraws_what_its_scheme_says(removed):
    drawn = trial(3, truth=WEIBULL, censoring={"removed": removed})
    for lives, seen, failed in zip(drawn.lives, drawn.seen, drawn.failed, strict=True):
        assert [(seen[~failed] == age).sum() for age in np.sort(lives[failed])] == removed


def test_withdrawals_are_at_random():
    # Then the total time on test of exponential lives is a gamma variable.
    drawn = trial(1500, truth=EXPONENTIAL, censoring={"removed": [6, 0, 3]})
    assert stats.kstest(drawn.seen.sum(axis=1), stats.gamma(3, scale=2).cdf).pvalue > 0.01


def test_contamination_is_a_mixture():
    lives = trial(
        40, truth=WEIBULL, n=100, contamination={"share": 0.2, "family": "exponential", "rate": 1}
    ).lives
    assert (lives < 15).mean() == approx(0.2, abs=0.02)


@pytest.mark.parametrize(("share", "n", "units"), [(0.05, 50, 2), (0.29, 100, 29), (1, 3, 3)])
def test_a_fixed_share_is_rounded_down_and_falls_on_any_unit(share, n, units):
    outliers = {"share": share, "fixed": True, "scale": 1e-9}
    is_outlier = trial(400, truth=WEIBULL, n=n, contamination=outliers).lives < 1e-6
    assert (is_outlier.sum(axis=1) == units).all() and is_outlier.any(axis=0).all()


def test_a_grid_amends_the_truth_and_a_mapping_gives_every_combination():
    grid = {"n": [5, 9], "truth": [{"shape": 3}, {"family": "exponential", "rate": 2}]}
    found = {cell.label: cell.subject.groups[0].truth for cell in cells(truth=WEIBULL, grid=grid)}
    assert len(found) == 4
    assert found["shape=3, n=9"] == WEIBULL | {"shape": 3}
    assert found["family=exponential, rate=2, n=5"] == {"family": "exponential", "rate": 2}


def test_field_data_give_their_fit_and_on_average_their_failures():
    (cell,) = cells(DATA / "genfan.csv")
    fit = wearout.fit(DATA / "genfan.csv").table().set_index("quantity")["estimate"]
    assert cell.subject.law.parameters == approx(fit[["shape", "scale"]].to_dict())
    failed = cell.subject.draw(Chance(1, range(300))).hidden.failed
    assert failed.shape[1] == 70 and failed.sum(axis=1).mean() == approx(12, abs=0.7)


def test_a_test_stopped_at_a_failure_keeps_its_share_at_other_sizes():
    data = pd.DataFrame({"time": [1, 2, 4, 4], "status": [1, 1, 1, 0], "count": [1, 1, 1, 7]})
    assert [cell.subject.groups[0].failures for cell in cells(data, grid=[{}, {"n": 40}])] == [3, 12]


@pytest.mark.parametrize(
    ("file", "of", "group", "expected"),
    [
        ("engine.csv", "growth", "shape", 0.6760839),
        ("indicator_lights.csv", {"kind": "rate", "shape": 0.7}, "rate", 4.815351e-5),
        (
            "system_lifetimes.csv",
            {"kind": "components", "signature": [0.25, 0.25, 0.5, 0]},
            "scale",
            2.6946164,
        ),
        ("breast_cancer_progressive.csv", {"families": "half_normal"}, "sigma", 87.106529 / np.sqrt(2)),
    ],
)
def test_the_truth_is_the_published_fit_of_the_data(file, of, group, expected):
    results = study(DATA / file, of=of, samples=2, quantities=group)
    assert results["estimate"][results["quantity"] == "true_value"].iloc[0] == approx(expected)


def test_a_common_inspection_schedule_is_copied_and_hides_the_failure_times():
    (cell,) = cells(DATA / "cracks.csv")
    ages = [186, 606, 902, 1077, 1209, 1377, 1592, 1932]
    assert cell.subject.groups[0].inspections == ages
    drawn = cell.subject.draw(Chance(1, range(2)))
    (lower, upper, _), lives = limits(drawn.records), drawn.hidden.lives.ravel()
    assert ((lower < lives) & (lives <= upper)).all()
    assert set(zip(lower, upper, strict=True)) == set(pairwise([0, *ages, np.inf]))


def test_a_cell_can_do_without_the_common_censoring():
    found = cells(truth=WEIBULL, n=5, censoring={"time": 9}, grid={"censoring": [None, {"failures": 2}]})
    assert [(cell.subject.groups[0].time, cell.subject.groups[0].failures) for cell in found] == [
        (0, 0),
        (0, 2),
    ]


def test_a_group_without_a_fit_stops_no_other():
    data = pd.DataFrame({"part": [*"aaabb"], "time": [1, 2, 4, 3, 3], "status": [1, 1, 1, 0, 0]})
    results = study(data, by="part", samples=5, of={"intervals": "wald"})
    assert row(results, "a / shape", "no_estimate_rate").estimate == 0
    assert "no failures" in row(results, "b", "warning").note


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"truth": None}, '"truth" is missing'),
        ({"n": None}, '"n" is missing'),
        ({"of": "forecast"}, 'cannot be of "forecast"'),
        ({"of": {"b_life": 10}}, 'of: unknown option "b_life". Did you mean "b_lives"'),
        ({"grid": [{}, {"of": {"kind": "rate"}}]}, "grid, entry 2: all cells are of one kind"),
        ({"grid": [{"sample": 5}]}, 'Did you mean "samples"'),
        ({"truth": {"family": "weibul"}}, 'truth: unknown family "weibul". Did you mean "weibull"'),
        ({"truth": WEIBULL | {"shape": "steep"}}, '"shape" should be a number'),
        ({"truth": WEIBULL | {"mu": 1}}, "weibull takes shape and scale"),
        ({"truth": {"family": "normal", "mu": 1, "sigma": 1}}, "15.87% of these lives would be below zero"),
        ({"truth": WEIBULL | {"shape": [1, 2, 3]}, "n": [5, 6]}, '"truth.shape" lists 3 groups, but "n" 2'),
        ({"censoring": {"failures": 11}}, "10 units cannot give 11"),
        ({"censoring": {"removed": [1, 1]}}, 'makes 4, but "n" is 10'),
        ({"censoring": {"removed": [9], "time": 5}}, "different schemes"),
        ({"contamination": {"share": 10, "scale": 5}}, "a fraction from 0 to 1"),
        ({"contamination": {"scale": 5}}, '"share" is missing'),
        ({"contamination": {"share": 0.001, "fixed": True, "scale": 5}}, "less than one unit"),
        ({"contamination": {"share": 0.5, "fixed": "no", "scale": 5}}, "true or false"),
        ({"of": {"withdrawn": {"stage": 2, "rank": 1}}}, "withdraws 0 units at stage 2"),
        ({"of": "compare"}, "a comparison needs groups"),
        ({"quantities": "blife"}, 'Did you mean "b_life"'),
        ({"by": "part"}, '"by" names a column of "data"'),
    ],
)
def test_a_design_that_cannot_be_simulated_is_refused_with_its_cure(options, message):
    with pytest.raises(wearout.InputError, match=message):
        study(**{"truth": WEIBULL, "n": 10} | options)
