"""The pivot of a family with only a scale.

In a progressive Type II sample with m failures, the units' cumulative hazards add up to a gamma variable
of shape m.
"""

import numpy as np

from wearout.estimation.maximum_likelihood import Fits
from wearout.numerics.roots import increasing_root


def pivotal_target(failures: np.ndarray) -> np.ndarray:
    """The total at which Ma and Gui's estimate is taken."""
    return failures + 1.0


def pivot_root(fits: Fits, target: np.ndarray) -> np.ndarray:
    """The location at which each sample's total cumulative hazard is `target`."""

    def shortfall(location: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        data = fits.data.take(which)
        score = np.log(data.lower) - data.each_case(location)
        log_survival, slope, _ = fits.family.standard.survival_curve(score)
        total = data.total(-log_survival)
        return np.log(target[which] / total), data.total(-slope) / total

    return increasing_root(shortfall, fits.location, scale=1.0, tolerance=1e-10)
