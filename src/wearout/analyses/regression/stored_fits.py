"""Fits as a table, which the later stages turn back into fits."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.regression.groups import Batch, Group, batches_of
from wearout.estimation.regression.fits import Fits
from wearout.estimation.regression.likelihood import Likelihood
from wearout.estimation.regression.model import model_named


def fits_table(fitted: list[tuple[np.ndarray, Fits]]) -> pd.DataFrame:
    """A row for each parameter of each group's fit."""
    groups = [labels.repeat(fits.parameters.shape[1]) for labels, fits in fitted]
    models = [fits.model.family.name for _, fits in fitted for _ in range(fits.parameters.size)]
    return pd.DataFrame(
        {
            "group": pd.array(np.concatenate([np.empty(0, object), *groups]), dtype="str"),
            "model": pd.array(models, dtype="str"),
            "value": np.concatenate([[], *(fits.parameters.ravel() for _, fits in fitted)]),
            "penalty": np.concatenate([[], *(fits.penalty.ravel() for _, fits in fitted)]),
        }
    )


def stored_fits(table: pd.DataFrame, batch: Batch, family: str, link: str) -> Fits:
    """Those of the batch that exist. Their `samples` are places in the batch."""
    own = table[table["model"] == family]
    places = own.groupby("group").indices
    rows = np.array([places[label] for label in batch.labels])
    parameters, penalty = (own[name].to_numpy()[rows] for name in ("value", "penalty"))
    samples = np.flatnonzero(~np.isnan(parameters[:, -1]))
    likelihood = Likelihood(model_named(family, link), batch.cases)
    return Fits.at(likelihood, samples, penalty[samples], parameters[samples])


def fitted_batches(groups: list[Group], table: pd.DataFrame, options: Any) -> Iterator[tuple[Batch, Fits]]:
    """The batches in which the chosen family has any fit."""
    for batch in batches_of(groups):
        if len((fits := stored_fits(table, batch, options.family, options.link)).samples):
            yield batch, fits
