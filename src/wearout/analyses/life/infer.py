"""The infer stage: parameters, B-lives, reliability and mean life with bounds, and the verdict."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.bmoppe import bmoppe_rows
from wearout.analyses.life.bounds import answer, interval_rows, methods_for
from wearout.analyses.life.composite_decisions import compound_decision_rows
from wearout.analyses.life.compounds import compound_rows, leading_compound, stored_compounds
from wearout.analyses.life.decisions import decision_rows
from wearout.analyses.life.demonstration import settled_by_counting
from wearout.analyses.life.half_normal import half_normal_rows
from wearout.analyses.life.modes import mode_tables
from wearout.analyses.life.nonparametric import nonparametric_rows
from wearout.analyses.life.point_estimates import point_rows
from wearout.analyses.life.robust import robust_rows
from wearout.analyses.life.stored_fits import stored_fits, stored_models, stored_rows
from wearout.analyses.life.weibayes import weibayes_rows
from wearout.analyses.life.withdrawn import prediction_rows, withdrawal_rows
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.distributions.family import Family
from wearout.estimation.compounds.fits import CompoundFits
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.inference.quantities import Quantity, Question, life_quantities, life_quantity, parameters
from wearout.results import Tables, judge, stack


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    labels, data = Lifetimes.from_records(records)
    models = stored_models(earlier["fits"])
    results = list(withdrawal_rows(data, labels, options.withdrawn))
    has_constant_rate = "exponential" in models and "calibrated" in methods_for(
        "exponential", options.intervals
    )
    compounds, leading = stored_compounds(earlier, labels, data), leading_compound(earlier, labels, data)
    lead = leading.family.name if leading else models[0]
    if leading:
        results += compound_rows(leading, labels, options, leads=True)
        results += compound_decision_rows(records, leading, labels, options, leads=True)
        results += [] if has_constant_rate else _constant_rate_rows(leading, labels, options)
    for model in models:
        fits = stored_fits(earlier["fits"], model, labels, data)
        for method in methods_for(model, options.intervals):
            judged = options.requirement is not None and (model, method) == (lead, options.intervals[0])
            results += _bounded_rows(fits, labels, options, method, judged=judged)
        results += bmoppe_rows(fits, labels, options.asked_times, options.estimators)
        asked = _asked(fits.family, options)
        if "lines" in earlier:
            lines = stored_rows(earlier["lines"], model, labels)
            location, spread, reasons = (lines[name].to_numpy() for name in ("location", "spread", "reason"))
            results += point_rows("rank_regression", asked, labels, location, spread, reasons)
        results += robust_rows(fits, labels, asked, options.tunings, options.confidence)
        results += half_normal_rows(fits, labels, asked, options)
        results += prediction_rows(fits, labels, options)
        results += decision_rows(records, fits, labels, options, leads=model == lead)
        results += weibayes_rows(fits, labels, options)
        if model == lead and not (has_constant_rate or fits.family.known_shape):
            results += _constant_rate_rows(fits, labels, options)
    for compound in compounds[bool(leading) :]:
        results += compound_rows(compound, labels, options, leads=False)
        results += compound_decision_rows(records, compound, labels, options, leads=False)
    if options.wants_nonparametric:
        results += [
            nonparametric_rows(label, data.take([i]), options.confidence) for i, label in enumerate(labels)
        ]
    modes = mode_tables(records, stack(results), lead, options) if "mode" in records else {}
    results += [modes["results"]] if modes else []
    return modes | {"results": stack(results)}


def _asked(family: Family, options: SimpleNamespace) -> list[Quantity]:
    return parameters(family) + life_quantities(family, options.asked_b_lives, options.asked_times)


def _bounded_rows(
    fits: Fits, labels: np.ndarray, options: SimpleNamespace, method: str, *, judged: bool = False
) -> Iterator[pd.DataFrame]:
    questions = [Question(quantity, options.confidence) for quantity in _asked(fits.family, options)]
    if judged:
        name, at = options.requirement.quantity
        questions.append(Question(life_quantity(fits.family, name, (at,)), options.confidence, sides=1))
    for question, found in zip(
        questions, answer(fits, labels, questions, method, options.bootstrap), strict=True
    ):
        table = interval_rows(fits, labels, question.quantity, found, method)
        if question.sides == 1:
            verdicts = judge(table["lower"], table["upper"], options.requirement.threshold)
            table = table.assign(quantity="requirement", note=verdicts)
            table = settled_by_counting(table, fits, options.requirement, options.confidence)
        yield table


def _constant_rate_rows(
    lead: Fits | CompoundFits, labels: np.ndarray, options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    """What can still be said of the groups that the first family could not be fitted to."""
    unfitted = np.flatnonzero(~lead.exists)
    if len(unfitted):
        fits = maximum_likelihood(family_named("exponential"), lead.data.take(unfitted))
        yield from _bounded_rows(fits, labels[unfitted], options, "calibrated")
