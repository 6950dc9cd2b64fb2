"""Maximum penalised likelihood for a batch of regressions. Without splines the penalty is zero."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from wearout.estimation.regression.likelihood import Cases, Likelihood, Totals
from wearout.estimation.regression.model import FatigueModel, Model
from wearout.numerics.newton import maximise

# Added to the starting spread where the first climb fails, or the likelihood may have several peaks.
OTHER_SPREADS = (-0.7, 1.5)
# So few are cheap to climb on, and so many leave one peak.
_FEW_CASES = 4000
# Lives that scatter by less than this share lie on the fit, and only rounding gave the likelihood a peak.
_LEAST_WIDTH = 1e-8


@dataclass(frozen=True)
class Fits:
    """A row for each fit. Where there is no maximum, the parameters and what follows from them are NaN."""

    likelihood: Likelihood
    samples: np.ndarray
    # The fit maximises the log-likelihood less half the sum of `penalty` times the squared parameters.
    penalty: np.ndarray
    parameters: np.ndarray
    # Of the log-likelihood without the penalty.
    loglik: np.ndarray
    gradient: np.ndarray
    hessian: np.ndarray
    # Where the likelihood levels off without a peak, the direction in which it does. Otherwise zero.
    ridge: np.ndarray

    @classmethod
    def at(
        cls,
        likelihood: Likelihood,
        samples: np.ndarray,
        penalty: np.ndarray,
        parameters: np.ndarray,
    ) -> Self:
        totals = likelihood.totals(parameters, samples)
        return cls(likelihood, samples, penalty, parameters, *totals, np.zeros_like(parameters))

    @property
    def model(self) -> Model:
        return self.likelihood.model

    @property
    def cases(self) -> Cases:
        return self.likelihood.cases

    @property
    def exists(self) -> np.ndarray:
        return ~np.isnan(self.spread)

    @property
    def spread(self) -> np.ndarray:
        return self.parameters[:, -1]

    @property
    def reference(self) -> np.ndarray:
        return self.cases.reference[self.samples]

    @property
    def penalised_loglik(self) -> np.ndarray:
        return self.loglik - (self.penalty * self.parameters**2).sum(axis=1) / 2

    @cached_property
    def curvature(self) -> np.ndarray:
        """The penalised observed information."""
        return _diagonal(self.penalty) - self.hessian

    @cached_property
    def information(self) -> np.ndarray:
        return self.likelihood.information(self.parameters, self.samples, self.hessian)

    @cached_property
    def covariance(self) -> np.ndarray:
        return self._inverse(self.information + _diagonal(self.penalty))

    @cached_property
    def freedom(self) -> np.ndarray:
        """The effective degrees of freedom of each column of the design: 1 unless it is penalised."""
        penalty = self.penalty[:, :-1]
        if not penalty.any():
            return np.where(self.exists[:, None], 1.0, penalty * np.nan)
        inverse = self._inverse(self.information[:, :-1, :-1] + _diagonal(penalty))
        return 1 - penalty * np.diagonal(inverse, axis1=1, axis2=2)

    @property
    def size(self) -> np.ndarray:
        """The effective number of parameters, with the spread."""
        return 1 + self.freedom.sum(axis=1)

    def take(self, rows: np.ndarray | list[int]) -> "Fits":
        return Fits(self.likelihood, *(array[rows] for array in self._arrays))

    def replaced(self, rows: np.ndarray, others: "Fits") -> "Fits":
        arrays = [array.copy() for array in self._arrays]
        for array, other in zip(arrays, others._arrays, strict=True):
            array[rows] = other
        return Fits(self.likelihood, *arrays)

    @property
    def _arrays(self) -> list[np.ndarray]:
        return [getattr(self, field.name) for field in fields(self)[1:]]

    def _inverse(self, matrices: np.ndarray) -> np.ndarray:
        inverse = np.full_like(matrices, np.nan)
        inverse[self.exists] = np.linalg.inv(matrices[self.exists])
        return inverse


def penalised(totals: Totals, penalty: np.ndarray, parameters: np.ndarray) -> Totals:
    value, gradient, hessian = totals
    pull = penalty * parameters
    return value - (pull * parameters).sum(axis=1) / 2, gradient - pull, hessian - _diagonal(penalty)


def easy_steps(cases: Cases, samples: np.ndarray, penalty: np.ndarray) -> np.ndarray:
    """A moderate step in each parameter. In these units no penalty swamps the rest of a Hessian."""
    return 1 / np.sqrt(1 + penalty / (1 + cases.failures[samples, None]))


def least_curvature(cases: Cases, samples: np.ndarray) -> np.ndarray:
    return 1e-6 * (1 + cases.failures[samples])


@np.errstate(all="ignore")
def climb(
    likelihood: Likelihood, samples: np.ndarray, penalty: np.ndarray, start: np.ndarray, most_steps: int = 150
) -> Fits:
    """Newton's method on all parameters at once, which back-fitting would only approach."""
    step = easy_steps(likelihood.cases, samples, penalty)

    # The last evaluation of each, which is nearly always the one at its maximum.
    tried, values, gradients = start * np.nan, np.full(len(start), np.nan), start * np.nan
    hessians = _diagonal(tried)

    def objective(point: np.ndarray, which: np.ndarray) -> Totals:
        unit = step[which]
        totals = likelihood.totals(point * unit, samples[which])
        tried[which], values[which], gradients[which], hessians[which] = point, *totals
        value, gradient, hessian = penalised(totals, penalty[which], point * unit)
        return value, gradient * unit, hessian * unit[:, :, None] * unit[:, None, :]

    flat = least_curvature(likelihood.cases, samples)
    best = maximise(objective, start / step, least_curvature=flat, most_steps=most_steps)
    parameters, model = best.point * step, likelihood.model
    width = np.exp(parameters[:, -1]) / (1 if model.family.log_time else likelihood.cases.reference[samples])
    parameters[~best.verified | (width < _LEAST_WIDTH)] = np.nan
    if len(stale := np.flatnonzero((tried != best.point).any(axis=1) & (best.verified | best.level))):
        objective(best.point[stale], stale)
    fits = Fits(likelihood, samples, penalty, parameters, values, gradients, hessians, np.zeros_like(start))
    if len(level := np.flatnonzero(best.level & ~best.verified)):
        curvature = fits.curvature[level] * step[level, :, None] * step[level, None, :]
        fits.ridge[level] = np.linalg.eigh(curvature)[1][:, :, 0] * step[level]
    values[~fits.exists] = np.nan
    return fits


def fit(likelihood: Likelihood, penalty: np.ndarray) -> Fits:
    """Every sample, from a start of its own."""
    cases, size = likelihood.cases, likelihood.cases.count.shape[1]
    samples = np.arange(len(cases))
    if size > 4 * _FEW_CASES:
        # A fit to some of the cases saves most of the steps on all of them.
        rough = fit(Likelihood(likelihood.model, cases.thinned(size // _FEW_CASES)), penalty)
        quick = climb(likelihood, samples, penalty, rough.parameters, most_steps=15)
        if quick.exists.all():
            return quick
    start = _starting_points(likelihood, penalty)
    fits = climb(likelihood, samples, penalty, start)
    if size > 4 * _FEW_CASES:
        fits = fits.replaced(samples[quick.exists], quick.take(samples[quick.exists]))
    may_have_peaks = (cases.entry > 0).any(axis=1) | isinstance(likelihood.model, FatigueModel)
    doubtful = np.flatnonzero(~fits.exists | (may_have_peaks & (size < _FEW_CASES)))
    for shift in OTHER_SPREADS if len(doubtful) else ():
        moved = start[doubtful] + shift * np.eye(start.shape[1])[-1]
        other = climb(likelihood, doubtful, penalty[doubtful], moved)
        wins = other.exists & ~(other.penalised_loglik <= fits.penalised_loglik[doubtful] + 1e-6)
        fits = fits.replaced(doubtful[wins], other.take(np.flatnonzero(wins)))
    return fits


@np.errstate(all="ignore")
def _starting_points(likelihood: Likelihood, penalty: np.ndarray) -> np.ndarray:
    """Least squares on the ages as if all were failures, so wide that no case starts far out in a tail."""
    cases, model, family = likelihood.cases, likelihood.model, likelihood.model.family
    samples, reference = np.arange(len(cases)), cases.reference[:, None]
    start = np.zeros(penalty.shape)
    if model.power:
        # A level predictor is the one start that is sure to be positive.
        start[:, 0] = 1
    else:
        products, moments = _diagonal(penalty[:, :-1] + 1e-9), np.zeros((*start[:, :-1].shape, 1))
        for block in likelihood.blocks(start, samples):
            weighted = block.matrix * (cases.count[block.place] > 0)[:, None, :]
            products[block.problems] += weighted @ block.matrix.mT
            moments[block.problems] += (
                weighted @ np.log(cases.last_seen[block.place] / block.reference)[..., None]
            )
        start[:, :-1] = np.linalg.solve(products, moments)[:, :, 0]

    predictor = (start[:, None, :-1] @ cases.matrix)[:, 0]
    residual = family.to_axis(cases.last_seen) - model.location(predictor, np.array(-np.inf), reference)
    scatter = np.sqrt((residual**2 * cases.count * ~cases.suspended).sum(axis=1) / cases.failures)
    least = 1e-3 if family.log_time else 1e-3 * cases.reference
    width = np.maximum(np.maximum(scatter, residual.max(axis=1) / 4), least)
    start[:, -1] = np.log(width)
    if not model.power:
        score = family.standard.score(np.log1p(-cases.failures / (2 * cases.units)))
        start[:, 0] -= family.offset(score, start[:, -1])
    return start


def _diagonal(entries: np.ndarray) -> np.ndarray:
    return entries[:, :, None] * np.eye(entries.shape[1])
