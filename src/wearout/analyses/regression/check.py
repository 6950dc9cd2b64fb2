"""Terms and use conditions that these records cannot answer for."""

import math

import numpy as np
import pandas as pd

from wearout.analyses.regression.conditions import as_number, by_covariate, described, name_meant
from wearout.analyses.regression.groups import covariate_values, terms_of
from wearout.analyses.regression.options import RegressionOptions
from wearout.data.covariate_options import refusal
from wearout.data.labelled_records import label_meant
from wearout.data.wording import all_quoted, quoted
from wearout.errors import InputError, did_you_mean
from wearout.estimation.regression.design import NoDesign, Term, constant_terms, moments
from wearout.estimation.regression.splines import MOST_KNOTS


def check(records: pd.DataFrame, options: RegressionOptions) -> None:
    covariates = covariate_values(records, options)
    terms = {term.name: term for term in terms_of(covariates, options)}
    try:
        moments(list(terms.values()), covariates, np.ones(len(records)))
        if constant := [term.name for term in terms.values() if len(term.levels) == 1]:
            raise constant_terms(constant)
        _check_splines(covariates, options)
        _check_references(terms, options)
        for given in options.at:
            _check_use_condition(terms, given)
    except (NoDesign, InputError) as error:
        raise InputError(f"{records['file'].iloc[0]}: {error}") from None
    labels = [described(given) for given in options.at]
    if repeated := [label for label in labels if labels.count(label) > 1]:
        raise InputError(f"`at` lists {quoted(repeated[0])} twice. Keep one.")


def _check_splines(covariates: dict[str, np.ndarray], options: RegressionOptions) -> None:
    for name in options.smooth:
        knots = min(len(pd.unique(covariates[name])), MOST_KNOTS)
        if knots < 3:
            raise InputError(
                f"{quoted(name)} has only {knots} distinct values. Move it from `smooth` to `linear`."
            )
        target = options.edf.get(name, 0) if isinstance(options.edf, dict) else options.edf
        if target > knots - 1:
            raise InputError(
                f"the spline of {quoted(name)} has {knots} knots, so its `edf` can be at most {knots - 1}."
            )


def _check_references(terms: dict[str, Term], options: RegressionOptions) -> None:
    for name, level in options.reference.items():
        term = _term_named(terms, name, "reference")
        if not term.levels:
            raise InputError(
                f"`reference` names {quoted(name)}, which holds numbers. List it under `categorical`."
            )
        _check_level(term, level, "reference")


def _check_use_condition(terms: dict[str, Term], given: dict[str, str]) -> None:
    for name, text in given.items():
        term = _term_named(terms, name, "at")
        if term.levels:
            _check_level(term, text, "at")
        elif not math.isfinite(value := as_number(text)):
            raise InputError(f"`at` gives {quoted(text)} for {quoted(name)}, which needs a number.")
        elif problem := refusal(term.transform, value):
            raise InputError(f"`at` gives {text} for {quoted(name)}, which {problem}.")
    if missing := [name for name in terms if name not in by_covariate(given, terms)]:
        raise InputError(
            f"`at` gives no value of {all_quoted(missing)} for {quoted(described(given))}. "
            "Give every covariate, or name fewer under `linear`."
        )


def _term_named(terms: dict[str, Term], name: str, option: str) -> Term:
    if (meant := name_meant(name, terms)) is None:
        advice = did_you_mean(name, terms) if terms else ""
        raise InputError(
            f"`{option}` names {quoted(name)}, which is not under `linear` or `smooth`. {advice}"
        )
    return terms[meant]


def _check_level(term: Term, level: str, option: str) -> None:
    if label_meant(level, term.levels) is None:
        raise InputError(
            f"no row has {quoted(level)} under {quoted(term.name)}, which `{option}` asks for. "
            f"{did_you_mean(level, term.levels)}"
        )
