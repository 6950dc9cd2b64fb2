"""The diagnose stage: how far the answer rests on the family, and what the data do not show."""

from collections.abc import Iterator
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy.special import expit

from wearout.analyses.stress_strength.sides import Pairs, side_records
from wearout.goodness.ranking import DECISIVE_GAP, LEADING_GAP, aicc, gaps_to_best
from wearout.inference.interference.margins import Margins
from wearout.numerics import segments
from wearout.results import Tables, rows, stack, warning_rows

FEW_VALUES = 10


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    sides = side_records(records, options)
    if sides["stress"].empty:
        return {"results": stack([])}
    fitted = [Pairs.stored(sides, earlier["fits"], model) for model in options.fitted_families]
    results = [*_family_rows(fitted, earlier["results"]), *_caveats(fitted[0]), _left_out(records, sides)]
    return {"results": stack(results)}


def _family_rows(fitted: list[Pairs], results: pd.DataFrame) -> Iterator[pd.DataFrame]:
    labels, families = fitted[0].labels, [pairs.stress.family for pairs in fitted]
    criteria = np.array([aicc(pairs.stress) + aicc(pairs.strength) for pairs in fitted])
    gaps, log_odds = gaps_to_best(criteria), np.full(criteria.shape, np.nan)
    for place, pairs in enumerate(fitted):
        found = partial(rows, group=labels, model=families[place].name, estimator="mle", note=pairs.reasons)
        note = np.where(pairs.exists & np.isnan(criteria[place]), "Too few values for AICc.", pairs.reasons)
        yield found(quantity="aicc", estimate=criteria[place], note=note)
        yield found(quantity="aicc_delta", estimate=gaps[place], note=note)
        if place:
            if pairs.exists.any():
                log_odds[place, pairs.exists] = Margins(*pairs.where(pairs.exists).fits.values()).log_odds
            yield found(quantity="reliability", estimate=expit(log_odds[place]))
            yield found(quantity="failure_probability", estimate=expit(-log_odds[place]))

    title = families[0].title
    beaten = np.flatnonzero(gaps[0] > DECISIVE_GAP)
    notes = [
        f"The {families[np.nanargmin(gaps[:, sample])].title} family fits decisively better than the "
        f"{title}: its AICc is lower by {gaps[0, sample]:,.0f}."
        for sample in beaten
    ]
    yield warning_rows(labels[beaten], "better_family", notes)

    answers = results[(results["quantity"] == "failure_probability") & (results["estimator"] == "mle")]
    upper = answers.set_index("group").loc[labels, "upper"].to_numpy()
    is_worse = (expit(-log_odds) > upper) & ~(gaps > gaps[0] + LEADING_GAP)
    doubted = np.flatnonzero(is_worse.any(axis=0))
    notes = [
        f"The {families[np.nanargmin(np.where(is_worse, log_odds, np.nan)[:, sample])].title} family is as "
        f"plausible as the {title}, and puts the chance of failure above the {title}’s upper bound."
        for sample in doubted
    ]
    yield warning_rows(labels[doubted], "family_matters", notes)


def _caveats(pairs: Pairs) -> Iterator[pd.DataFrame]:
    stress, strength = pairs.stress.data, pairs.strength.data
    weakest = segments.smallest(strength.upper, strength.offsets)
    mildest = segments.smallest(stress.upper, stress.offsets)
    apart = (stress.oldest < weakest) | (strength.oldest < mildest)
    yield warning_rows(
        pairs.labels[pairs.exists & apart],
        "extrapolation",
        "The stresses and the strengths in the data do not overlap. The answer comes from tails that no "
        "value reaches, so it rests on the family’s form, and the bounds do not allow for that.",
    )
    yield warning_rows(
        pairs.labels[pairs.exists & (np.minimum(stress.failures, strength.failures) < FEW_VALUES)],
        "few_values",
        f"Fewer than {FEW_VALUES} stresses or strengths were measured, not counting suspensions. The bounds "
        "allow for that, but so few cannot confirm the family. Decide on the bounds, not on the estimate.",
    )


def _left_out(records: pd.DataFrame, sides: dict[str, pd.DataFrame]) -> pd.DataFrame:
    used = pd.concat(sides.values())["group"].astype(object).value_counts()
    others = records["group"].astype(object).value_counts().loc[used.index] - used
    others = others[others > 0].sort_index()
    notes = [
        f"Rows labelled as neither stress nor strength were left out: {count:,} of them." for count in others
    ]
    return warning_rows(others.index.to_numpy(), "other_labels", notes)
