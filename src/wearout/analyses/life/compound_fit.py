"""What `wearout.fit` returns for a compound family."""

from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.life.compounds import parameter_rows
from wearout.analyses.life.stored_fits import loglik_rows
from wearout.data.lifetimes import Lifetimes
from wearout.distributions.compounds import COMPOUNDS
from wearout.errors import InputError, did_you_mean
from wearout.estimation.compounds.fits import fit_compound
from wearout.inference.compound_bounds import CompoundBounds
from wearout.results import combine, stack


class CompoundFit:
    """One family fitted to each group."""

    def __init__(self, records: pd.DataFrame, family: str) -> None:
        self._labels, data = Lifetimes.from_records(records)
        self._fits = fit_compound(COMPOUNDS[family], data)

    def table(self) -> pd.DataFrame:
        """The parameter rows, with 95% Wald bounds, and the `loglik` rows."""
        parameters = parameter_rows(CompoundBounds(self._fits, "wald", 0.025), self._labels)
        return combine([{"results": stack([*parameters, loglik_rows(self._fits, self._labels)])}])["results"]

    def distribution(self, group: object = "") -> Any:
        """A group's fit as a frozen SciPy distribution."""
        matches = np.flatnonzero(self._labels == str(group))
        if not len(matches):
            raise InputError(f'There is no group "{group}". {did_you_mean(group, self._labels[:1000])}')
        fits = self._fits.take(matches)
        if not fits.exists[0]:
            raise InputError(fits.reasons[0])
        parameters = CompoundBounds(fits, "wald", 0.025).parameters()
        return fits.family(**{name: found.estimate.item() for name, found in parameters.items()})

    def __repr__(self) -> str:
        exists = self._fits.exists
        return f"<{self._fits.family.title} fit: estimates for {exists.sum():,} of {len(exists):,} groups>"
