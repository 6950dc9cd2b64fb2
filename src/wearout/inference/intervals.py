"""Estimates with bounds. The default, `calibrated`, picks for each sample a route that holds its level."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.special import ndtri

from wearout.distributions.family import LocationScaleFamily
from wearout.distributions.system import System
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.conditional import conditional_bounds
from wearout.inference.profile import Correction, likelihood_bounds
from wearout.inference.quantities import MeanLife, Problems, Question, Spread
from wearout.inference.rates.constant_rate import rate_bounds
from wearout.inference.tied_bounds import exact_bounds, root_bounds

# Past this, the modified likelihood root equals the conditional interval to four digits, and costs less.
MOST_FAILURES_TO_INTEGRATE = 100
# A system's density is costly, so the modified root takes over as soon as it holds its level.
MOST_SYSTEMS_TO_INTEGRATE = 5
# With standard errors this small against the distribution's width, all methods agree.
SMALL_ERROR = 0.01

# For some of the samples and each question, working-scale bounds in the order of `Problems`.
Route = Callable[[Fits, np.ndarray, Sequence[Question]], list[np.ndarray]]


@dataclass(frozen=True)
class Intervals:
    """A row for each sample and a column for each `at`. What does not exist is NaN."""

    estimate: np.ndarray
    se: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    # For each sample, the name of the route taken where the method has several.
    route: np.ndarray


def intervals(fits: Fits, questions: Sequence[Question], method: str) -> list[Intervals]:
    """`method` is calibrated, likelihood or wald."""
    if method == "calibrated":
        return by_routes(fits, questions, _calibrated_routes(fits))
    route = _wald if method == "wald" else partial(_profile, correction=Correction.NONE)
    return by_routes(fits, questions, [("", fits.exists, route)])


@np.errstate(all="ignore")
def by_routes(
    fits: Fits, questions: Sequence[Question], routes: Sequence[tuple[str, np.ndarray, Route]]
) -> list[Intervals]:
    """Each sample takes the first of the named routes that is open to it."""
    count = len(fits.data)
    bounds = [np.full((count, len(question.quantity.at), 2), np.nan) for question in questions]
    names, waiting = np.full(count, "", dtype=object), np.ones(count, dtype=bool)
    for name, is_open, route in routes:
        samples = np.flatnonzero(is_open & waiting)
        names[samples], waiting[samples] = name, False
        for table, found in zip(
            bounds, route(fits, samples, questions) if len(samples) else (), strict=False
        ):
            table[samples] = found.reshape(len(samples), -1, 2)

    answers = []
    for question, table in zip(questions, bounds, strict=True):
        quantity = question.quantity
        problems = Problems.of(quantity, fits, np.arange(count))
        working, se = problems.estimate[::2].reshape(count, -1), problems.se[::2].reshape(count, -1)
        lower, upper = quantity.natural(table[..., 0]), quantity.natural(table[..., 1])
        if quantity.natural(np.array(1.0)) < quantity.natural(np.array(0.0)):
            lower, upper = upper, lower
        answers.append(
            Intervals(quantity.natural(working), quantity.natural_slope(working) * se, lower, upper, names)
        )
    return answers


def _calibrated_routes(fits: Fits) -> list[tuple[str, np.ndarray, Route]]:
    data, family = fits.data, fits.family
    timed = ~data.has_inspections & (data.units > 0)
    poisson, weibayes = timed & (family.name == "exponential"), timed & bool(family.known_shape)
    pivotal = fits.exists & data.stopped_at_failures & isinstance(family, LocationScaleFamily)
    width = np.exp(np.minimum(fits.spread, 0) if family.log_time else fits.spread)
    precise = (fits.covariance[:, 1, 1] < SMALL_ERROR**2) & (
        fits.covariance[:, 0, 0] < (10 * SMALL_ERROR * width) ** 2
    )
    precise &= data.failures > 1 / SMALL_ERROR**2
    # The correction approximates an integral that diverges unless two failures are bracketed on both sides.
    uncorrectable = fits.exists & (data.total(~data.suspended & ~data.left) < 2) & family.has_spread
    most_to_integrate = (
        MOST_SYSTEMS_TO_INTEGRATE if isinstance(family, System) else MOST_FAILURES_TO_INTEGRATE
    )
    return [
        (
            "one-sided chi-square bound for a constant failure rate",
            poisson & (data.failures == 0),
            _chi_square,
        ),
        ("chi-square bounds", poisson, _chi_square),
        ("one-sided Weibayes bound", weibayes & (data.failures == 0), _chi_square),
        ("Weibayes bounds", weibayes, _chi_square),
        (
            "exact conditional bounds",
            pivotal & (data.failures <= most_to_integrate),
            conditional_bounds,
        ),
        (
            "exact bounds from the total",
            fits.exists
            & family.spread_is_location
            & data.is_complete
            & (data.units <= MOST_FAILURES_TO_INTEGRATE),
            exact_bounds,
        ),
        ("Wald bounds, as failures are many", precise, _wald),
        ("likelihood ratio with a margin", uncorrectable, partial(_profile, correction=Correction.MARGIN)),
        ("modified likelihood root", pivotal, partial(_profile, correction=Correction.FULL)),
        (
            "likelihood ratio, widened for small samples",
            fits.exists,
            partial(_profile, correction=Correction.OUTWARD),
        ),
    ]


def _wald(fits: Fits, samples: np.ndarray, questions: Sequence[Question]) -> list[np.ndarray]:
    laid_out = [(Problems.of(question.quantity, fits, samples), question.tail) for question in questions]
    return [problems.estimate - problems.side * ndtri(tail) * problems.se for problems, tail in laid_out]


def _profile(
    fits: Fits, samples: np.ndarray, questions: Sequence[Question], *, correction: Correction
) -> list[np.ndarray]:
    family, found = fits.family, []
    if family.spread_is_location:
        return root_bounds(fits, samples, questions, correction=correction)
    for question in questions:
        bounds = likelihood_bounds(fits, samples, question, correction)
        if isinstance(question.quantity, MeanLife) and np.isinf(family.mean_offset(np.array(1.0))):
            # The mean is infinite past some spread, so it has no upper bound if that spread is plausible.
            widest = likelihood_bounds(
                fits, samples, replace(question, quantity=Spread(family, "shape")), correction
            )[1::2]
            bounds[1::2][np.isinf(family.mean_offset(widest))] = np.inf
        found.append(bounds)
    return found


def _chi_square(fits: Fits, samples: np.ndarray, questions: Sequence[Question]) -> list[np.ndarray]:
    data, found = fits.data, []
    shape = fits.family.known_shape or 1.0
    # Powers of ages would overflow, so they are taken relative to the oldest.
    unit = data.oldest if fits.family.known_shape else np.ones(len(data))
    failures, exposure = data.failures[samples], data.exposure(shape, unit)[samples]
    for question in questions:
        # With no failures there is only one bound, and it takes all the confidence.
        tail = np.where(failures == 0, 1 - question.confidence, question.tail)
        least, most = rate_bounds(
            failures, exposure, tail, stopped_at_failure=data.stopped_at_failures[samples]
        )
        at = np.array(question.quantity.at)[None, :, None]
        location = np.log(unit[samples, None]) - np.log(np.column_stack([most, least])) / shape
        location, at = np.broadcast_arrays(location[:, None, :], at)
        found.append(question.quantity.working(location.ravel(), np.zeros(location.size), at.ravel()))
    return found
