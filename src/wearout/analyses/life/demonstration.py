"""Verdicts on pass/fail tests, to which no family can be fitted."""

import numpy as np
import pandas as pd

from wearout.analyses.life.questions import LifeRequirement
from wearout.estimation.compounds.fits import CompoundFits
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.survivors import binomial_bounds
from wearout.results import MET, UNDECIDED, judge

BY_COUNTING = "clopper_pearson"


def settled_by_counting(
    judged: pd.DataFrame, fits: Fits | CompoundFits, requirement: LifeRequirement, confidence: float
) -> pd.DataFrame:
    """The `requirement` rows, one for each sample, with those that lack a fit decided where counts can."""
    age, share = requirement.age_and_share
    samples = np.flatnonzero(~fits.exists & (judged["note"] == UNDECIDED).to_numpy())
    lower, upper = binomial_bounds(fits.data.take(samples), age, 1 - confidence)
    verdicts = judge(lower, upper, share)
    if requirement.b_life:
        # Counts at one age say only on which side of it the B-life lies.
        lower, upper = np.where(verdicts == MET, age, 0.0), np.where(verdicts == MET, np.inf, age)
    decided = verdicts != UNDECIDED
    judged, changed = judged.copy(), judged.index[samples[decided]]
    judged.loc[changed, ["model", "estimator", "method"]] = ["nonparametric", "binomial", BY_COUNTING]
    for column, values in (("lower", lower), ("upper", upper), ("note", verdicts)):
        judged.loc[changed, column] = values[decided]
    return judged
