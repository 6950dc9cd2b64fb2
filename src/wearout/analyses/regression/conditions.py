"""Conditions, each a value of every covariate: those that were tested, and those that `at` asks about."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from wearout.data.columns.headers import find_header
from wearout.data.labelled_records import label_meant
from wearout.estimation.regression.design import Covariates, Term

# With more, the data are a survey and not a test at set levels.
MOST_CONDITIONS = 24

Condition = dict[str, Any]
Value = TypeVar("Value")


def name_meant(name: str, covariates: Collection[str]) -> str | None:
    """As a header is matched: as typed, or else in any case, or else without its unit."""
    found = find_header(name, list(covariates))
    return list(covariates)[found[0]] if len(found) == 1 else None


def by_covariate(given: Mapping[str, Value], covariates: Collection[str]) -> dict[str, Value]:
    return {name_meant(name, covariates) or name: value for name, value in given.items()}


def as_number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def use_condition(given: Mapping[str, str], terms: Sequence[Term]) -> Condition:
    """A level that the terms lack is None."""
    texts = by_covariate(given, [term.name for term in terms])
    return {
        term.name: label_meant(texts[term.name], term.levels) if term.levels else as_number(texts[term.name])
        for term in terms
    }


def described(condition: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={_text(value)}" for name, value in condition.items())


def use_label(group: str, given: Mapping[str, str]) -> str:
    """The `group` of the rows about one use condition."""
    return " / ".join(filter(None, [group, described(given)]))


def as_covariates(conditions: Sequence[Condition], terms: Sequence[Term]) -> Covariates:
    return {
        term.name: np.array(
            [condition[term.name] for condition in conditions], object if term.levels else float
        )
        for term in terms
    }


def tested_conditions(covariates: Covariates, size: int) -> tuple[list[Condition], np.ndarray] | None:
    """The conditions in order, and each case's place among them. None if they are too many."""
    code = np.zeros(size, dtype=np.int64)
    for values in covariates.values():
        if len(pd.unique(values[:: 1 + size // 1000])) > MOST_CONDITIONS:
            return None
        more, levels = pd.factorize(values, sort=True)
        code, distinct = pd.factorize(code * len(levels) + more, sort=True)
        if len(distinct) > MOST_CONDITIONS:
            return None
    example = np.zeros(code.max() + 1, dtype=int)
    example[code] = np.arange(size)
    return [{name: values[case] for name, values in covariates.items()} for case in example], code


def _text(value: Any) -> str:
    return value.removesuffix(".0") if isinstance(value, str) else f"{value:.12g}"
