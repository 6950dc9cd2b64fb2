"""Which family fits best, and whether the data can tell."""

import numpy as np

from wearout.estimation.compounds.fits import CompoundFits
from wearout.estimation.maximum_likelihood import Fits

# Within the first gap of the best AICc a family is in the running. Past the second it is out.
LEADING_GAP = 4.0
DECISIVE_GAP = 10.0


def aicc(fits: Fits | CompoundFits) -> np.ndarray:
    """With every unit counted in the sample size. It needs more units than parameters plus one."""
    parameters = len(fits.family.parameters)
    spare = fits.data.units - parameters - 1
    return -2 * fits.loglik + 2 * parameters * fits.data.units / np.where(spare > 0, spare, np.nan)


def aic(fits: Fits | CompoundFits) -> np.ndarray:
    return -2 * fits.loglik + 2 * len(fits.family.parameters)


def first_is_beaten(gaps: np.ndarray, aics: np.ndarray) -> np.ndarray:
    """With four units, AICc's penalty alone opens a decisive gap, so the plain AIC must show one too."""
    best = np.argmin(np.nan_to_num(gaps, nan=np.inf), axis=0)
    return (gaps[0] > DECISIVE_GAP) & (aics[0] - aics[best, np.arange(len(best))] > DECISIVE_GAP)


def gaps_to_best(criteria: np.ndarray) -> np.ndarray:
    """From a row of AICc values for each family."""
    return criteria - np.fmin.reduce(criteria, axis=0)
