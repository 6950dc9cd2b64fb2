"""The rows of the estimator `mde`: fits that outliers move little, and the failures that they discount."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from wearout.analyses.life.bounds import interval_rows
from wearout.analyses.life.cases import case_table, describe
from wearout.errors import InputError
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.robust.divergence import (
    Level,
    Refusal,
    case_weights,
    compared_family,
    is_too_steep,
    minimum_divergence,
)
from wearout.estimation.robust.power_integral import greatest_tuning
from wearout.inference.intervals import intervals
from wearout.inference.quantities import Quantity, Question
from wearout.numerics import segments
from wearout.results import rows

# A failure that counts for less than this share of a typical one is named, up to MOST_NAMED in a group.
LOW_WEIGHT = 0.25
MOST_NAMED = 5
UNSTABLE = 'unreliable: the density is so steep near age zero that the estimate is biased. Lower "tuning".'


def sandwich_method(tuning: float, tunings: Sequence[float]) -> str:
    """For B-lives and reliabilities, whose `at` has no room for the tuning value."""
    return "sandwich" if tuning == tunings[0] else f"sandwich at tuning {tuning:.15g}"


def robust_rows(
    mle: Fits, labels: np.ndarray, quantities: Sequence[Quantity], tunings: Sequence[float], confidence: float
) -> Iterator[pd.DataFrame]:
    questions = [Question(quantity, confidence) for quantity in quantities]
    for tuning in tunings if mle.family.has_spread else ():
        fits = minimum_divergence(mle, tuning) if tuning else mle
        is_unstable = is_too_steep(mle, fits, tuning)
        for question, found in zip(questions, intervals(fits, questions, "wald"), strict=True):
            table = interval_rows(fits, labels, question.quantity, found, "sandwich").assign(estimator="mde")
            table["note"] = table["note"].mask(is_unstable.repeat(len(question.quantity.at)), UNSTABLE)
            if np.isnan(question.quantity.at[0]):
                yield table.assign(at=tuning)
            else:
                yield table.assign(method=sandwich_method(tuning, tunings))
        if tuning == max(tunings) > 0:
            yield _low_weight_rows(fits, labels, tuning)


def check_tuning(file: str, mle: Fits, name: str, tuning: float, level: Level = "system") -> None:
    """Refuses a tuning value at which the divergence of the one sample does not exist."""
    (limit,) = greatest_tuning(compared_family(mle.family, level), mle.spread)
    if tuning >= limit and minimum_divergence(mle, tuning, level).refusal[0] == Refusal.DIVERGES:
        raise InputError(
            f"{file}: at `tuning` {tuning:g} the integral of {name} diverges, because the fitted "
            f"{mle.family.title} density is too steep near age zero. It exists below {limit:.3g}, and its "
            f"standard error below {limit / 2:.3g}. Try `tuning: {limit / 4:.1g}`."
        )


def _low_weight_rows(fits: Fits, labels: np.ndarray, tuning: float) -> pd.DataFrame:
    weight, owner = case_weights(fits, tuning), segments.owners(fits.data.offsets)
    cases = np.flatnonzero(weight < LOW_WEIGHT)
    cases = cases[np.lexsort((weight[cases], owner[cases]))]
    place = np.arange(len(cases)) - np.searchsorted(owner[cases], owner[cases])
    cases, place = cases[place < MOST_NAMED], place[place < MOST_NAMED]
    return rows(
        group=labels[owner[cases]],
        model=fits.family.name,
        estimator="mde",
        quantity="low_weight",
        at=place + 1,
        estimate=weight[cases],
        note=describe(case_table(fits.data, cases)),
    )
