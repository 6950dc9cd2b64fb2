"""Each group's cases and design, gathered in batches of one form."""

import weakref
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.regression.conditions import Condition, by_covariate, tested_conditions
from wearout.data.covariate_records import covariates_of
from wearout.data.labelled_records import label_meant
from wearout.data.lifetimes import Lifetimes, limits
from wearout.estimation.regression.design import Design, NoDesign, Term
from wearout.estimation.regression.likelihood import BLOCK, Cases
from wearout.numerics import segments

NO_FAILURES = "No estimate: there are no failures, so nothing shows what drives life."
NEVER_WORKING = "No estimate: every unit had already failed when it was first inspected."


@dataclass(frozen=True)
class Group:
    label: str
    # One sample, whose cases the covariates follow.
    data: Lifetimes
    covariates: dict[str, np.ndarray]
    terms: tuple[Term, ...] = ()
    # As (column, level, units). Such units are not among the cases.
    levels_without_failures: tuple[tuple[str, str, float], ...] = ()
    design: Design | None = None
    # Why there is no design.
    reason: str = ""

    @cached_property
    def conditions(self) -> tuple[list[Condition], np.ndarray] | None:
        return tested_conditions(self.covariates, len(self.data.count))

    def keep(self, cases: np.ndarray) -> "Group":
        data = self.data
        columns = [column[cases] for column in (data.lower, data.upper, data.entry, data.count)]
        kept = Lifetimes(columns[0], columns[1], columns[2], columns[3], np.array([0, len(columns[0])]))
        return replace(self, data=kept, covariates={name: of[cases] for name, of in self.covariates.items()})


@dataclass(frozen=True)
class Batch:
    """Groups whose designs have the same columns, filled up to the same number of cases."""

    groups: list[Group]
    designs: list[Design]
    size: int

    @property
    def labels(self) -> np.ndarray:
        return np.array([group.label for group in self.groups], dtype=object)

    @cached_property
    def cases(self) -> Cases:
        matrices, columns = [], []
        for group, design in zip(self.groups, self.designs, strict=True):
            data, length = group.data, len(group.data.count)
            matrices.append(_filled(design.matrix(group.covariates, length), self.size))
            bounds = _filled(np.array([data.lower, data.upper, data.entry]), self.size)
            columns.append([*bounds, np.pad(data.count, (0, self.size - length))])
        lower, upper, entry, count = np.array(columns).transpose(1, 0, 2).copy()
        reference = np.array([group.data.last_seen.mean() for group in self.groups])
        return Cases(
            np.array(matrices) if len(matrices) > 1 else matrices[0][None],
            lower,
            upper,
            entry,
            count,
            reference,
        )


# Stages that run in one process share the designs of a shard, for as long as it lives.
_prepared: dict[tuple[int, str], tuple[list[Group], list[Batch]]] = {}


def groups_and_batches(records: pd.DataFrame, options: Any) -> tuple[list[Group], list[Batch]]:
    key = id(records), repr((options.linear, options.smooth, options.transform, options.reference))
    if key not in _prepared:
        groups = [_designed(group, options) for group in _as_read(records, options)]
        _prepared[key] = groups, _batches_of(groups)
        weakref.finalize(records, _prepared.pop, key)
    return _prepared[key]


def _batches_of(groups: list[Group]) -> list[Batch]:
    """A group's size depends on its own cases alone, so it gives the same bits in any batch."""
    batches: dict[tuple[Any, ...], Batch] = {}
    for group in groups:
        if design := group.design:
            length = len(group.data.count)
            step = 1 if length > BLOCK else max(8, 2 ** (length.bit_length() - 3))
            size = -(-length // step) * step
            batch = batches.setdefault((design.terms, design.smooth_of.tobytes(), size), Batch([], [], size))
            batch.groups.append(group)
            batch.designs.append(design)
    return list(batches.values())


def covariate_values(records: pd.DataFrame, options: Any) -> dict[str, np.ndarray]:
    """In the order of the terms: the linear ones as listed, then any others by name, then the smooth."""
    found, listed = covariates_of(records), options.linear or ()
    others = sorted(found.keys() - {*listed, *options.smooth})
    return {
        name: found[name].to_numpy(float if found[name].dtype == float else object)
        for name in (*listed, *others, *options.smooth)
    }


def terms_of(covariates: dict[str, np.ndarray], options: Any) -> tuple[Term, ...]:
    terms, references = [], by_covariate(options.reference, covariates)
    for name, values in covariates.items():
        levels = sorted(pd.unique(values)) if values.dtype == object else []
        first = label_meant(references[name], levels) if name in references else None
        levels.sort(key=lambda level: level != first)
        terms.append(Term(name, options.transform.get(name), tuple(levels), name in options.smooth))
    return tuple(terms)


def _as_read(records: pd.DataFrame, options: Any) -> Iterator[Group]:
    """A shard has each group's rows together and equal rows side by side, which become one case."""
    (lower, upper, entry), covariates = limits(records), covariate_values(records, options)
    count = records["count"].to_numpy(float, copy=True) if "count" in records else np.ones(len(records))
    sample, labels = pd.factorize(records["group"])
    starts = segments.run_starts(sample, lower, upper, entry, *covariates.values())
    count[starts] = segments.total(count, np.append(starts, len(count)))
    everything = Group("", Lifetimes(lower, upper, entry, count, np.array([0, len(count)])), covariates)
    # A unit suspended at the age it entered says nothing.
    starts = starts[(np.isfinite(upper) | (lower > entry))[starts]]
    # Exact failures go first, so that most blocks of a large sample need only one formula.
    cases = starts[np.argsort(2 * sample[starts] + (lower != upper)[starts], kind="stable")]
    ends = np.cumsum(np.bincount(sample[cases], minlength=len(labels)))
    for label, own in zip(labels, np.split(cases, ends[:-1]), strict=True):
        yield replace(everything.keep(own), label=label)


def _designed(group: Group, options: Any) -> Group:
    data = group.data
    if not data.failures[0] or data.left.all():
        return replace(group, reason=NEVER_WORKING if data.failures[0] else NO_FAILURES)
    # The likelihood rises for ever with the life at such a level, towards the fit without its units.
    barren, is_kept = [], np.ones(len(data.count), dtype=bool)
    for name, values in group.covariates.items():
        if values.dtype == object:
            for level in sorted(set(pd.unique(values)) - set(pd.unique(values[~data.suspended]))):
                barren.append((name, level, data.count[values == level].sum()))
                is_kept &= values != level
    if barren:
        group = replace(group.keep(is_kept), levels_without_failures=tuple(barren))
    terms = terms_of(group.covariates, options)
    try:
        return replace(group, terms=terms, design=Design.of(terms, group.covariates, group.data.count))
    except NoDesign as error:
        return replace(group, terms=terms, reason=f"No estimate: {error}")


def _filled(array: np.ndarray, size: int) -> np.ndarray:
    return array if array.shape[1] == size else np.pad(array, ((0, 0), (0, size - array.shape[1])), "edge")
