"""An estimator's intervals by every method that suits it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wearout.analyses.components.fits import LEVELS
from wearout.analyses.components.options import Estimator
from wearout.data.lifetimes import Lifetimes
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.estimation.robust.divergence import refit
from wearout.inference.intervals import Intervals, intervals
from wearout.inference.quantities import Question
from wearout.inference.refitted import Refitted, refitted_intervals
from wearout.numerics.streams import stream

# The most trustworthy first.
METHODS = ("calibrated", "sandwich", "bootstrap", "fisher")


def all_intervals(
    estimator: Estimator,
    fits: Fits,
    labels: np.ndarray,
    questions: Sequence[Question],
    simulation: tuple[int, int] | None,
) -> dict[str, list[Intervals]]:
    """By method, in the order of METHODS."""
    found = {}
    if not estimator.tuning:
        found["calibrated"] = intervals(fits, questions, "calibrated")
        found["fisher"] = intervals(fits, questions, "wald")
    else:
        fisher = intervals(replace(fits, covariance=_inverse_information(fits)), questions, "wald")
        found["fisher"] = _noted(fisher, fits.exists, "too narrow, as it assumes the precision of mle")
        if estimator.name == "mde_system":
            found["sandwich"] = intervals(fits, questions, "wald")
    if simulation:
        refitted = _bootstrap(estimator, fits, labels, questions, *simulation)
        found["bootstrap"] = refitted.normal
        if estimator.tuning:
            found["calibrated"] = refitted.pivotal
        if "sandwich" in found:
            too_large = fits.exists & (refitted.replicates == 0)
            large = _noted(found["sandwich"], too_large, "sandwich bounds, as failures are many")
            found["calibrated"] = [
                _where(too_large, *pair) for pair in zip(large, refitted.pivotal, strict=True)
            ]
    return {method: found[method] for method in METHODS if method in found}


def _bootstrap(
    estimator: Estimator,
    fits: Fits,
    labels: np.ndarray,
    questions: Sequence[Question],
    replicates: int,
    seed: int,
) -> Refitted:
    def estimates(data: Lifetimes, truth: np.ndarray) -> np.ndarray:
        if estimator.tuning:
            return refit(fits.family, data, estimator.tuning, LEVELS[estimator.name], truth)
        found = maximum_likelihood(fits.family, data, several_starts=False)
        return np.stack([found.location, found.spread])

    # Every estimator draws from the same stream, so that chance does not blur their comparison.
    return refitted_intervals(
        fits, estimates, questions, replicates, lambda sample: stream(seed, labels[sample], "bootstrap")
    )


@np.errstate(all="ignore")
def _inverse_information(fits: Fits) -> np.ndarray:
    """At an estimate that is not the likelihood's peak. NaN unless the likelihood curves down there."""
    _, x, y, xx, xy, yy = fits.likelihood.jet(np.arange(len(fits.data)), fits.location, fits.spread)
    # Off the peak, curvature depends on the coordinates. It is taken in the named parameters.
    for parameter in fits.family.definitions:
        if parameter.positive:
            xx, yy = xx - parameter.location * x, yy - parameter.spread * y
    determinant = xx * yy - xy**2
    determinant[(determinant <= 0) | (xx >= 0)] = np.nan
    return (np.array([[-yy, xy], [xy, -xx]]) / determinant).transpose(2, 0, 1)


def _noted(found: list[Intervals], samples: np.ndarray, note: str) -> list[Intervals]:
    return [replace(one, route=np.where(samples, note, one.route)) for one in found]


def _where(samples: np.ndarray, chosen: Intervals, otherwise: Intervals) -> Intervals:
    se, lower, upper = (
        np.where(samples[:, None], getattr(chosen, name), getattr(otherwise, name))
        for name in ("se", "lower", "upper")
    )
    return Intervals(otherwise.estimate, se, lower, upper, np.where(samples, chosen.route, otherwise.route))
