"""Cox-Snell residuals: the hazard that each case used up. They are unit exponential if the fit is right."""

import numpy as np

from wearout.data.lifetimes import Lifetimes
from wearout.estimation.maximum_likelihood import Fits
from wearout.numerics import segments


def residual_lifetimes(fits: Fits) -> Lifetimes:
    """The same cases, censored the same way, on the scale of hazard since entry."""
    data, sample = fits.data, segments.owners(fits.data.offsets)
    at_entry = fits.log_survival_from_new(sample, data.entry)
    lower = at_entry - fits.log_survival_from_new(sample, data.lower)
    upper = np.where(data.suspended, np.inf, at_entry - fits.log_survival(sample, data.last_seen))
    return Lifetimes(lower, upper, np.zeros_like(lower), data.count, data.offsets)


@np.errstate(all="ignore")
def cox_snell(fits: Fits) -> np.ndarray:
    """One for each case: a lower limit for a suspension, and the expected value for an inspection."""
    residuals = residual_lifetimes(fits)
    width = residuals.upper - residuals.lower
    return residuals.lower + np.where(residuals.inspected, 1 - width / np.expm1(width), 0)
