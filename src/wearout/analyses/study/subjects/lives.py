"""What the subjects whose records are lifetimes have in common."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.life.questions import LifeRequirement
from wearout.analyses.study.design import Design, as_list
from wearout.analyses.study.groups import Group
from wearout.analyses.study.laws import Law, alike, drawable
from wearout.analyses.study.subjects.subject import Key
from wearout.data.lifetimes import Lifetimes
from wearout.data.schemes import Schemes
from wearout.distributions.family import Family
from wearout.errors import InputError
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.estimation.nonparametric.kaplan_meier import kaplan_meier

# Ages in service are thinned to this many, to keep a cell's recipe short.
MOST_AGES = 400
# At shape 1 these are one law.
_WITH_EXPONENTIAL = ("exponential", "weibull", "gamma")
_STATE_IT = 'State a design with "censoring".'


def check_trial(group: Group) -> None:
    if not group.n:
        raise InputError('"n" is missing. Give the units in a sample, as in "n: 20".')
    if group.failures > group.n:
        raise InputError(f'censoring: {group.n:,} units cannot give {group.failures:,} "failures". Lower it.')
    if group.lost:
        raise InputError('censoring: "lost" is for a study of growth. Leave it out.')


def is_family(law: Law, model: str, coefficients: Sequence[float] | None = None) -> bool:
    """Whether the model that is fitted is the true one."""
    own = law.family
    return own.name == model and (model != "bmoppe" or own.coefficients == tuple(coefficients or ()))


def includes(
    model: str, law: Law, coefficients: Sequence[float] | None = None, known_shape: float | None = None
) -> bool:
    """Whether the truth is a member of the model that is fitted, by whatever name."""
    name, shape = law.family.name, law.parameters.get("shape", 1.0)
    if name in _WITH_EXPONENTIAL and model in _WITH_EXPONENTIAL and (model == name or alike([shape, 1])):
        return not known_shape or alike([shape, known_shape])
    return is_family(law, model, coefficients)


def life_value(law: Law, key: Key, *, has_parameters: bool) -> float | None:
    """The true value of a quantity of one life distribution."""
    match key.quantity:
        case "b_life":
            return law.b_life(key.at)
        case "reliability":
            return law.reliability(key.at)
        case "failure_probability":
            return 1 - law.reliability(key.at)
        case "density":
            return law.density(key.at)
        case "mean_life":
            return law.mean
    return law.parameters.get(key.quantity) if has_parameters else None


def meets(law: Law, requirement: LifeRequirement) -> bool:
    quantity, at = requirement.quantity
    return (law.b_life(at) if quantity == "b_life" else law.reliability(at)) >= requirement.threshold


def family_to_fit(given: Design, default: Any, coefficients: Any = None) -> Family:
    name = as_list(given.truth.get("family", default))[0]
    try:
        return drawable(name).with_coefficients(given.truth.get("coefficients", coefficients))
    except InputError as error:
        raise InputError(f"truth: {error}") from None


def fitted_lives(
    samples: Sequence[pd.DataFrame], families: Sequence[Family], given: Design
) -> dict[str, Any]:
    """A group for each of these sets of records."""
    data = [Lifetimes.from_records(records.assign(group=""))[1] for records in samples]
    found: dict[str, Any] = {"n": [int(sample.units[0]) for sample in data]}
    if not given.truth.keys() >= set(families[0].parameters):
        truths = [_fitted_truth(family, sample) for family, sample in zip(families, data, strict=True)]
        found["truth"] = {name: [truth[name] for truth in truths] for name in truths[0]}
        found["truth"]["family"] = families[0].name
        if len(data) == 1:
            found["truth"] = truths[0]
    if "censoring" not in given.model_fields_set:
        found["censoring"] = [_scheme(sample) for sample in data]
    return found


def ages_and_shares(ages: np.ndarray, weights: np.ndarray) -> dict[str, Any]:
    """The censoring of units that are watched up to these ages, which are sorted."""
    if len(ages) == 1:
        return {"time": ages[0]}
    if len(ages) > MOST_AGES:
        # Finest among the oldest units, which give most of the failures.
        edges = 1 - np.linspace(1, 0, MOST_AGES + 1) ** 2
        middles = np.searchsorted(np.cumsum(weights) / weights.sum(), (edges[1:] + edges[:-1]) / 2)
        ages, weights = ages[middles], np.diff(edges)
    return {"ages": ages, "shares": weights / weights.sum()}


def _fitted_truth(family: Family, data: Lifetimes) -> dict[str, Any]:
    fits = maximum_likelihood(family, data)
    if not fits.exists[0]:
        raise InputError(f'the data give no truth to simulate from. {fits.reasons[0]} Give "truth".')
    constants: dict[str, Any] = {"shape": family.known_shape} if family.known_shape else {}
    if family.name == "bmoppe":
        constants["coefficients"] = list(family.coefficients)
    return {"family": family.name, **Law(family, fits.location[0], fits.spread[0]).parameters, **constants}


def _scheme(data: Lifetimes) -> dict[str, Any]:
    if data.has_late_entry[0]:
        raise InputError(f"a study cannot copy late entry from the data. {_STATE_IT}")
    if data.has_inspections[0]:
        return {"inspections": _schedule(data)}
    if data.is_complete[0]:
        return {}
    if data.stopped_at_failures[0]:
        removed = Schemes.of(data).removed.astype(int)
        # As a share, it suits any other n in the grid.
        return {"removed": removed} if removed[:-1].any() else {"failures": len(removed) / data.units[0]}
    # Failures hide how long units would have been watched, just as suspensions hide their lives.
    upper = np.where(data.suspended, data.lower, np.inf)
    ends = kaplan_meier(Lifetimes(data.lower, upper, data.entry, data.count, data.offsets))
    ages, place = np.unique([*ends.time, data.oldest[0]], return_inverse=True)
    shares = np.bincount(place, [*(ends.before - ends.reliability), ends.reliability[-1]])
    return ages_and_shares(ages[shares > 0], shares[shares > 0])


def _schedule(data: Lifetimes) -> np.ndarray:
    """The ages of the inspections, if every unit had them all."""
    ages = np.unique(data.last_seen[data.inspected])
    ages = np.union1d(ages, data.lower[data.lower > 0])
    before = np.append(0.0, ages)[np.searchsorted(ages, data.last_seen)]
    if (data.lower != np.where(data.suspended, ages[-1], before)).any():
        raise InputError(f"a study can copy inspections only if all units had the same ones. {_STATE_IT}")
    return ages
