"""Bounds on the chance that strength exceeds stress, from the modified likelihood root.

The correction is that of Fraser, Reid and Wu's tangent exponential model. It needs to know only how the
likelihood changes when the data move along their own quantiles, so it serves every family.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from wearout.distributions.interference import Interference, Surface, joined
from wearout.estimation.likelihood import Likelihood
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.profile import SURE_SPREAD
from wearout.numerics import segments
from wearout.numerics.newton import maximise
from wearout.numerics.roots import increasing_root

# A bound whose log odds lie beyond this is 0 or 1.
FURTHEST_LOG_ODDS = 200.0
# The correction falls as the root of the failures. More than this over that root is not trusted.
LARGEST_CORRECTION = 3.0
# The pull towards an aim, against the likelihood's own curvature along the working scale.
_STIFFNESS = 10.0
# How far the data are moved, in standard errors.
_NUDGE = 1e-3
# Added to one spread, in looking for a second ridge.
_WIDER = 1.5


def working(log_odds: np.ndarray) -> np.ndarray:
    """Far out, the log odds grow as a power of 1 / width. This scale makes them linear in the spread."""
    return np.arcsinh(log_odds / 2)


class Margins:
    """Pairs of fits that exist. The search runs in standard errors from them, where the information is 1."""

    def __init__(self, stress: Fits, strength: Fits) -> None:
        self.sides, self.interference = (stress, strength), Interference(stress.family, strength.family)
        self.fitted = np.column_stack([stress.location, stress.spread, strength.location, strength.spread])
        first, second = _axes(stress), _axes(strength)
        self.free = first.shape[2] + second.shape[2]
        self.axes = np.zeros((len(self.fitted), 4, self.free))
        self.axes[:, :2, : first.shape[2]], self.axes[:, 2:, first.shape[2] :] = first, second
        self.log_odds, gradient, _ = self._in_steps(self.interference.log_odds(self.fitted), slice(None))
        self.log_odds_se = np.linalg.norm(gradient, axis=1)

    @np.errstate(all="ignore")
    def bounds(self, tail: float, *, corrected: bool = True) -> np.ndarray:
        """For each pair, the lower and upper bound on the log odds."""
        return _Search(self, tail, corrected=corrected).bounds().reshape(-1, 2)

    def point(self, steps: np.ndarray, pair: np.ndarray) -> np.ndarray:
        return self.fitted[pair] + (self.axes[pair] * steps[:, None]).sum(axis=2)

    def loglik(self, likelihoods: list[Likelihood], steps: np.ndarray, pair: np.ndarray) -> Surface:
        point = self.point(steps, pair).T.copy()
        jets = likelihoods[0].jet(pair, *point[:2]), likelihoods[1].jet(pair, *point[2:])
        return self._in_steps(joined(*jets), pair)

    def working(self, steps: np.ndarray, pair: np.ndarray) -> Surface:
        log_odds, gradient, hessian = self._in_steps(
            self.interference.log_odds(self.point(steps, pair)), pair
        )
        slope = 1 / np.hypot(2, log_odds)
        bend = _times(slope, hessian) - _times(log_odds * slope**3, _outer(gradient))
        return working(log_odds), slope[:, None] * gradient, bend

    def _in_steps(self, surface: Surface, pair: np.ndarray | slice) -> Surface:
        (value, gradient, hessian), axes = surface, self.axes[pair]
        return value, (gradient[..., None] * axes).sum(axis=1), axes.transpose(0, 2, 1) @ hessian @ axes


@dataclass(frozen=True)
class _Top:
    """The most likely points among those with the same chance."""

    steps: np.ndarray
    # With the spring's energy taken off, and without. The second is NaN if no top was found.
    value: np.ndarray
    loglik: np.ndarray
    # On the working scale.
    reached: np.ndarray
    # The gradient of the working scale, and minus the Hessian of the Lagrangian.
    normal: np.ndarray
    information: np.ndarray


class _Search:
    """For each pair the lower bound, then the upper. A `distance` runs outward on the working scale."""

    def __init__(self, margins: Margins, tail: float, *, corrected: bool) -> None:
        count = len(margins.fitted)
        self.margins, self.tangent = margins, _Tangent(margins)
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

    def _climb(self, distance: np.ndarray, which: np.ndarray, start: np.ndarray) -> _Top:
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
            information[among] = -hessian - _times(pull, bend)
            return (
                loglik[among] - pull * short / 2,
                gradient + pull[:, None] * normal[among],
                -information[among] - _times(stiffness[among], _outer(normal[among])),
            )

        best = maximise(objective, start, least_curvature=1e-5, most_steps=100)
        loglik[~(best.verified | best.level)] = np.nan
        return _Top(best.point, best.value, loglik, reached, normal, information)


class _Tangent:
    """The exponential family that agrees with the model at the data."""

    def __init__(self, margins: Margins) -> None:
        self.margins = margins
        self.peak = np.add(*(fits.loglik - fits.likelihood.time_scale_term for fits in margins.sides))
        shifts = [sign * _NUDGE * margins.axes[..., axis] for sign in (1, -1) for axis in range(margins.free)]
        stress, strength = margins.sides
        self.moved = [[_moved(stress, shift[:, :2]), _moved(strength, shift[:, 2:])] for shift in shifts]
        count = len(margins.fitted)
        self.at_fit, slopes = self._canonical(np.zeros((count, margins.free)), np.arange(count))
        self.volume = np.linalg.det(slopes)

    def departure(self, top: _Top, pair: np.ndarray) -> np.ndarray:
        """How far the canonical parameter has moved from the fit, in its standard errors."""
        canonical, slopes = self._canonical(top.steps, pair)
        distance = _bordered(slopes, self.at_fit[pair] - canonical, top.normal) / self.volume[pair]
        return np.abs(distance) / np.sqrt(_bordered(top.information, top.normal, top.normal))

    def _canonical(self, steps: np.ndarray, pair: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        found = [self.margins.loglik(likelihoods, steps, pair) for likelihoods in self.moved]
        values, gradients = (
            np.split(np.stack([part[i] for part in found], axis=1), 2, axis=1) for i in (0, 1)
        )
        return (values[0] - values[1]) / (2 * _NUDGE), (gradients[0] - gradients[1]) / (2 * _NUDGE)


def _moved(fits: Fits, shift: np.ndarray) -> Likelihood:
    """The likelihood once every age has moved so as to keep its probability under the shifted fit."""
    family, data, sample = fits.family, fits.data, segments.owners(fits.data.offsets)

    def move(ages: np.ndarray, is_age: np.ndarray) -> np.ndarray:
        owner, points = sample[is_age], family.to_axis(ages[is_age])
        score = family.score(points - fits.location[owner], fits.spread[owner])
        # Far enough out, an age has no score, and it adds nothing to the likelihood either.
        by_spread = np.nan_to_num(family.offset_jet(score, fits.spread[owner])[2], posinf=0, neginf=0)
        moved = ages.copy()
        moved[is_age] = family.to_time(points + shift[owner, 0] + shift[owner, 1] * by_spread)
        return moved

    lower, upper, entry = (
        move(ages, (ages != 0) & np.isfinite(ages)) for ages in (data.lower, data.upper, data.entry)
    )
    return Likelihood(
        family, replace(data, lower=lower, upper=np.where(data.exact, lower, upper), entry=entry)
    )


def _axes(fits: Fits) -> np.ndarray:
    """A square root of the covariance, with a column for each parameter."""
    first = fits.covariance[:, 0] / np.sqrt(fits.covariance[:, 0, :1])
    if not fits.family.has_spread:
        return first[..., None]
    rest = np.sqrt(fits.covariance[:, 1, 1] - first[:, 1] ** 2)
    return np.stack([first, np.column_stack([np.zeros_like(rest), rest])], axis=2)


def _bordered(matrix: np.ndarray, column: np.ndarray, row: np.ndarray) -> np.ndarray:
    """row · adjugate(matrix) · column, which exists even where the matrix has no inverse."""
    whole = np.zeros((len(matrix), matrix.shape[1] + 1, matrix.shape[1] + 1))
    whole[:, :-1, :-1], whole[:, :-1, -1], whole[:, -1, :-1] = matrix, column, row
    return -np.linalg.det(whole)


def _outer(vectors: np.ndarray) -> np.ndarray:
    return vectors[:, :, None] * vectors[:, None, :]


def _times(factors: np.ndarray, matrices: np.ndarray) -> np.ndarray:
    return factors[:, None, None] * matrices
