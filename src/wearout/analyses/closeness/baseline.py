"""Each group's baseline: as the options give it, or fitted to its records."""

import math

import numpy as np
import pandas as pd

from wearout.analyses.closeness.options import Baseline
from wearout.analyses.closeness.samples import labelled
from wearout.analyses.life.bounds import interval_rows
from wearout.analyses.life.stored_fits import fits_table, loglik_rows
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.distributions.baselines import Baselines
from wearout.distributions.family import Family, Parameter
from wearout.errors import InputError
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.inference.intervals import intervals
from wearout.inference.quantities import Question, parameters
from wearout.results import Tables, rows, stack

SPREAD_BOUNDS = ["spread_bound", "other_spread_bound"]


def family_of(baseline: Baseline) -> Family:
    return family_named(baseline.family).with_coefficients(baseline.coefficients)


def baselines_of(baseline: Baseline, settings: pd.DataFrame) -> Baselines:
    return Baselines(family_of(baseline), settings["location"].to_numpy(), settings["spread"].to_numpy())


def form_parameters(family: Family) -> list[Parameter]:
    """Those that closeness depends on. The others only shift or stretch the time axis."""
    if family.spread_is_location or not family.log_time:
        return list(family.definitions) if family.log_time else []
    alone = [definition for definition in family.definitions if not definition.location]
    return alone or (list(family.definitions) if family.has_spread else [])


def given_baseline(baseline: Baseline, labels: np.ndarray, *, has_data: bool) -> Tables:
    family, given = family_of(baseline), baseline.parameters
    # The data's values can only be set against a baseline that has a scale.
    needed = family.definitions if has_data else form_parameters(family)
    for name in sorted(given.keys() - set(family.parameters)):
        raise InputError(f'baseline: {family.name} takes {" and ".join(family.parameters)}, not "{name}".')
    for name in (definition.name for definition in needed if definition.name not in given):
        cure = "none, to have them fitted" if has_data else '"data" to fit them to'
        raise InputError(f'baseline: "{name}" is missing. Give the parameters of {family.name}, or {cure}.')

    values = []
    for definition in family.definitions:
        value = given.get(definition.name, float(definition.positive))
        if definition.positive and value <= 0:
            raise InputError(f'baseline: "{definition.name}" must be greater than 0.')
        values.append(math.log(value) if definition.positive else value)
    if family.has_spread:
        location, spread = np.linalg.solve([(d.location, d.spread) for d in family.definitions], values)
    else:
        location = values[0] / family.definitions[0].location
        spread = location if family.spread_is_location else 0.0
    results = [
        rows(group=labels, model=family.name, estimator="given", quantity=name, estimate=value)
        for name, value in given.items()
    ]
    settings = pd.DataFrame({"group": labels, "location": location, "spread": spread, "reason": ""})
    return {"results": stack(results), "settings": settings}


@np.errstate(divide="ignore")
def fitted_baseline(baseline: Baseline, records: pd.DataFrame, labels: np.ndarray, level: float) -> Tables:
    family, used = family_of(baseline), labelled(records, baseline.group)
    lacking = f'No estimate: there are no rows of "{baseline.group}" to fit the baseline to.'
    settings = pd.DataFrame({"location": np.nan, "spread": np.nan, "reason": lacking}, index=labels)
    settings[SPREAD_BOUNDS] = np.nan
    tables: Tables = {}
    if len(used):
        fitted, data = Lifetimes.from_records(used)
        fits = maximum_likelihood(family, data)
        for name, values in (("location", fits.location), ("spread", fits.spread), ("reason", fits.reasons)):
            settings.loc[fitted, name] = values
        results = [rows(group=fitted, quantity="failures", estimate=data.failures), loglik_rows(fits, fitted)]
        questions = [Question(parameter, level) for parameter in parameters(family)]
        answers = intervals(fits, questions, "calibrated")
        for definition, question, found in zip(family.definitions, questions, answers, strict=True):
            results.append(interval_rows(fits, fitted, question.quantity, found, "calibrated"))
            if form_parameters(family) == [definition]:
                bounds = np.log(np.hstack([found.lower, found.upper]))
                settings.loc[fitted, SPREAD_BOUNDS] = bounds / (definition.spread or definition.location)
        tables = {"results": stack(results), "fits": fits_table(fitted, fits)}
    return {"results": stack([]), **tables, "settings": settings.reset_index(names="group")}
