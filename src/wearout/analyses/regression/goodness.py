"""The goodness stage: is the shape the same throughout, and does the relation pass through the conditions?"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.regression.conditions import described
from wearout.analyses.regression.groups import Batch, Group, groups_and_batches
from wearout.analyses.regression.stored_fits import fitted_batches
from wearout.data.lifetimes import Lifetimes
from wearout.diagnostics.quantile_residuals import locations
from wearout.estimation.regression.fits import Fits
from wearout.goodness.common_shape import common_shape_tests, lack_of_fit_tests
from wearout.results import Tables, rows, stack, warning_rows

_THIRDS = ["the third with the shortest fitted life", "the middle third", "the third with the longest"]
# So many failures at each tested condition, on average, give each a shape worth comparing.
_LEAST_FAILURES = 2
_TOO_FEW = "Not tested: it takes two conditions with at least two failure times each."
_SATURATED = "Not tested: it takes more conditions than coefficients, and more failures than conditions."


@dataclass(frozen=True)
class Split:
    """One way to sort a group's cases into parts that should share a shape."""

    fit: int
    group: Group
    # "" for the conditions or thirds, or else ":" and the name of a categorical term.
    suffix: str
    names: list[str]
    part: np.ndarray
    is_by_condition: bool = False


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    results: list[pd.DataFrame] = []
    batches = groups_and_batches(records, options)[1] if options.wants_shape_checks else []
    for batch, fits in fitted_batches(batches, earlier["fits"], options):
        if batch.designs[0].terms:
            location = locations(fits)
            splits = list(_splits(batch, fits, location))
            results += _shape_rows(fits, splits, location, 1 - options.confidence)
            if splits := [split for split in splits if split.is_by_condition]:
                results += _relation_rows(fits, splits, location, 1 - options.confidence)
    return {"results": stack(results)}


def _splits(batch: Batch, fits: Fits, location: np.ndarray) -> Iterator[Split]:
    for row, sample in enumerate(fits.samples):
        group = batch.groups[sample]
        data, fitted = group.data, location[row, : len(group.data.count)]
        if group.conditions and data.failures[0] >= _LEAST_FAILURES * len(group.conditions[0]):
            conditions, part = group.conditions
            yield Split(row, group, "", [*map(described, conditions)], part, is_by_condition=True)
        else:
            failed = data.count * ~data.suspended
            cuts = np.quantile(fitted, [1 / 3, 2 / 3], weights=failed, method="inverted_cdf")
            yield Split(row, group, "", _THIRDS, np.searchsorted(cuts, fitted))
        for term in group.terms:
            if len(term.levels) > 1 and len(group.terms) > 1:
                part = pd.Index(term.levels).get_indexer(group.covariates[term.name])
                yield Split(
                    row, group, f":{term.name}", [f"{term.name}={level}" for level in term.levels], part
                )


def _parts(splits: list[Split], location: np.ndarray) -> tuple[Lifetimes, np.ndarray]:
    """A sample for each part, of ages over their fitted scale, and the number of each one's split."""
    columns, first = [], 0
    for split in splits:
        data = split.group.data
        scale = np.exp(location[split.fit, : len(data.count)])
        columns.append(
            (first + split.part, data.lower / scale, data.upper / scale, data.entry / scale, data.count)
        )
        first += len(split.names)
    sample, lower, upper, entry, count = map(np.concatenate, zip(*columns, strict=True))
    owner = np.repeat(np.arange(len(splits)), [len(split.names) for split in splits])
    return Lifetimes.from_cases(sample, first, lower, upper, entry, count), owner


def _shape_rows(fits: Fits, splits: list[Split], location: np.ndarray, size: float) -> Iterator[pd.DataFrame]:
    family, (parts, owner) = fits.model.family, _parts(splits, location)
    tests = common_shape_tests(family, parts, owner, len(splits))
    labels = np.array([split.group.label for split in splits], dtype=object)
    suffixes = np.array([split.suffix for split in splits], dtype=object)
    found = partial(rows, model=family.name, estimator="mle")
    between = [
        "between the tested conditions"
        if split.is_by_condition
        else f'between the levels of "{split.suffix[1:]}"'
        if split.suffix
        else "between thirds of the fitted life"
        for split in splits
    ]
    note = np.where(np.isnan(tests.statistic), _TOO_FEW, between)
    for method, p_value in (("bartlett", tests.p_value), ("likelihood_ratio", tests.plain_p_value)):
        quantity = "common_shape" + suffixes
        yield found(
            group=labels,
            quantity=quantity,
            estimate=tests.statistic,
            p_value=p_value,
            method=method,
            note=note,
        )

    shape = next(part for part in family.definitions if part.spread)
    estimate = np.exp(shape.spread * tests.separate.spread)
    yield found(
        group=labels[owner],
        quantity="own_shape" + suffixes[owner],
        at=np.concatenate([np.arange(len(split.names)) + 1 for split in splits]),
        estimate=estimate,
        se=estimate * np.sqrt(tests.separate.covariance[:, 1, 1]),
        note=[name for split in splits for name in split.names],
    )

    # Bonferroni's rule, as a group may have several tests.
    fit = np.array([split.fit for split in splits])
    rejected = np.flatnonzero(tests.p_value * np.bincount(fit)[fit] < size)
    notes = {
        labels[split]: f"The {shape.name} differs {between[split]}, though the model has one for all. If the "
        "causes of failure differ, B-lives and acceleration factors do not carry over."
        for split in rejected[::-1]
    }
    yield warning_rows(list(notes), "different_shapes", list(notes.values()))


def _relation_rows(
    fits: Fits, splits: list[Split], location: np.ndarray, size: float
) -> Iterator[pd.DataFrame]:
    (parts, owner), fit = _parts(splits, location), [split.fit for split in splits]
    fitted = np.zeros(len(parts)), fits.spread[fit]
    statistic, p_value = lack_of_fit_tests(fits.model.family, parts, owner, fitted, fits.size[fit] - 1)
    labels = np.array([split.group.label for split in splits], dtype=object)
    yield rows(
        group=labels,
        model=fits.model.family.name,
        estimator="mle",
        quantity="lack_of_fit",
        estimate=statistic,
        p_value=p_value,
        method="f_test",
        note=np.where(np.isnan(statistic), _SATURATED, ""),
    )
    yield warning_rows(
        labels[p_value < size],
        "lack_of_fit",
        "Life at the tested conditions departs from the fitted relation by more than chance explains. "
        "Try another `transform`, and do not carry this one beyond the data.",
    )
