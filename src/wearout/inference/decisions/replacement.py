"""Age replacement: each unit is renewed when it fails or reaches a set age (Barlow and Hunter, 1960).

Costs are in units of one failure, so `ratio` is the planned cost over the unplanned.
"""

from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np

from wearout.distributions.family import Family
from wearout.inference.decisions.plausible import Plausible, log_survival
from wearout.numerics.roots import increasing_root

# The saving is below the share that survives, so no later age than this cumulative hazard can matter.
LAST_HAZARD = 14.0
# The best age runs away as wear fades, and a few points decide an upper bound beyond this multiple of it.
FURTHEST_BOUND = 4.0
_AGES_SCANNED = 32
# Gauss-Legendre nodes, for an estimate and for each of the many points behind its bounds.
_EXACT, _ROUGH = 96, 20
_FORM_STEP = 0.01
_LAWS_AT_ONCE = 64


@dataclass(frozen=True)
class Choice:
    """The age of least cost, infinite where none pays, with its cost rate and that of not replacing."""

    age: np.ndarray
    cost_rate: np.ndarray
    to_failure: np.ndarray

    def take(self, laws: np.ndarray) -> "Choice":
        return Choice(self.age[laws], self.cost_rate[laws], self.to_failure[laws])


@dataclass(frozen=True)
class Policy:
    """Laws of one family, under one ratio of costs. Ages broadcast against `location` and `spread`."""

    family: Family
    location: np.ndarray
    spread: np.ndarray
    ratio: float
    nodes: int = _EXACT

    def take(self, laws: np.ndarray | slice) -> "Policy":
        return Policy(self.family, self.location[laws], self.spread[laws], self.ratio, self.nodes)

    @np.errstate(all="ignore")
    def cost_rate(self, age: np.ndarray) -> np.ndarray:
        """The long-run cost for each unit of running time."""
        return (self.ratio + (1 - self.ratio) * self.failed(age)) / self._running_time(age)

    @np.errstate(all="ignore")
    def failure_cost_rate(self) -> np.ndarray:
        """Of running every unit until it fails."""
        if self.family.log_time:
            return np.exp(-self.location - self.family.mean_offset(self.spread))
        # The family's mean would count the lives below zero.
        end = self.age_at(np.array(30.0))
        return 1 / Policy(self.family, self.location, self.spread, self.ratio)._running_time(end)

    @np.errstate(all="ignore")
    def saving(self, age: np.ndarray) -> np.ndarray:
        """As a share of the cost of running to failure."""
        return 1 - self.cost_rate(age) / self.failure_cost_rate()

    @np.errstate(all="ignore")
    def failed(self, age: np.ndarray) -> np.ndarray:
        return -np.expm1(log_survival(self.family, age, self.location, self.spread))

    @np.errstate(all="ignore")
    def age_at(self, hazard: np.ndarray) -> np.ndarray:
        """Where the cumulative hazard reaches this."""
        score, spread = np.broadcast_arrays(self.family.standard.score(-hazard), self.spread)
        return np.maximum(self.family.to_time(self.location + self.family.offset(score, spread)), 0)

    def choice(self) -> Choice:
        age, to_failure = self.best_age(), self.failure_cost_rate()
        cost_rate, pays = np.where(np.isinf(age), to_failure, np.nan), np.isfinite(age)
        cost_rate[pays] = self.take(pays).cost_rate(age[pays])
        return Choice(age, cost_rate, to_failure)

    def best_age(self) -> np.ndarray:
        """Infinite where no age beats running to failure, and NaN where there is no law."""
        best = np.where(np.isnan(self.location), np.nan, np.inf)
        known = np.flatnonzero(np.isfinite(self.location) & (self.ratio < 1))
        for first in range(0, len(known), _LAWS_AT_ONCE):
            laws = known[first : first + _LAWS_AT_ONCE]
            best[laws] = self.take(laws)._best_age()
        return best

    @np.errstate(all="ignore")
    def _best_age(self) -> np.ndarray:
        # A hazard that rises and then falls makes a dip and then a hump, so the dips are found by a scan.
        ages = self.age_at(np.geomspace(1e-6 * self.ratio, LAST_HAZARD, _AGES_SCANNED)[:, None])
        rising = self._cost_slope(ages) > 0
        step, law = np.nonzero(~rising[:-1] & rising[1:])
        dips, before, after = self.take(law), ages[step, law], ages[step + 1, law]
        found = increasing_root(
            lambda age, which: (dips.take(which)._cost_slope(age), None),
            (before + after) / 2,
            scale=after - before,
            tolerance=1e-9,
            lowest=before,
            highest=after,
        )
        found = np.clip(found, before, after)
        saving, best = dips.saving(found), np.full(len(self.location), np.inf)
        paying = np.flatnonzero(saving > 0)
        paying = paying[np.argsort(saving[paying])]
        best[law[paying]] = found[paying]
        best[law[np.isnan(found)]] = np.nan
        return best

    def _cost_slope(self, age: np.ndarray) -> np.ndarray:
        """Only its sign is the slope's: waiting costs more once the hazard outweighs the cost rate."""
        family, point = self.family, self.family.to_axis(age)
        where = point - self.location, self.spread
        hazard = family.log_density(*where) - family.log_survival(*where) - point * family.log_time
        return hazard + np.log((1 - self.ratio) / self.cost_rate(age))

    def _running_time(self, age: np.ndarray) -> np.ndarray:
        """The mean of life or `age`, whichever is less."""
        shares, weights = age_quadrature(self.nodes)
        laws = self.location[..., None], self.spread[..., None]
        return age * (np.exp(log_survival(self.family, age[..., None] * shares, *laws)) * weights).sum(
            axis=-1
        )


@dataclass(frozen=True)
class Assurance:
    """How sure a replacement age is. The bounds have rows of lower and upper ones."""

    age_bounds: np.ndarray
    saving_bounds: np.ndarray
    # That replacing at the given age costs less than running to failure.
    chance_of_saving: np.ndarray
    # That some age does.
    chance_any_age_pays: np.ndarray

    @classmethod
    def none(cls, samples: int) -> Self:
        return cls(*np.full((2, 2, samples), np.nan), *np.full((2, samples), np.nan))

    def put(self, samples: np.ndarray, found: "Assurance") -> None:
        for name, values in vars(found).items():
            getattr(self, name)[..., samples] = values


@np.errstate(all="ignore")
def assurance(plausible: Plausible, age: np.ndarray, ratio: float, confidence: float) -> Assurance:
    """Each chance is the one of the two weightings that speaks less for the advice."""
    policy = Policy(plausible.family, plausible.location, plausible.spread, ratio, _ROUGH)
    best, pays, saving = _interpolated_best_ages(policy), np.isfinite(age), np.zeros(policy.location.shape)
    for first in range(0, pays.sum(), _LAWS_AT_ONCE // 4):
        rows = np.flatnonzero(pays)[first : first + _LAWS_AT_ONCE // 4]
        saving[rows] = np.fmax(policy.take(rows).saving(age[rows, None]), -np.inf)

    def chances(holds: np.ndarray) -> np.ndarray:
        return np.clip(
            [(weights * holds).sum(axis=1) for weights in (plausible.hopeful, plausible.wary)], 0, 1
        )

    tail, any_age = (1 - confidence) / 2, chances(np.isfinite(best))
    age_bounds = plausible.bounds(best, tail)
    age_bounds[1, age_bounds[1] > FURTHEST_BOUND * age] = np.inf
    return Assurance(
        age_bounds,
        np.where(pays, plausible.bounds(saving, tail), np.nan),
        np.where(pays, chances(saving > 0).min(axis=0), np.nan),
        np.where(pays, any_age.min(axis=0), any_age.max(axis=0)),
    )


def _interpolated_best_ages(policy: Policy) -> np.ndarray:
    """Apart from its scale a law has one number, its form, so a short table serves all the points."""
    family = policy.family
    scale = np.exp(policy.location if family.log_time else policy.spread)
    form = (policy.spread if family.log_time else np.arcsinh(policy.location / scale)) / _FORM_STEP
    below = np.floor(form)
    steps = np.unique(below)
    steps = np.union1d(steps, steps + 1)
    forms, zeros = steps * _FORM_STEP, np.zeros(len(steps))
    location, spread = (zeros, forms) if family.log_time else (np.sinh(forms), zeros)
    # The reciprocal goes smoothly to 0 where replacing ceases to pay.
    table = np.nan_to_num(1 / Policy(family, location, spread, policy.ratio, 2 * _ROUGH).best_age())
    place, part = np.searchsorted(steps, below), form - below
    return scale / ((1 - part) * table[place] + part * table[place + 1])


@cache
def age_quadrature(nodes: int) -> tuple[np.ndarray, np.ndarray]:
    """On 0 to 1. The nodes are squared, to follow a reliability that falls steeply from new."""
    points, weights = np.polynomial.legendre.leggauss(nodes)
    return ((points + 1) / 2) ** 2, weights * (points + 1) / 2
