"""Whether the conditions of a test share one shape, and whether a regression passes through them all."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, digamma, fdtrc

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.family import Family
from wearout.estimation.likelihood import Likelihood
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.numerics import segments
from wearout.numerics.newton import maximise


@dataclass(frozen=True)
class ShapeTests:
    """For each test, NaN unless two of its conditions have a shape of their own."""

    statistic: np.ndarray
    plain_p_value: np.ndarray
    p_value: np.ndarray
    # A fit for each condition.
    separate: Fits


@np.errstate(all="ignore")
def common_shape_tests(family: Family, conditions: Lifetimes, test: np.ndarray, tests: int) -> ShapeTests:
    """Likelihood ratios of a shape for each condition against one for all. `test` owns each, in order."""
    separate = maximum_likelihood(family, conditions)
    used = np.flatnonzero(separate.exists & (conditions.failures >= 2))
    offsets = segments.offsets_from(np.bincount(test[used], minlength=tests))
    failures, sizes = conditions.failures[used], np.diff(offsets)
    widest = segments.largest(separate.spread[used], offsets)
    common = _common_loglik(separate.likelihood, used, offsets, separate.location[used], widest)
    statistic = np.where(
        sizes > 1, np.maximum(2 * (segments.total(separate.loglik[used], offsets) - common), 0), np.nan
    )

    # Bartlett's correction: the statistic's mean for normal samples, which censored ones follow closely.
    total = segments.total(failures, offsets)
    each = failures * (digamma((failures - 1) / 2) - np.log(failures / 2))
    mean = total * (digamma((total - sizes) / 2) - np.log(total / 2)) - segments.total(each, offsets)
    freedom = sizes - 1
    return ShapeTests(
        statistic, chdtrc(freedom, statistic), chdtrc(freedom, statistic * freedom / mean), separate
    )


@np.errstate(all="ignore")
def lack_of_fit_tests(
    family: Family,
    conditions: Lifetimes,
    test: np.ndarray,
    fitted: tuple[np.ndarray, np.ndarray],
    coefficients: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Likelihood ratios of a location for each condition against the regression's, and their p-values.

    `fitted` is the regression's location for each condition, and its spread for each test.
    """
    location, spread = fitted
    likelihood, everything = Likelihood(family, conditions), np.arange(len(conditions))
    sizes = np.bincount(test, minlength=len(spread))
    tied = likelihood.value(everything, location, spread[test]) + likelihood.time_scale_term
    # A condition with no failure, or none seen working, can be fitted perfectly and then adds nothing.
    is_finite = (conditions.failures > 0) & (conditions.total(conditions.left) < conditions.units)
    used = np.flatnonzero(is_finite)
    offsets = segments.offsets_from(np.bincount(test[used], minlength=len(spread)))
    free = _common_loglik(likelihood, used, offsets, location[used], spread)
    statistic = np.maximum(2 * (free - segments.total(tied, segments.offsets_from(sizes))), 0)

    # The F test, which is exact for complete lognormal lives.
    failures, freedom = segments.total(conditions.failures[used], offsets), sizes - coefficients
    spare = failures - np.diff(offsets)
    statistic = np.where((freedom > 0.5) & (spare > 0), statistic, np.nan)
    return statistic, fdtrc(freedom, spare, np.expm1(statistic / failures) * spare / freedom)


def _common_loglik(
    likelihood: Likelihood, used: np.ndarray, offsets: np.ndarray, location: np.ndarray, spread: np.ndarray
) -> np.ndarray:
    """For each run of `used` samples, the maximum with a location for each and one spread."""
    sizes, loglik = np.diff(offsets), np.full(len(spread), np.nan)
    for size in np.unique(sizes[sizes > 0]):
        tests = np.flatnonzero(sizes == size)
        places = offsets[tests, None] + np.arange(size)
        loglik[tests] = _climb(likelihood, used[places], np.column_stack([location[places], spread[tests]]))
    return loglik


def _climb(likelihood: Likelihood, samples: np.ndarray, start: np.ndarray) -> np.ndarray:
    size, each = samples.shape[1], np.arange(samples.shape[1])

    def objective(point: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        jets = likelihood.jet(samples[which].ravel(), point[:, :-1].ravel(), point[:, -1].repeat(size))
        f, f_x, f_y, f_xx, f_xy, f_yy = jets.reshape(6, len(which), size)
        hessian = np.zeros((len(which), size + 1, size + 1))
        hessian[:, each, each], hessian[:, -1, -1] = f_xx, f_yy.sum(axis=1)
        hessian[:, -1, :-1] = hessian[:, :-1, -1] = f_xy
        return f.sum(axis=1), np.column_stack([f_x, f_y.sum(axis=1)]), hessian

    best = maximise(objective, start, least_curvature=1e-5)
    return np.where(best.verified, best.value + likelihood.time_scale_term[samples].sum(axis=1), np.nan)
