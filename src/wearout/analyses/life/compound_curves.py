"""A compound family's curves, for the plots of one group."""

import numpy as np
import pandas as pd

from wearout.analyses.life.options import LifeOptions
from wearout.estimation.compounds.fits import CompoundFits
from wearout.inference.compound_bounds import CompoundBounds

# Each age of the band costs a search, so a large sample has fewer.
CASES_FOR_FULL_BAND = 200


def compound_b_life(fits: CompoundFits, percent: float) -> np.ndarray:
    return CompoundBounds(fits, "wald", 0.5).life("b_life", (percent,)).estimate[:, 0]


@np.errstate(all="ignore")
def compound_grid(fits: CompoundFits, options: LifeOptions, time: np.ndarray) -> pd.DataFrame:
    """As `Fitted.grid`."""
    marked = np.array([compound_b_life(fits, percent)[0] for percent in options.asked_b_lives])
    time = np.union1d(time, marked[np.isfinite(marked)])
    ages = time
    if fits.data.sizes[0] > CASES_FOR_FULL_BAND:
        required = options.requirement.age_and_share[:1] if options.requirement else ()
        ages = np.union1d(np.geomspace(time[0], time[-1], 12), required)
    tail = (1 - options.confidence) / (1 if options.requirement else 2)
    found = CompoundBounds(fits, options.intervals[0], tail).life("reliability", tuple(ages))
    scores = (np.log(np.clip(-np.log(bound[0]), 1e-15, 700)) for bound in (found.upper, found.lower))
    lower, upper = (-np.expm1(-np.exp(np.interp(np.log(time), np.log(ages), score))) for score in scores)
    log_survival = fits.log_survival(0, time)
    hazard = np.exp(fits.log_density(0, time) - log_survival)
    return pd.DataFrame(
        {
            "time": time,
            "probability": -np.expm1(log_survival),
            "lower": lower,
            "upper": upper,
            "hazard": hazard,
        }
    )
