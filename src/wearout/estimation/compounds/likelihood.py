"""The log-likelihood of a batch of samples under a compound family."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.compounds import Compound
from wearout.estimation.likelihood import Terms
from wearout.estimation.thinning import thinned
from wearout.numerics import segments
from wearout.numerics.taylor import Taylor

# Cases evaluated at a time. Each carries a Hessian, so they are fewer than for a plain family.
BLOCK = 2048


class CompoundLikelihood:
    """Ages are in each sample's own `unit`. Adding `unit_term` gives the log-likelihood in the data's."""

    def __init__(self, family: Compound, data: Lifetimes) -> None:
        self.family, self.data = family, data
        self.unit = np.nan_to_num(segments.smallest(data.upper, data.offsets), posinf=1.0)
        self.unit_term = -data.total(data.exact) * np.log(self.unit)
        unit = data.each_case(self.unit)
        self.scaled = replace(data, lower=data.lower / unit, upper=data.upper / unit, entry=data.entry / unit)
        lower, upper, entry = self.scaled.lower, self.scaled.upper, self.scaled.entry

        def terms(chosen: np.ndarray, *ages: np.ndarray, sign: int = 1) -> Terms:
            cases = np.flatnonzero(chosen)
            return Terms(
                np.stack(ages)[:, cases], sign * data.count[cases], np.searchsorted(cases, data.offsets)
            )

        self._failures: list[tuple[Callable[..., Taylor], Terms]] = [
            (family.log_density, terms(data.exact, lower)),
            (family.log_between, terms(data.inspected, lower, upper)),
        ]
        self._survivals = [
            (family.log_survival, terms(data.suspended, lower)),
            (family.log_survival, terms(entry > 0, entry, sign=-1)),
        ]

    @cached_property
    def rough(self) -> Self:
        """Nearly the same, and quick in a large sample. It never serves an estimate's last steps."""
        rough, ((density, exact), inspected) = copy(self), self._failures
        rough._failures = [(density, thinned(exact)), inspected]
        rough._survivals = [(formula, thinned(terms)) for formula, terms in self._survivals]
        return rough

    @np.errstate(all="ignore")
    def __call__(self, point: np.ndarray, samples: np.ndarray, *, failures_only: bool = False) -> Taylor:
        result = Taylor.constant(np.zeros(len(samples)), len(point))
        for formula, terms in self._failures if failures_only else [*self._failures, *self._survivals]:
            if len(terms.weight) and len(samples):
                result += total_over(formula, terms, point, samples)
        return result


def total_over(
    formula: Callable[..., Taylor], terms: Terms, point: np.ndarray, samples: np.ndarray
) -> Taylor:
    """The weighted sum of `formula` over each sample's terms, at its column of `point`."""
    first, sizes = terms.offsets[samples], np.diff(terms.offsets)[samples]
    pieces = np.maximum(-(-sizes // BLOCK), 1)
    owner = np.repeat(np.arange(len(samples)), pieces)
    done = BLOCK * segments.ranges(np.zeros_like(pieces), pieces)
    first, sizes = first[owner] + done, np.minimum(sizes[owner] - done, BLOCK)
    totals = []
    for block in segments.blocks(sizes, BLOCK):
        cases = segments.ranges(first[block], sizes[block])
        found = formula(point[:, owner[block]].repeat(sizes[block], axis=1), *terms.points[:, cases])
        offsets = segments.offsets_from(sizes[block])
        totals.append([segments.total(part, offsets) for part in found * terms.weight[cases]])
    offsets = segments.offsets_from(pieces)
    return Taylor(
        *(segments.total(np.concatenate(part, axis=-1), offsets) for part in zip(*totals, strict=True))
    )
