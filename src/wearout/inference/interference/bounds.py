"""Bounds on the chance that strength exceeds stress, from the modified likelihood root."""

import numpy as np
from scipy.special import ndtri

from wearout.distributions.interference import Surface
from wearout.inference.interference.margins import Margins, outer, times, working
from wearout.inference.interference.tangent import Tangent, Top
from wearout.inference.profile import SURE_SPREAD
from wearout.numerics.newton import maximise
from wearout.numerics.roots import increasing_root

# A bound whose log odds lie beyond this is 0 or 1.
FURTHEST_LOG_ODDS = 200.0
# The correction falls as the root of the failures. More than this over that root is not trusted.
LARGEST_CORRECTION = 3.0
# The pull towards an aim, against the likelihood's own curvature along the working scale.
_STIFFNESS = 10.0
# Added to one spread, in looking for a second ridge.
_WIDER = 1.5


@np.errstate(all="ignore")
def log_odds_bounds(margins: Margins, tail: float, *, corrected: bool = True) -> np.ndarray:
    """For each pair, the lower and upper bound on the log odds."""
    return _Search(margins, tail, corrected=corrected).bounds().reshape(-1, 2)


class _Search:
    """For each pair the lower bound, then the upper. A `distance` runs outward on the working scale."""

    def __init__(self, margins: Margins, tail: float, *, corrected: bool) -> None:
        count = len(margins.fitted)
        self.margins, self.tangent = margins, Tangent(margins)
        self.pair, self.side = np.arange(count).repeat(2), np.tile([-1.0, 1.0], count)
        self.estimate = working(margins.log_odds)[self.pair]
        self.se = (margins.log_odds_se / np.hypot(2, margins.log_odds))[self.pair]
        self.steps, self.reached = np.zeros((2 * count, margins.free)), self.estimate.copy()
        # The correction is 0 / 0 at the estimate itself.
        self.target = max(-ndtri(tail), 0.02)
        failures = np.minimum(*(fits.data.failures for fits in margins.sides))[self.pair]
        self.most = corrected * LARGEST_CORRECTION / np.sqrt(failures)
        # Under other censoring the correction is less accurate, so only widening is trusted.
        pivotal = np.logical_and(*(fits.data.stopped_at_failures for fits in margins.sides))[self.pair]
        # Where either law could be the wider one the ridge forks, and at the fork the correction collapses.
        # So it is never taken to be less than it is near the estimate.
        _, near = self._root(np.minimum(self.se / 2, 0.5), np.arange(2 * count))
        self.least = np.clip(
            np.nan_to_num(near), pivotal * -np.minimum(self.most, 0.9 * self.target), self.most
        )

    def bounds(self) -> np.ndarray:
        furthest = working(np.array(FURTHEST_LOG_ODDS))
        room, inside = furthest - self.side * self.estimate, -furthest - self.side * self.estimate

        def search(start: np.ndarray, nearest: np.ndarray) -> np.ndarray:
            scale = np.minimum(self.se, 0.5)
            return increasing_root(
                self._excess, start, scale=scale, tolerance=1e-5, lowest=nearest, highest=room
            )

        nearest = np.maximum(0.005 * self.se, inside)
        distance = search(np.where(room > 0, np.minimum(self.target * self.se, 1), np.nan), nearest)
        distance = np.where(room > 0, np.maximum(distance, nearest), np.inf)
        if self.margins.free == 4:
            for axis in (1, 3):
                start = np.where(self._finds_higher_ridge(distance, axis), distance, np.nan)
                distance = np.where(np.isnan(start), distance, np.maximum(search(start, start), start))
        return np.where(np.isfinite(distance), 2 * np.sinh(self.reached), self.side * distance)

    def _finds_higher_ridge(self, distance: np.ndarray, axis: int) -> np.ndarray:
        """Even odds may be approached more cheaply by widening just one law. If so, move there."""
        spread_se = self.margins.axes[self.pair, axis, axis]
        which = np.flatnonzero(
            np.isfinite(distance) & (self.side * self.estimate < 0) & (spread_se > SURE_SPREAD)
        )
        higher = np.zeros(len(distance), dtype=bool)
        if len(which):
            start = np.zeros_like(self.steps[which])
            start[:, axis] = _WIDER / spread_se[which]
            known, rival = (
                self._climb(distance[which], which, steps) for steps in (self.steps[which], start)
            )
            wins = np.isfinite(rival.loglik) & (rival.value > known.value + 1e-6)
            higher[which], self.steps[which[wins]] = wins, rival.steps[wins]
        return higher

    def _excess(self, distance: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, None]:
        root, adjustment = self._root(distance, which)
        return root - np.fmax(np.minimum(adjustment, self.most[which]), self.least[which]) - self.target, None

    def _root(self, distance: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The likelihood root, and what the correction takes off it."""
        top = self._climb(distance, which, self.steps[which])
        if (lost := np.isnan(top.loglik)).any():
            # Two laws that mirror each other hold the climb on the saddle between two ridges.
            top = self._climb(
                distance, which, top.steps + np.outer(lost, np.linspace(0, 0.5, self.margins.free))
            )
        found = np.isfinite(top.loglik)
        self.steps[which[found]], self.reached[which[found]] = top.steps[found], top.reached[found]
        root = np.sqrt(2 * np.maximum(self.tangent.peak[self.pair[which]] - top.loglik, 0))
        return root, np.log(root / self.tangent.departure(top, self.pair[which])) / root

    def _climb(self, distance: np.ndarray, which: np.ndarray, start: np.ndarray) -> Top:
        """A spring pulls the fit towards an aim. It stops a little short, but exactly on the ridge."""
        margins, pair, stiffness = self.margins, self.pair[which], _STIFFNESS / self.se[which] ** 2
        likelihoods, aim = (
            [fits.likelihood for fits in margins.sides],
            self.estimate[which] + self.side[which] * distance,
        )
        loglik, reached, normal = np.empty(len(which)), np.empty(len(which)), np.empty_like(start)
        information = np.empty((*start.shape, margins.free))

        def objective(trial: np.ndarray, among: np.ndarray) -> Surface:
            loglik[among], gradient, hessian = margins.loglik(likelihoods, trial, pair[among])
            reached[among], normal[among], bend = margins.working(trial, pair[among])
            short = aim[among] - reached[among]
            pull = stiffness[among] * short
            information[among] = -hessian - times(pull, bend)
            return (
                loglik[among] - pull * short / 2,
                gradient + pull[:, None] * normal[among],
                -information[among] - times(stiffness[among], outer(normal[among])),
            )

        best = maximise(objective, start, least_curvature=1e-5, most_steps=100)
        loglik[~(best.verified | best.level)] = np.nan
        return Top(best.point, best.value, loglik, reached, normal, information)
