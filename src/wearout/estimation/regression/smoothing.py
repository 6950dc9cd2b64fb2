"""Choosing how smooth each spline is: by a criterion, or to give it stated degrees of freedom."""

from dataclasses import dataclass, replace

import numpy as np

from wearout.estimation.regression.fits import Fits, climb, fit
from wearout.estimation.regression.likelihood import Likelihood, Totals
from wearout.numerics.roots import increasing_root

# With more cases than this, the search runs on a quadratic that is renewed at each choice.
MOST_CASES_TO_REFIT = 1000
# The criteria can have several dips, so the first scan is fine and spans everything.
_SCAN, _ZOOM, _ZOOMS = 41, 9, 4
_MOST_ROUNDS = 10
# The search gives a curve more freedom than the first only with so many failures for each parameter.
_GENTLE_FREEDOM, FAILURES_PER_PARAMETER = 8, 5
# In the logarithm of λ.
_SETTLED, _SETTLED_ON_QUADRATIC = 1e-4, 0.01


@dataclass(frozen=True)
class Smoothing:
    """The splines of a batch, and what is asked of each."""

    # Samples × columns of the design: the integral of f″² in the data's units.
    roughness: np.ndarray
    smooth_of: np.ndarray
    # For each spline, its λ or its degrees of freedom. Where both are NaN, the criterion chooses.
    given: np.ndarray
    freedom: np.ndarray
    criterion: str

    def penalty(self, samples: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """From a λ for each sample and spline."""
        of_column = np.pad(weights, ((0, 0), (0, 1)))[:, self.smooth_of]
        return np.pad(self.roughness[samples] * of_column, ((0, 0), (0, 1)))

    def curves(self, spline: int) -> np.ndarray:
        """The roughness of the spline's columns but its line, smoothest first."""
        return self.roughness[:, self.smooth_of == spline][:, 1:]


def criterion(fits: Fits, name: str) -> np.ndarray:
    """`aic` and `bic` take the penalised log-likelihood, as Cárcamo et al. (2024) do."""
    loglik = fits.loglik if name.startswith("ordinary") else fits.penalised_loglik
    price = 2 if name.endswith("aic") else np.log(fits.cases.units[fits.samples])
    return price * fits.size - 2 * loglik


def smoothed_fit(likelihood: Likelihood, smoothing: Smoothing) -> tuple[Fits, np.ndarray]:
    """The fits, and a λ for each sample and spline."""
    cases = likelihood.cases
    is_large, samples = cases.count.shape[1] > MOST_CASES_TO_REFIT, np.arange(len(cases))
    weights = np.tile(smoothing.given, (len(cases), 1))
    for spline in (free := np.flatnonzero(np.isnan(smoothing.given)).tolist()):
        # A line is the safe start. A quadratic needs one that is nearer the end.
        weights[:, spline] = (1e-3 if is_large else 1e3) * cases.failures / smoothing.curves(spline)[:, 0]
    fits = fit(likelihood, smoothing.penalty(samples, weights))

    active = samples[fits.exists] if len(free) else samples[:0]
    for _ in range(_MOST_ROUNDS):
        if not len(active):
            break
        before, current = weights[active], fits.take(active)
        if is_large:
            current = replace(current, likelihood=_Quadratic(fits))
        for spline in free:
            search = _Search(smoothing, current, weights[active], spline)
            chosen = search.minimum() if np.isnan(smoothing.freedom[spline]) else search.root()
            weights[active, spline] = np.exp(chosen)
            current = search.fits_at(np.arange(len(active)), chosen)
        if is_large:
            current = climb(likelihood, active, current.penalty, fits.parameters[active])
        fits = fits.replaced(active, current)
        moved = np.abs(np.log(weights[active][:, free] / before[:, free])).max(axis=1)
        is_unsettled = moved > _SETTLED_ON_QUADRATIC if is_large else (moved > _SETTLED) & (len(free) > 1)
        active = active[is_unsettled & current.exists]
    return fits, weights


class _Search:
    """Fits along the log λ of one spline."""

    def __init__(self, smoothing: Smoothing, fits: Fits, weights: np.ndarray, spline: int) -> None:
        self.smoothing, self.fits, self.weights, self.spline = smoothing, fits, weights, spline
        self.start = fits.parameters.copy()
        information, curves = np.abs(fits.hessian[:, 0, 0]), smoothing.curves(spline)[fits.samples]
        # From a curve through every knot to a line.
        self.least = np.log(1e-2 * information / curves[:, -1])
        self.most = np.log(1e5 * information / curves[:, 0])

    def fits_at(self, rows: np.ndarray, log_weight: np.ndarray) -> Fits:
        weights, samples = self.weights[rows], self.fits.samples[rows]
        weights[:, self.spline] = np.exp(log_weight)
        penalty = self.smoothing.penalty(samples, weights)
        return climb(self.fits.likelihood, samples, penalty, self.start[rows], most_steps=50)

    @np.errstate(all="ignore")
    def minimum(self) -> np.ndarray:
        rows, low, high = np.arange(len(self.start)), self.least, self.most
        for points in (_SCAN, *[_ZOOM] * _ZOOMS):
            grid = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, points)
            fits = self.fits_at(rows.repeat(points), grid.ravel())
            values = np.where(self._is_sound(fits), criterion(fits, self.smoothing.criterion), np.inf)
            values = values.reshape(grid.shape)
            best = points - 1 - values[:, ::-1].argmin(axis=1)
            found = fits.take(rows * points + best)
            self.start[found.exists] = found.parameters[found.exists]
            left, right = np.maximum(best - 1, 0), np.minimum(best + 1, points - 1)
            low, high = grid[rows, left], grid[rows, right]
        rise_left, rise_right = (values[rows, side] - values[rows, best] for side in (left, right))
        vertex = (rise_left - rise_right) / (rise_left + rise_right) * (high - low) / 4
        return grid[rows, best] + np.where(np.isfinite(vertex) & (right - left == 2), vertex, 0)

    def _is_sound(self, fits: Fits) -> np.ndarray:
        """A curve that threads the failures leaves no scatter, and AIC often takes it over the true one."""
        freedom = fits.freedom[:, self.smoothing.smooth_of == self.spline].sum(axis=1)
        needed = np.where(freedom > _GENTLE_FREEDOM, FAILURES_PER_PARAMETER, 2)
        return fits.exists & (needed * fits.size <= fits.cases.failures[fits.samples])

    def root(self) -> np.ndarray:
        """A target beyond reach gives the nearest end."""
        target, columns = self.smoothing.freedom[self.spline], self.smoothing.smooth_of == self.spline

        def shortfall(log_weight: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, None]:
            freedom = self.fits_at(rows, log_weight).freedom[:, columns].sum(axis=1)
            return np.log(target / freedom), None

        least, most = self.least - 10, self.most + 5
        start = np.log(self.weights[:, self.spline])
        root = increasing_root(shortfall, start, scale=1.0, tolerance=1e-8, lowest=least, highest=most)
        return root.clip(least, most)


class _Quadratic(Likelihood):
    """Each sample's log-likelihood to second order about its fit, which costs nothing to evaluate."""

    def __init__(self, fits: Fits) -> None:
        self.model, self.cases, self._fits = fits.model, fits.cases, fits

    def totals(self, parameters: np.ndarray, samples: np.ndarray) -> Totals:
        fits = self._fits
        move, gradient, hessian = (
            parameters - fits.parameters[samples],
            fits.gradient[samples],
            fits.hessian[samples],
        )
        change = (hessian @ move[:, :, None])[:, :, 0]
        return fits.loglik[samples] + ((gradient + change / 2) * move).sum(axis=1), gradient + change, hessian

    def information(self, parameters: np.ndarray, samples: np.ndarray, hessian: np.ndarray) -> np.ndarray:
        return self._fits.information[samples]
