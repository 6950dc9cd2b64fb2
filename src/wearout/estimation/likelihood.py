"""The log-likelihood of a batch of samples under one family."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family
from wearout.numerics import segments
from wearout.numerics.jets import log_difference

# Cases evaluated at a time, so that the temporaries stay in the processor's cache.
BLOCK = 8192


@dataclass(frozen=True)
class Terms:
    """The cases that add to the log-likelihood by one formula."""

    # A row of points on the family's axis for each limit that the formula takes.
    points: np.ndarray
    weight: np.ndarray
    offsets: np.ndarray

    @classmethod
    def of(cls, family: Family, data: Lifetimes, chosen: np.ndarray, *limits: np.ndarray) -> Self:
        cases = np.flatnonzero(chosen)
        points = family.to_axis(np.stack([limit[cases] for limit in limits]))
        return cls(points, data.count[cases], np.searchsorted(cases, data.offsets))

    def total(
        self,
        formula: Callable[..., np.ndarray],
        samples: np.ndarray,
        location: np.ndarray,
        spread: np.ndarray,
    ) -> np.ndarray:
        """The weighted sum of `formula(*offsets, spread)` over each of `samples`, which may repeat."""
        starts = self.offsets[samples]
        sizes = self.offsets[samples + 1] - starts
        if sizes.max() <= BLOCK:
            return self._piece_totals(formula, starts, sizes, location, spread)
        pieces = -(-sizes // BLOCK)
        owner = np.repeat(np.arange(len(samples)), pieces)
        done = BLOCK * segments.ranges(np.zeros_like(pieces), pieces)
        totals = self._piece_totals(
            formula,
            starts[owner] + done,
            np.minimum(sizes[owner] - done, BLOCK),
            location[owner],
            spread[owner],
        )
        return segments.total(totals, segments.offsets_from(pieces))

    def _piece_totals(
        self,
        formula: Callable[..., np.ndarray],
        starts: np.ndarray,
        sizes: np.ndarray,
        location: np.ndarray,
        spread: np.ndarray,
    ) -> np.ndarray:
        totals = []
        for block in segments.blocks(sizes, BLOCK):
            repeats = sizes[block]
            cases = segments.ranges(starts[block], repeats)
            offsets = self.points.take(cases, axis=1) - location[block].repeat(repeats)
            values = formula(*offsets, spread[block].repeat(repeats))
            values *= self.weight.take(cases)
            totals.append(segments.total(values, segments.offsets_from(repeats)))
        return np.concatenate(totals, axis=-1)


class Likelihood:
    """On the family's axis. Adding `time_scale_term` gives the log-likelihood on the time scale."""

    def __init__(self, family: Family, data: Lifetimes) -> None:
        self.family, self.data = family, data

    @np.errstate(all="ignore")
    def jet(self, samples: np.ndarray, location: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """The log-likelihood of each of `samples`, with its derivatives in (location, spread)."""
        survival = self.family.survival_jet

        def before(upper: np.ndarray, spread: np.ndarray) -> np.ndarray:
            return log_difference(np.zeros((6, len(upper))), survival(upper, spread))

        def between(lower: np.ndarray, upper: np.ndarray, spread: np.ndarray) -> np.ndarray:
            return log_difference(survival(lower, spread), survival(upper, spread))

        formulas = (self.family.density_jet, survival, survival, before, between)
        return self._add_up(np.zeros((6, len(samples))), formulas, samples, location, spread)

    @np.errstate(all="ignore")
    def value(self, samples: np.ndarray, location: np.ndarray, spread: np.ndarray) -> np.ndarray:
        survival = self.family.log_survival

        def before(upper: np.ndarray, spread: np.ndarray) -> np.ndarray:
            return np.log(-np.expm1(survival(upper, spread)))

        def between(lower: np.ndarray, upper: np.ndarray, spread: np.ndarray) -> np.ndarray:
            reached = survival(lower, spread)
            return reached + np.log(-np.expm1(survival(upper, spread) - reached))

        formulas = (self.family.log_density, survival, survival, before, between)
        return self._add_up(np.zeros(len(samples)), formulas, samples, location, spread)

    @cached_property
    def time_scale_term(self) -> np.ndarray:
        if not self.family.log_time:
            return np.zeros(len(self.data))
        exact = self._terms[0]
        return -segments.total(exact.points[0] * exact.weight, exact.offsets)

    @cached_property
    @np.errstate(all="ignore")
    def typical_points(self) -> np.ndarray:
        """One point of the axis for each case: its age, or the middle of its interval."""
        data, to_axis = self.data, self.family.to_axis
        points = to_axis(data.last_seen).copy()
        between = np.flatnonzero(data.inspected & (data.lower > 0))
        points[between] = (points[between] + to_axis(data.lower[between])) / 2
        return points

    @cached_property
    @np.errstate(all="ignore")
    def centre(self) -> np.ndarray:
        """The middle of each sample's failures, where the data pin the distribution best."""
        return self.data.total(np.where(self.data.suspended, 0, self.typical_points)) / self.data.failures

    @cached_property
    @np.errstate(all="ignore")
    def _terms(self) -> tuple[Terms, ...]:
        """Exact failures, suspensions, late entries, failures before an age, and failures between two."""
        family, data = self.family, self.data
        from_new = data.inspected & (data.lower == 0)
        entered = Terms.of(family, data, data.entry > 0, data.entry)
        return (
            Terms.of(family, data, data.exact, data.lower),
            Terms.of(family, data, data.suspended, data.lower),
            replace(entered, weight=-entered.weight),
            Terms.of(family, data, from_new, data.upper),
            Terms.of(family, data, data.inspected & ~from_new, data.lower, data.upper),
        )

    def _add_up(
        self,
        result: np.ndarray,
        formulas: tuple[Callable[..., np.ndarray], ...],
        samples: np.ndarray,
        location: np.ndarray,
        spread: np.ndarray,
    ) -> np.ndarray:
        for terms, formula in zip(self._terms, formulas, strict=True):
            if len(terms.weight) and len(samples):
                result += terms.total(formula, samples, location, spread)
        return result
