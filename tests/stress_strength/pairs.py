"""Invented stresses and strengths, as records and as fits."""

import numpy as np
import pandas as pd
from scipy import special

import wearout
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.estimation.maximum_likelihood import maximum_likelihood
from wearout.inference.interference.margins import Margins


def normal_sample(mean, deviation, size):
    """Evenly spaced quantiles: a sample with no chance in it."""
    return mean + deviation * special.ndtri((np.arange(size) + 0.5) / size)


def records(stress, strength, **columns):
    labels = ["stress"] * len(stress) + ["strength"] * len(strength)
    return pd.DataFrame({"group": labels, "time": np.concatenate([stress, strength]), **columns})


def analyse(data, **options):
    return wearout.analyse(data, "stress_strength", **{"goodness_tests": False} | options)


def margins(family, stress, strength):
    """From complete samples, one in each row."""
    fits = []
    for values in map(np.atleast_2d, (stress, strength)):
        flat, offsets = np.sort(values).ravel(), values.shape[1] * np.arange(len(values) + 1)
        data = Lifetimes(flat, flat, np.zeros(flat.size), np.ones(flat.size), offsets)
        fits.append(maximum_likelihood(family_named(family), data))
    return Margins(*fits)
