"""Bounds for a family whose spread is its location. All quantities follow it, so one search serves."""

from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np
from scipy.special import ndtri

from wearout.distributions.bmoppe_total import Total
from wearout.distributions.families.bmoppe import Bmoppe
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.tied_spread import scan, tied_jet
from wearout.inference.profile import Correction, adjustment_limits
from wearout.inference.quantities import LOG_REACH, Question
from wearout.numerics.roots import increasing_root


def exact_bounds(fits: Fits, samples: np.ndarray, questions: Sequence[Question]) -> list[np.ndarray]:
    """From the law of the total, for samples in which every life was seen whole."""
    return _carried(partial(_exact_locations, fits, samples), questions)


def root_bounds(
    fits: Fits, samples: np.ndarray, questions: Sequence[Question], *, correction: Correction
) -> list[np.ndarray]:
    """From the likelihood root, corrected as in `profile`."""
    return _carried(partial(_root_locations, fits, samples, correction), questions)


def _carried(locations_at: Callable[[float], np.ndarray], questions: Sequence[Question]) -> list[np.ndarray]:
    """From each sample's lower and upper location to working-scale bounds in the order of `Problems`."""
    locations_at, found = cache(locations_at), []
    for question in questions:
        at = np.array(question.quantity.at)[:, None]
        location, at = map(np.ravel, np.broadcast_arrays(locations_at(question.tail).reshape(-1, 1, 2), at))
        found.append(
            np.where(np.isinf(location), location, question.quantity.working(location, location, at))
        )
    return found


def _exact_locations(fits: Fits, samples: np.ndarray, tail: float) -> np.ndarray:
    family, sample = fits.family, samples.repeat(2)
    assert isinstance(family, Bmoppe)
    totals, units = fits.data.total(fits.data.lower)[sample], fits.data.units[sample]
    target, se = np.tile([1, -1], len(samples)) * ndtri(tail), np.sqrt(fits.covariance[sample, 0, 0])

    def excess(location: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, None]:
        smaller = np.empty(len(which))
        for size in np.unique(units[which]):
            alike = units[which] == size
            smaller[alike] = Total(family, int(size)).distribution(
                totals[which[alike]], np.exp(-location[alike])
            )
        return -ndtri(np.clip(smaller, 1e-14, 1 - 1e-14)) - target[which], None

    return increasing_root(excess, fits.location[sample] + target * se, scale=se, tolerance=1e-8)


def _root_locations(fits: Fits, samples: np.ndarray, correction: Correction, tail: float) -> np.ndarray:
    sample, side = samples.repeat(2), np.tile([-1.0, 1.0], len(samples))
    estimate, se = fits.location[sample], np.sqrt(fits.covariance[sample, 0, 0])
    peak = (fits.loglik - fits.likelihood.time_scale_term)[sample]
    # The correction is 0 / 0 at the estimate itself.
    target = max(-ndtri(tail), 0.02)
    least, most = adjustment_limits(correction, fits.data.failures[sample], target)

    def excess(distance: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, None]:
        loglik = tied_jet(fits.likelihood, sample[which], estimate[which] + side[which] * distance)
        root = np.sqrt(2 * np.maximum(peak[which] - loglik[0], 0))
        adjustment = np.log(root / np.abs(loglik[1] * se[which])) / root
        return root - np.maximum(np.fmin(adjustment, most[which]), least[which]) - target, None

    # The search starts beyond any second peak that is high enough to count.
    locations, values = (table.repeat(2, axis=0) for table in scan(fits.likelihood, samples))
    plausible = 2 * (peak[:, None] - values) < (target + least[:, None]) ** 2
    nearest = np.maximum((plausible * side[:, None] * (locations - estimate[:, None])).max(axis=1), 1e-6 * se)
    distance = increasing_root(
        excess, target * se, scale=se, tolerance=1e-7, lowest=nearest, highest=LOG_REACH
    )
    return estimate + side * np.maximum(distance, nearest)
