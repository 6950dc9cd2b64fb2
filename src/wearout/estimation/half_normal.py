"""Estimates of the half-normal's sigma from progressive Type II samples (Sert et al. 2024).

The paper's θ is sigma √2, and its (2.2), (2.10) and (2.11) have exp(+z²) where exp(−z²) belongs.
Here z is an age over sigma.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from wearout.data.schemes import Schemes
from wearout.distributions.families.half_normal import FAMILY as HALF_NORMAL
from wearout.estimation.pivotal import pivotal_target

# An explicit estimate, from the z at which each stage's term is replaced by its tangent.
Explicit = Callable[[Schemes, np.ndarray], np.ndarray]

MOST_REVISIONS = 100
SETTLED = 1e-12


def cumulative_hazard(z: np.ndarray) -> np.ndarray:
    return -HALF_NORMAL.standard.log_survival(np.log(z))


def hazard(z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The hazard and its slope. The scaled error function does not underflow in the tail."""
    rate = np.sqrt(2 / np.pi) / special.erfcx(z / np.sqrt(2))
    return rate, rate * (rate - z)


def expected_z(schemes: Schemes) -> np.ndarray:
    """The z at which each stage has its expected reliability."""
    return np.exp(HALF_NORMAL.standard.score(-schemes.running_total(np.log1p(1 / schemes.at_risk))))


def approximate_mle(schemes: Schemes, near: np.ndarray) -> np.ndarray:
    """With the hazard linear in z, the likelihood equation m = Σz² + Σ r z hazard(z) is a quadratic."""
    rate, slope = hazard(near)
    oldest, failures = schemes.age[schemes.offsets[1:] - 1], schemes.failures
    age = schemes.age / schemes.each_stage(oldest)
    linear = schemes.total(schemes.removed * age * (rate - near * slope))
    square = schemes.total(age**2 * (1 + schemes.removed * slope))
    return oldest * (linear + np.sqrt(linear**2 + 4 * failures * square)) / (2 * failures)


def linearised_root(schemes: Schemes, near: np.ndarray, target: np.ndarray) -> np.ndarray:
    """The sigma at which the total cumulative hazard, taken as linear in z, is `target`."""
    rate, leaving = hazard(near)[0], schemes.removed + 1
    # Never above 0, since the cumulative hazard is convex. So every target has a root.
    intercept = schemes.total(leaving * (cumulative_hazard(near) - near * rate))
    return schemes.total(leaving * schemes.age * rate) / (target - intercept)


def approximate_pivotal(schemes: Schemes, near: np.ndarray) -> np.ndarray:
    return linearised_root(schemes, near, pivotal_target(schemes.failures))


def revised(explicit: Explicit, schemes: Schemes) -> np.ndarray:
    """The estimate once the tangents are taken at its own z. NaN if it does not settle."""
    sigma = explicit(schemes, expected_z(schemes))
    moving = np.ones(len(sigma), dtype=bool)
    for _ in range(MOST_REVISIONS):
        revision = np.where(moving, explicit(schemes, schemes.age / schemes.each_stage(sigma)), sigma)
        sigma, moving = revision, np.abs(revision / sigma - 1) > SETTLED
        if not moving.any():
            break
    return np.where(moving, np.nan, sigma)
