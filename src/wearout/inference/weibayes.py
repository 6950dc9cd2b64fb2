"""What a known Weibull shape lets few failures, or none, show, and what more would show.

Ages to the power of the shape are exponential, so a unit of age t counts for (t / age) ** shape units of
any other age. Their sum is the exposure.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearout.data.lifetimes import Lifetimes
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.inference.intervals import intervals
from wearout.inference.quantities import Question, Reliability
from wearout.numerics import segments
from wearout.numerics.roots import increasing_root


@dataclass(frozen=True)
class Claim:
    """That at least the share `reliability` survives to `age`, with one-sided `confidence`."""

    age: float
    reliability: float
    confidence: float


@np.errstate(all="ignore")
def survivors_needed(fits: Fits, claim: Claim) -> np.ndarray:
    """How many more units must reach the claim's age, with no failure, for the bound to show it."""
    data = fits.data
    assert fits.family.known_shape
    in_all = special.gammainccinv(data.failures + 1, 1 - claim.confidence) / -np.log(claim.reliability)
    needed = in_all - data.exposure(fits.family.known_shape, claim.age)
    if (inspected := np.flatnonzero(data.has_inspections)).size:
        needed[inspected] = _needed_after_inspections(fits.take(inspected), claim, in_all[inspected])
    return needed


def _needed_after_inspections(fits: Fits, claim: Claim, guess: np.ndarray) -> np.ndarray:
    """Their bounds have no closed form, so survivors are added until the bound reaches the claim."""
    question = Question(Reliability(fits.family, "reliability", (claim.age,)), claim.confidence, sides=1)

    def clearance(log_units: np.ndarray, samples: np.ndarray) -> tuple[np.ndarray, None]:
        data, count = fits.data.take(samples), len(samples)
        added = (np.full(count, claim.age), np.full(count, np.inf), np.zeros(count), np.exp(log_units))
        columns = map(np.append, (data.lower, data.upper, data.entry, data.count), added)
        owner = np.append(segments.owners(data.offsets), np.arange(count))
        later = maximum_likelihood(fits.family, Lifetimes.from_cases(owner, count, *columns).in_order())
        (found,) = intervals(later, [question], "calibrated")
        return np.log(np.log(claim.reliability) / np.log(found.lower[:, 0])), None

    return np.exp(increasing_root(clearance, np.log(guess), scale=1.0, tolerance=1e-5, lowest=-20.0))


@np.errstate(all="ignore")
def further_age(data: Lifetimes, shape: float, age: float, needed: np.ndarray) -> np.ndarray:
    """How much longer every suspended unit must run to count for `needed` more units of this age."""

    def excess(log_further: np.ndarray, samples: np.ndarray) -> tuple[np.ndarray, None]:
        some = data.take(samples)
        now = some.lower / age
        gain = now**shape * np.expm1(shape * np.log1p(some.each_case(np.exp(log_further)) / now))
        return np.log(some.total(np.where(some.suspended, gain, 0)) / needed[samples]), None

    running = data.units - data.failures
    start = np.where((running > 0) & (needed > 0), np.log(needed / running) / shape, np.nan)
    return age * np.exp(increasing_root(excess, start, scale=1 / shape, tolerance=1e-10))
