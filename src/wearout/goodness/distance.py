"""Distances between the Kaplan-Meier estimate and a fit, with p-values from refitted simulations."""

from dataclasses import dataclass

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.nonparametric.kaplan_meier import kaplan_meier
from wearout.estimation.simulation import refits
from wearout.numerics import segments

TESTS = ("anderson_darling", "cramer_von_mises", "kolmogorov_smirnov")
FEWEST_FAILURES = 3


@dataclass(frozen=True)
class DistanceTests:
    """In the order of TESTS."""

    statistics: np.ndarray
    p_values: np.ndarray
    # The simulated samples that had an estimate and enough failures, as the real one did.
    replicates: int


def why_undefined(data: Lifetimes) -> np.ndarray:
    return np.select(
        [data.has_inspections, data.failures < FEWEST_FAILURES],
        [
            "Not tested: the distance is not defined for failures found at inspections.",
            f"Not tested: it takes at least {FEWEST_FAILURES} failures.",
        ],
        "",
    ).astype(object)


def distance_tests(fits: Fits, sample: int, replicates: int, rng: np.random.Generator) -> DistanceTests:
    observed = distances(fits.take([sample]))[:, 0]
    as_far, usable = np.zeros(len(TESTS)), 0
    for refit in refits(fits, sample, replicates, rng):
        like_real = refit.exists & (refit.data.failures >= FEWEST_FAILURES)
        as_far += (distances(refit)[:, like_real] >= observed[:, None]).sum(axis=1)
        usable += like_real.sum()
    return DistanceTests(observed, (as_far + 1) / (usable + 1), usable)


@np.errstate(all="ignore")
def distances(fits: Fits) -> np.ndarray:
    """A row for each of TESTS, over the ages that the data cover (Koziol and Green 1976).

    For complete and Type II samples these are the classical statistics. With late entry, both curves
    start at the earliest entry.
    """
    data = fits.data
    steps, everyone = kaplan_meier(data), np.arange(len(data))
    at_start = fits.log_survival_from_new(everyone, segments.smallest(data.entry, data.offsets))

    # Each sample has one level stretch more than it has steps.
    first, last = steps.offsets[:-1], steps.offsets[1:]
    offsets = steps.offsets + np.arange(len(data) + 1)
    sample = segments.owners(steps.offsets)
    at_steps = fits.log_survival(sample, steps.time) - at_start[sample]
    reliability = np.insert(steps.reliability, first, 1.0)
    at_end = np.where(
        reliability[offsets[1:] - 1] > 0, fits.log_survival(everyone, data.oldest) - at_start, -np.inf
    )
    log_from, log_to = np.insert(at_steps, first, 0.0), np.insert(at_steps, last, at_end)

    level, start, end = 1 - reliability, -np.expm1(log_from), -np.expm1(log_to)
    anderson_darling = (
        np.where(level > 0, level**2 * np.log(end / start), 0)
        + np.where(reliability > 0, reliability**2 * (log_from - log_to), 0)
        - (end - start)
    )
    above, below = end - level, level - start
    cramer_von_mises = (above * above * above + below * below * below) / 3
    return np.stack(
        [
            data.units * segments.total(anderson_darling, offsets),
            data.units * segments.total(cramer_von_mises, offsets),
            segments.largest(np.maximum(above, below), offsets),
        ]
    )
