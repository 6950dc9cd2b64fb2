"""Estimates with bounds for the compound families."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from wearout.estimation.compounds.fits import CompoundFits
from wearout.inference.intervals import Intervals
from wearout.inference.region import Region
from wearout.numerics.barrier import Function
from wearout.numerics.taylor import Taylor

WITH_MARGIN = "likelihood ratio with a margin"
# A bound this near a coordinate's limit, as a share of the interval, is held there by the guard.
AT_LIMIT = 0.005


@dataclass(frozen=True)
class CompoundBounds:
    """Each method answers for every sample, with bounds that each miss with probability `tail`."""

    fits: CompoundFits
    method: str
    tail: float

    @np.errstate(all="ignore")
    def parameters(self) -> dict[str, Intervals]:
        found = {}
        estimate, se, bounds, _ = self._coordinates
        for each in self.fits.family.coordinates:
            ends = bounds[:, each.index].copy()
            for side, limit in enumerate(each.limits):
                reach = np.abs(ends[:, 1] - ends[:, 0])
                near = (2 * side - 1) * (limit - ends[:, side]) < AT_LIMIT * np.minimum(reach, 1)
                ends[near, side] = limit
            unit = self._unit[:, None] if each.is_age else np.ones((len(ends), 1))
            own = (estimate[:, [each.index]], se[:, [each.index]])
            found[each.name] = self._natural(*own, ends[:, None], each.natural, each.slope, unit)
        return found

    @np.errstate(all="ignore")
    def life(self, name: str, at: tuple[float, ...] = (np.nan,)) -> Intervals:
        """`name` is b_life, reliability or mean_life."""
        family, width = self.fits.family, len(at)
        sample, ats = np.arange(len(self._fitted)).repeat(width), np.tile(at, len(self._fitted))

        def quantity(point: np.ndarray, problem: np.ndarray) -> Taylor:
            if name == "reliability":
                return family.log_cumulative_hazard(point, ats[problem] / self._unit[sample[problem]])
            return family.log_b_life(point, ats[problem]) if name == "b_life" else family.log_mean(point)

        estimate, se, bounds = self._wald(quantity, sample)
        if self.method != "wald" and len(sample):
            bounds = self.searched(quantity, sample)
        working = (estimate.reshape(-1, width), se.reshape(-1, width), bounds.reshape(-1, width, 2))
        if name == "reliability":
            return self._natural(*working, lambda x: np.exp(-np.exp(x)), lambda x: np.exp(x - np.exp(x)), 1.0)
        return self._natural(*working, np.exp, np.exp, self._unit[:, None])

    @cached_property
    def _fitted(self) -> np.ndarray:
        return np.flatnonzero(self.fits.exists)

    @cached_property
    def _unit(self) -> np.ndarray:
        return self.fits.likelihood.unit[self._fitted]

    @cached_property
    def _region(self) -> Region:
        fits, failures = self.fits, self.fits.data.failures[self._fitted]
        centre = fits.point[:, self._fitted].copy()
        centre[-1] += fits.is_at_edge[self._fitted] * fits.family.inward * 1e-4 / failures
        likelihood = fits.likelihood if self.method == "wald" else fits.likelihood.rough
        return Region(
            lambda point, samples: likelihood(point, self._fitted[samples]),
            centre,
            (fits.family.margin[0] + fits.family.margin[1] / np.sqrt(failures))
            * (self.method == "calibrated"),
            fits.family.guards,
        )

    def _wald(self, quantity: Function, sample: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        found = quantity(self.fits.point[:, self._fitted[sample]], np.arange(len(sample)))
        # The information says nothing of an estimate on the edge.
        se = np.where(
            self.fits.is_at_edge[self._fitted[sample]], np.nan, self._region.standard_error(found, sample)
        )
        se[~np.isfinite(found.value)] = np.nan
        return found.value, se, found.value[:, None] + ndtri(self.tail) * se[:, None] * [1, -1]

    @cached_property
    def _coordinates(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """Estimates, errors and bounds by sample and coordinate, and the points at which the bounds lie."""
        size, count = self._region.centre.shape
        sample, index = np.arange(count).repeat(size), np.tile(np.arange(size), count)
        estimate, se, bounds = self._wald(
            lambda point, problem: Taylor.coordinate(point, index[problem]), sample
        )
        points = self._region.centre[:, sample.repeat(2)]
        if self.method != "wald":
            bounds, points = self._region.furthest(
                lambda point, search: Taylor.coordinate(point, index[search // 2]),
                sample.repeat(2),
                np.tile([-1.0, 1.0], len(sample)),
                self.tail,
                points,
            )
        return (
            estimate.reshape(count, size),
            se.reshape(count, size),
            bounds.reshape(count, size, 2),
            points.reshape(size, count, 2 * size),
        )

    def searched(self, quantity: Function, sample: np.ndarray) -> np.ndarray:
        """Columns of lower and upper bounds. `sample` counts only the samples that have a fit.

        The region may have several lobes, so a second search starts from the best parameter's bound.
        That also serves a quantity which is infinite at the estimate, such as a B-life that is never reached.
        """
        corners = self._coordinates[3][:, sample]
        problem = np.arange(len(sample))
        at_corners = quantity(corners.reshape(len(corners), -1), problem.repeat(corners.shape[2])).value
        problem, side = problem.repeat(2), np.tile([-1.0, 1.0], len(sample))
        known = np.nan_to_num(
            side[:, None] * at_corners.reshape(len(sample), -1)[problem],
            nan=-np.inf,
            posinf=np.inf,
            neginf=-np.inf,
        )
        starts = np.hstack(
            [self._region.centre[:, sample[problem]], corners[:, problem, known.argmax(axis=1)]]
        )
        twice = np.tile(problem, 2)
        found, points = self._region.furthest(
            lambda point, search: quantity(point, twice[search]),
            sample[twice],
            np.tile(side, 2),
            self.tail,
            starts,
        )
        reached = np.fmax.reduce([*(side * quantity(points, twice).value.reshape(2, -1)), known.max(axis=1)])
        verified = np.fmax.reduce(side * found.reshape(2, -1))
        # A bound is no bound if some point of the region is known to lie beyond it.
        bound = np.select([np.isinf(reached), verified >= reached - 0.01], [reached, verified], np.nan)
        return (side * bound).reshape(-1, 2)

    def _natural(
        self,
        estimate: np.ndarray,
        se: np.ndarray,
        bounds: np.ndarray,
        natural: Callable[[np.ndarray], np.ndarray],
        slope: Callable[[np.ndarray], np.ndarray],
        unit: np.ndarray | float,
    ) -> Intervals:
        ends = natural(bounds[..., 0]), natural(bounds[..., 1])
        rises = natural(np.array(1.0)) > natural(np.array(0.0))
        table = np.full((4, len(self.fits.data), estimate.shape[1]), np.nan)
        table[:, self._fitted] = (
            np.array([natural(estimate), slope(estimate) * se, *ends[:: 1 if rises else -1]]) * unit
        )
        route = np.where(self.fits.exists & (self.method == "calibrated"), WITH_MARGIN, "").astype(object)
        return Intervals(table[0], table[1], table[2], table[3], route)
