"""Fits as a table, which the later stages turn back into fits."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from wearout.analyses.regression.groups import Batch
from wearout.estimation.regression.fits import Fits
from wearout.estimation.regression.likelihood import Likelihood
from wearout.estimation.regression.model import model_named

# With the last three, no later stage has to go through the cases again.
_ARRAYS = ("penalty", "parameters", "loglik", "gradient", "hessian")


def fits_table(fitted: list[tuple[np.ndarray, Fits]]) -> pd.DataFrame:
    """A row for each fit, whose arrays are lists."""
    table: dict[str, Any] = {
        "group": pd.array([label for labels, _ in fitted for label in labels], dtype="str"),
        "model": pd.array([fits.model.family.name for labels, fits in fitted for _ in labels], dtype="str"),
    }
    for name in _ARRAYS:
        lists = [np.ravel(one) for _, fits in fitted for one in getattr(fits, name)]
        table[name] = pa.array(lists, pa.list_(pa.float64())).to_pandas()
    return pd.DataFrame(table)


def stored_fits(table: pd.DataFrame, batch: Batch, family: str, link: str) -> Fits:
    """Those of the batch that exist. Their `samples` are places in the batch."""
    own = table[table["model"] == family].set_index("group").loc[batch.labels]
    penalty, parameters, loglik, gradient, hessian = (np.array(own[name].tolist()) for name in _ARRAYS)
    samples, size = np.arange(len(own)), parameters.shape[1]
    likelihood = Likelihood(model_named(family, link), batch.cases)
    totals = loglik[:, 0], gradient, hessian.reshape(-1, size, size)
    fits = Fits(likelihood, samples, penalty, parameters, *totals, np.zeros_like(parameters))
    return fits.take(samples[fits.exists])


def fitted_batches(batches: list[Batch], table: pd.DataFrame, options: Any) -> Iterator[tuple[Batch, Fits]]:
    """The batches in which the chosen family has any fit."""
    for batch in batches:
        if len((fits := stored_fits(table, batch, options.family, options.link)).samples):
            yield batch, fits
