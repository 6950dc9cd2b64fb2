"""Bounds for a family with only a scale, from the gamma pivot of a progressive Type II sample."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import special

from wearout.data.schemes import Schemes, why_not_progressive
from wearout.estimation.half_normal import expected_z, linearised_root
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.pivotal import pivot_root
from wearout.inference.intervals import Intervals, by_routes
from wearout.inference.quantities import Question


def pivot_intervals(fits: Fits, questions: Sequence[Question], *, linearised: bool) -> list[Intervals]:
    """Exact, or with `linearised` the half-normal's explicit approximation."""
    reasons = why_not_progressive(fits.data)
    route = ("", fits.exists & (reasons == ""), partial(_bounds, linearised=linearised))
    notes = np.where(fits.exists & (reasons != ""), "the method does not apply, as " + reasons, "")
    return [replace(found, route=notes) for found in by_routes(fits, questions, [route])]


def _bounds(
    fits: Fits, samples: np.ndarray, questions: Sequence[Question], *, linearised: bool
) -> list[np.ndarray]:
    fits = fits.take(samples)
    limits = {
        tail: _location_limits(fits, tail, linearised=linearised)
        for tail in {question.tail for question in questions}
    }
    found = []
    for question in questions:
        at = np.array(question.quantity.at)[:, None]
        location, at = np.broadcast_arrays(limits[question.tail][:, None, :], at)
        found.append(question.quantity.working(location.ravel(), np.zeros(location.size), at.ravel()))
    return found


def _location_limits(fits: Fits, tail: float, *, linearised: bool) -> np.ndarray:
    totals = special.gammainccinv(fits.data.failures, tail), special.gammaincinv(fits.data.failures, tail)
    if not linearised:
        return np.column_stack([pivot_root(fits, total) for total in totals])
    schemes = Schemes.of(fits.data)
    near = expected_z(schemes)
    return np.log(np.column_stack([linearised_root(schemes, near, total) for total in totals]))
