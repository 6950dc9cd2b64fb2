"""The infer stage: a component's parameters, B-lives, reliability and mean life, and the verdict."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.components.bounds import all_intervals
from wearout.analyses.components.fits import Stored, reasons
from wearout.analyses.components.options import MLE, Estimator
from wearout.analyses.components.selection import TAKE_AT, method_suffix
from wearout.analyses.life.bounds import interval_rows
from wearout.analyses.life.robust import UNSTABLE
from wearout.inference.quantities import Question, life_quantities, life_quantity, parameters
from wearout.results import Tables, judge, stack


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    stored = Stored.of(records, options, earlier["fits"])
    return {"results": stack(table for one in options.fitted for table in _rows(one, stored, options))}


def _rows(estimator: Estimator, stored: Stored, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    component, fits, labels = stored.system.component, stored.fits(estimator), stored.labels
    asked = parameters(component) + life_quantities(component, options.asked_b_lives, options.asked_times)
    questions = [Question(quantity, options.confidence) for quantity in asked]
    is_lead = estimator == options.fitted[0]
    if options.requirement and (is_lead or estimator in (MLE, options.robust)):
        name, at = options.requirement.quantity
        questions.append(Question(life_quantity(component, name, (at,)), options.confidence, sides=1))

    is_unreliable = stored.is_unreliable(estimator)
    doubts = np.where(is_unreliable, UNSTABLE, reasons(fits))
    by_method = all_intervals(estimator, fits, labels, questions, options.simulation)
    for place, (method, answers) in enumerate(by_method.items()):
        for question, found in zip(questions, answers, strict=True):
            quantity = question.quantity
            table = interval_rows(fits, labels, quantity, found, method).assign(estimator=estimator.name)
            is_doubted = (is_unreliable | ~fits.exists).repeat(len(quantity.at))
            table["note"] = table["note"].mask(is_doubted, doubts.repeat(len(quantity.at)))
            if question.sides == 1:
                if place == 0:
                    # Neither a biased estimate nor Fisher's bounds, too narrow for a divergence, may decide.
                    table.loc[is_unreliable | (method == "fisher"), ["lower", "upper"]] = np.nan
                    verdicts = judge(table["lower"], table["upper"], options.requirement.threshold)
                    yield table.assign(quantity="requirement" if is_lead else "second_verdict", note=verdicts)
            elif quantity.name in TAKE_AT:
                yield table.assign(method=method + method_suffix(estimator, options.fitted))
            else:
                yield table.assign(at=np.nan if estimator == MLE else estimator.tuning)
