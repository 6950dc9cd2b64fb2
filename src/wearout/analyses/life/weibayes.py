"""The rows that a known `shape` adds: how much rests on it, and the test that would show a requirement."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.bounds import interval_rows
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.distributions.known_shape import KnownShapeWeibull
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.inference.intervals import intervals
from wearout.inference.quantities import Question, Spread, life_quantity
from wearout.inference.weibayes import Claim, further_age, survivors_needed
from wearout.results import UNDECIDED, judge, rows, warning_rows

KNOWN = "known"
# The other shapes that are tried, as multiples of the known one.
SHAPE_FACTORS = (0.5, 0.65, 0.8, 1, 1.25, 1.5, 2)
# The tests that are offered: their lengths as multiples of the required age, and their numbers of units.
TEST_LENGTHS = (1, 1.5, 2, 3)
TEST_SIZES = (1, 3, 10, 30)


def weibayes_rows(fits: Fits, labels: np.ndarray, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    if not (shape := fits.family.known_shape):
        return
    yield rows(group=labels, model="weibull", estimator="mle", quantity="shape", estimate=shape, method=KNOWN)
    yield from _shape_of_the_data(fits.data, labels, shape, options.confidence)
    for factor in SHAPE_FACTORS:
        found = _answer_at(float(f"{shape * factor:.12g}"), fits.data, labels, options)
        yield found
        if factor == 1 and options.requirement:
            undecided = np.flatnonzero(found["note"] == UNDECIDED)
            age, share = options.requirement.age_and_share
            claim = Claim(age, share, options.confidence)
            yield from _test_plans(fits.take(undecided), labels[undecided], shape, claim)


def _answer_at(shape: float, data: Lifetimes, labels: np.ndarray, options: SimpleNamespace) -> pd.DataFrame:
    """The page's answer with one-sided bounds, had the shape been this one."""
    fits = maximum_likelihood(KnownShapeWeibull(shape), data)
    name, at = options.lead
    question = Question(life_quantity(fits.family, name, (at,)), options.confidence, sides=1)
    (found,) = intervals(fits, [question], "calibrated")
    table = interval_rows(fits, labels, question.quantity, found, "calibrated")
    verdicts = (
        judge(table["lower"], table["upper"], options.requirement.threshold) if options.requirement else ""
    )
    return table.assign(quantity="answer_at_shape", at=shape, note=verdicts)


def _shape_of_the_data(
    data: Lifetimes, labels: np.ndarray, shape: float, confidence: float
) -> Iterator[pd.DataFrame]:
    free = maximum_likelihood(family_named("weibull"), data)
    quantity = Spread(free.family, "shape")
    (found,) = intervals(free, [Question(quantity, confidence)], "calibrated")
    table = interval_rows(free, labels, quantity, found, "calibrated").assign(quantity="fitted_shape")
    yield table[free.exists]
    doubted = table[(table["lower"] > shape) | (table["upper"] < shape)]
    notes = [
        f"The failures put the shape near {row.estimate:.3g} ({row.lower:.3g} to {row.upper:.3g}), not at "
        f"the {shape:g} assumed. Every bound here rests on that assumption."
        for row in doubted.itertuples()
    ]
    yield warning_rows(doubted["group"].to_numpy(), "shape_doubted", notes)


@np.errstate(all="ignore")
def _test_plans(fits: Fits, labels: np.ndarray, shape: float, claim: Claim) -> Iterator[pd.DataFrame]:
    """Each is enough by itself, on top of the data so far, if no unit fails in it."""
    if not len(labels):
        return
    needed = survivors_needed(fits, claim)
    common = {"group": labels, "model": "weibull", "estimator": "mle", "method": "zero_failure"}
    for length in TEST_LENGTHS:
        units = np.ceil(needed / length**shape)
        yield rows(**common, quantity="test_units", at=float(f"{length * claim.age:.12g}"), estimate=units)
    for units in TEST_SIZES:
        time = claim.age * (needed / units) ** (1 / shape)
        yield rows(**common, quantity="test_time", at=units, estimate=time)
    further = further_age(fits.data, shape, claim.age, needed)
    yield rows(**common, quantity="test_further_age", estimate=further)[np.isfinite(further)]
    hazard = -fits.log_survival(np.arange(len(labels)), np.full(len(labels), claim.age))
    yield rows(**common, quantity="test_pass_chance", estimate=np.exp(-needed * hazard))[fits.exists]
