"""Fits as the table that the estimate stage hands to the later ones."""

import json

import numpy as np
import pandas as pd

from wearout.data.lifetimes import Lifetimes
from wearout.distributions import family_named
from wearout.distributions.known_shape import KnownShapeWeibull
from wearout.estimation.compounds.fits import CompoundFits
from wearout.estimation.likelihood import Likelihood
from wearout.estimation.maximum_likelihood import Fits
from wearout.results import rows

COVARIANCE = ["location_variance", "covariance", "spread_variance"]


def fits_table(labels: np.ndarray, fits: Fits) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "group": labels,
            "model": fits.family.name,
            "coefficients": json.dumps(fits.family.coefficients),
            "known_shape": fits.family.known_shape or 0.0,
            "location": fits.location,
            "spread": fits.spread,
            **dict(zip(COVARIANCE, fits.covariance[:, [0, 0, 1], [0, 1, 1]].T, strict=True)),
            "loglik": fits.loglik,
            "obstacle": fits.obstacle,
        }
    )


def loglik_rows(fits: Fits | CompoundFits, labels: np.ndarray) -> pd.DataFrame:
    return rows(
        group=labels,
        model=fits.family.name,
        estimator="mle",
        quantity="loglik",
        estimate=fits.loglik,
        note=fits.reasons,
    )


def stored_models(table: pd.DataFrame) -> list[str]:
    """In the order of `families`: the first gives the answer."""
    return list(table["model"].unique())


def stored_rows(table: pd.DataFrame, model: str, labels: np.ndarray) -> pd.DataFrame:
    return table[table["model"] == model].set_index("group").loc[labels]


def stored_fits(table: pd.DataFrame, model: str, labels: np.ndarray, data: Lifetimes) -> Fits:
    stored = stored_rows(table, model, labels)
    family = family_named(model).with_coefficients(json.loads(stored["coefficients"].iloc[0]))
    if shape := float(stored["known_shape"].iloc[0]):
        family = KnownShapeWeibull(shape)
    return Fits(
        Likelihood(family, data),
        stored["location"].to_numpy(),
        stored["spread"].to_numpy(),
        stored[COVARIANCE].to_numpy()[:, [[0, 1], [1, 2]]],
        stored["loglik"].to_numpy(),
        stored["obstacle"].to_numpy(),
    )
