"""The diagnose stage: what the answer rests on, and how far it could be moved."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.cases import case_table, describe
from wearout.analyses.life.caveats import b_life, caveat_rows, sample_caveats
from wearout.analyses.life.compound_curves import compound_b_life
from wearout.analyses.life.compounds import leading_compound
from wearout.analyses.life.stored_fits import stored_fits, stored_models
from wearout.data.lifetimes import Lifetimes
from wearout.diagnostics.influence import most_influential
from wearout.diagnostics.residuals import cox_snell
from wearout.estimation.maximum_likelihood import Fits
from wearout.goodness.ranking import LEADING_GAP, aicc, gaps_to_best
from wearout.inference.quantities import life_quantity
from wearout.numerics import segments
from wearout.results import Tables, rows, stack

MOST_RESIDUALS = 10_000


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    labels, data = Lifetimes.from_records(records)
    models = stored_models(earlier["fits"])
    if compound := leading_compound(earlier, labels, data):
        lives = {percent: compound_b_life(compound, percent) for percent in options.asked_b_lives}
        return {"results": stack(sample_caveats(compound, labels, lives, options.asked_times))}
    lead = stored_fits(earlier["fits"], models[0], labels, data)
    influence_rows, influential = _influence(lead, labels, *options.lead)
    results = [
        *caveat_rows(lead, labels, options.asked_b_lives, options.asked_times),
        *_leader_rows(earlier["fits"], labels, data, options.asked_b_lives),
        influence_rows,
        *(_residual_rows(lead, labels) if options.wants_residuals else ()),
    ]
    return {"results": stack(results), "influence": influential}


def _leader_rows(
    table: pd.DataFrame, labels: np.ndarray, data: Lifetimes, b_lives: tuple[float, ...]
) -> Iterator[pd.DataFrame]:
    models, criteria, lives = np.array(stored_models(table)), [], []
    for model in models:
        fits = stored_fits(table, model, labels, data)
        criteria.append(aicc(fits))
        lives.append([b_life(fits, percent) for percent in b_lives])
    gaps = gaps_to_best(np.array(criteria))
    leading = gaps <= LEADING_GAP
    tied = np.flatnonzero(leading.sum(axis=0) > 1)
    names = [
        ", ".join(models[np.argsort(gaps[:, sample], kind="stable")[: leading[:, sample].sum()]])
        for sample in tied
    ]
    for percent, life in zip(b_lives, zip(*lives, strict=True), strict=True):
        of_leaders = np.where(leading, life, np.nan)[:, tied]
        least, greatest = np.fmin.reduce(of_leaders), np.fmax.reduce(of_leaders)
        ratio = greatest / np.where(least > 0, least, np.nan)
        yield rows(
            group=labels[tied],
            quantity="leaders_b_life",
            at=percent,
            estimate=ratio,
            lower=least,
            upper=greatest,
            note=names,
        )


def _influence(fits: Fits, labels: np.ndarray, quantity: str, at: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    influence = most_influential(fits, life_quantity(fits.family, quantity, (at,)))
    sample, place = np.nonzero(influence.case >= 0)
    cases, without = case_table(fits.data, influence.case[sample, place]), influence.without[sample, place]
    notes = [
        case + ("; no estimate exists without it" if lost else "")
        for case, lost in zip(describe(cases), np.isnan(without), strict=True)
    ]
    results = rows(
        group=labels[sample],
        model=fits.family.name,
        estimator="mle",
        quantity="influence",
        at=place + 1,
        estimate=without,
        method="deletion",
        note=notes,
    )
    return results, cases.assign(group=results["group"], rank=place + 1)


def _residual_rows(fits: Fits, labels: np.ndarray) -> Iterator[pd.DataFrame]:
    common = {"model": fits.family.name, "estimator": "mle", "quantity": "residual", "method": "cox_snell"}
    too_many = fits.data.sizes > MOST_RESIDUALS
    yield rows(
        group=labels[fits.exists & too_many],
        **common,
        note=f"Not listed: there are over {MOST_RESIDUALS:,} cases.",
    )
    listed = np.flatnonzero(fits.exists & ~too_many)
    fits = fits.take(listed)
    data = fits.data
    yield rows(
        group=data.each_case(labels[listed]),
        **common,
        at=segments.ranges(np.ones_like(data.sizes), data.sizes),
        estimate=cox_snell(fits),
        note=describe(case_table(data, np.arange(len(data.lower)))),
    )
