"""Next failures and the best replacement age under a law made of parts: populations, or competing modes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.estimation.competing import Competing
from wearout.estimation.compounds.fits import CompoundFits
from wearout.inference.decisions.replacement import Choice
from wearout.numerics import segments
from wearout.numerics.quadrature import legendre

_AGES_AT_ONCE = 2**13
# Ages are cut into panels at this many cumulative hazards of each part, up to the last.
_PANELS, _LAST_HAZARD, _NODES = 80, 200.0, 6
# A law that keeps more survivors than this at the last panel has units that never fail.
_LEAST_LOG_SURVIVAL = -40.0
_ZOOMS, _LEAST_SAVING = 10, 1e-9


@dataclass(frozen=True)
class Composite:
    """A law for each sample, or NaN where there is no fit."""

    # Given samples and as many positive ages.
    log_survival_of: Callable[[np.ndarray, np.ndarray], np.ndarray]
    # Given cumulative hazards, the ages at which each part alone reaches them. A row for each sample.
    part_ages: Callable[[np.ndarray], np.ndarray]
    exists: np.ndarray

    @classmethod
    def of_compound(cls, fits: CompoundFits) -> Self:
        family, unit = fits.family, fits.likelihood.unit
        return cls(
            lambda samples, age: family.log_survival(fits.point[:, samples], age / unit[samples]).value,
            lambda hazards: unit[:, None] * family.part_ages(fits.point[:, :, None], hazards),
            fits.exists,
        )

    @classmethod
    def of_modes(cls, fits: Competing) -> Self:
        return cls(fits.log_survival, fits.mode_ages, np.isfinite(fits.point).all(axis=0))

    @np.errstate(all="ignore")
    def log_survival(self, samples: np.ndarray, age: np.ndarray) -> np.ndarray:
        """The two broadcast."""
        samples, age = np.broadcast_arrays(samples, age)
        result = np.where(self.exists[samples], 0.0, np.nan).ravel()
        asked, owner, ages = np.flatnonzero(self.exists[samples] & (age > 0)), samples.ravel(), age.ravel()
        for first in range(0, len(asked), _AGES_AT_ONCE):
            some = asked[first : first + _AGES_AT_ONCE]
            result[some] = np.fmax(self.log_survival_of(owner[some], ages[some]), -np.inf)
        return result.reshape(age.shape)

    @np.errstate(all="ignore")
    def expected_failures(self, running: Lifetimes, ends: np.ndarray) -> np.ndarray:
        """In the periods that end at these further ages, and then in all of them."""
        owner = segments.owners(running.offsets)
        now = self.log_survival(owner, running.lower)
        # A unit that the law gives no chance of having lasted fails at once.
        lasting = (np.fmax(self.log_survival(owner, running.lower + end) - now, -np.inf) for end in ends)
        by_then = np.column_stack([running.total(np.maximum(-np.expm1(each), 0)) for each in lasting])
        expected = np.column_stack([np.maximum(np.diff(by_then, axis=1, prepend=0), 0), by_then[:, -1]])
        return np.where(self.exists[:, None], expected, np.nan)

    @np.errstate(all="ignore")
    def best_replacement(self, ratio: float) -> Choice:
        """`ratio` is the planned cost over the unplanned. Where some units never fail, all is NaN."""
        found = np.full((3, len(self.exists)), np.nan)
        ages, fitted = self._panel_edges(ratio), np.flatnonzero(self.exists)
        for block in segments.blocks(np.full(len(fitted), ages.shape[1]), _AGES_AT_ONCE):
            found[:, fitted[block]] = self._best(fitted[block, None], ages[fitted[block]], ratio)
        return Choice(*found)

    @np.errstate(all="ignore")
    def cost_rates(self, ages: np.ndarray, ratio: float) -> np.ndarray:
        """Of the first sample, were it replaced at each of these ages."""
        edges, sample = np.union1d(self._panel_edges(ratio)[0], ages)[None], np.zeros((1, 1), dtype=int)
        rates = self._cost_rate(sample, edges, self._running_times(sample, edges, edges[:, :1]), ratio)
        return rates[0, np.searchsorted(edges[0], ages)]

    def _panel_edges(self, ratio: float) -> np.ndarray:
        ages = self.part_ages(np.geomspace(1e-7 * min(ratio, 1), _LAST_HAZARD, _PANELS))
        return np.sort(np.clip(ages, 1e-290, 1e290), axis=1)

    def _best(self, samples: np.ndarray, ages: np.ndarray, ratio: float) -> np.ndarray:
        run, rows = self._running_times(samples, ages, ages[:, :1]), np.arange(len(ages))[:, None]
        all_fail = self.log_survival(samples[:, 0], ages[:, -1]) < _LEAST_LOG_SURVIVAL
        to_failure = 1 / run[:, -1]
        # Parts may have ages in common, so the first bracket reaches past one age of each.
        reach = ages.shape[1] // _PANELS
        for _ in range(_ZOOMS):
            least = self._cost_rate(samples, ages, run, ratio).argmin(axis=1)[:, None]
            before, after = (np.clip(least + step, 0, ages.shape[1] - 1) for step in (-reach, reach))
            ages, reach = np.geomspace(ages[rows, before][:, 0], ages[rows, after][:, 0], 11, axis=1), 1
            run = self._running_times(samples, ages, run[rows, before])
        rate = self._cost_rate(samples, ages, run, ratio)[:, 5]
        pays = (rate < to_failure * (1 - _LEAST_SAVING)) & (ratio < 1)
        found = [np.where(pays, ages[:, 5], np.inf), np.where(pays, rate, to_failure), to_failure]
        return np.where(all_fail, found, np.nan)

    def _cost_rate(self, samples: np.ndarray, ages: np.ndarray, run: np.ndarray, ratio: float) -> np.ndarray:
        return (ratio - (1 - ratio) * np.expm1(self.log_survival(samples, ages))) / run

    def _running_times(self, samples: np.ndarray, ages: np.ndarray, to_first: np.ndarray) -> np.ndarray:
        """The mean of life or each of a row of rising ages, whichever is less."""
        (nodes, weights), widths = legendre(_NODES), np.diff(np.log(ages), axis=1)
        inside = ages[:, :-1, None] * np.exp(widths[..., None] * nodes)
        panels = widths * (np.exp(self.log_survival(samples[..., None], inside)) * inside * weights).sum(-1)
        return np.hstack([to_first, panels]).cumsum(axis=1)
