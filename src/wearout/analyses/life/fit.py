"""Maximum likelihood alone: what `wearout.fit` returns."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from wearout.analyses.life.bounds import interval_rows
from wearout.analyses.life.stored_fits import loglik_rows
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import FAMILY_NAMES, family_named
from wearout.distributions.coefficients import check_coefficients_suit
from wearout.errors import InputError, did_you_mean
from wearout.estimation.maximum_likelihood import Fits, maximum_likelihood
from wearout.inference.intervals import intervals
from wearout.inference.quantities import Question, parameters
from wearout.results import combine, stack


class Fit:
    """One family fitted to each group."""

    def __init__(self, labels: np.ndarray, fits: Fits) -> None:
        self._labels, self._fits = labels, fits

    def table(self) -> pd.DataFrame:
        """The parameter rows, with 95% Wald bounds, and the `loglik` rows."""
        fits, labels = self._fits, self._labels
        questions = [Question(parameter, 0.95) for parameter in parameters(fits.family)]
        found = zip(questions, intervals(fits, questions, "wald"), strict=True)
        parts = [interval_rows(fits, labels, question.quantity, bounds, "wald") for question, bounds in found]
        return combine([{"results": stack([*parts, loglik_rows(fits, labels)])}])["results"]

    def distribution(self, group: object = "") -> Any:
        """A group's fit as a frozen SciPy distribution."""
        matches = np.flatnonzero(self._labels == str(group))
        if not len(matches):
            raise InputError(f'There is no group "{group}". {did_you_mean(group, self._labels[:1000])}')
        fits = self._fits.take(matches)
        if not fits.exists[0]:
            raise InputError(fits.reasons[0])
        values = {
            parameter.name: parameter.natural(parameter.working(fits.location, fits.spread, np.empty(1)))[0]
            for parameter in parameters(fits.family)
        }
        return fits.family(**values)

    def __repr__(self) -> str:
        exists = self._fits.exists
        return f"<{self._fits.family.title} fit: estimates for {exists.sum():,} of {len(exists):,} groups>"


def fit_records(records: pd.DataFrame, family: str, coefficients: Sequence[float] | None = None) -> Fit:
    if family not in FAMILY_NAMES:
        raise InputError(f'Unknown family "{family}". {did_you_mean(family, FAMILY_NAMES)}')
    check_coefficients_suit([family], given=coefficients is not None, example="[0, 0.1, 1]")
    labels, data = Lifetimes.from_records(records)
    return Fit(labels, maximum_likelihood(family_named(family).with_coefficients(coefficients), data))
