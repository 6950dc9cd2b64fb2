"""Maximum likelihood alone: what `wearout.fit` returns."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from wearout.analyses.life.bounds import INFINITE, NO_LOWER_BOUND, NO_UPPER_BOUND
from wearout.analyses.life.compound_fit import CompoundFit
from wearout.data.lifetimes import Lifetimes
from wearout.distributions import COMPOUND_NAMES, LIFE_FAMILY_NAMES, family_named
from wearout.distributions.coefficients import check_coefficients_suit
from wearout.errors import InputError, did_you_mean
from wearout.estimation.existence import Obstacle
from wearout.estimation.maximum_likelihood import Fits, ignores_order, maximum_likelihood
from wearout.inference.quantities import Quantity, parameters
from wearout.results import Coded, rows

_NORMAL_SCORE = ndtri(0.975)
_NOTES = [*(obstacle.reason for obstacle in Obstacle), INFINITE, NO_LOWER_BOUND, NO_UPPER_BOUND]


class Fit:
    """One family fitted to each group."""

    def __init__(self, groups: pd.Categorical, fits: Fits) -> None:
        self._groups, self._fits = groups, fits

    @np.errstate(all="ignore")
    def table(self) -> pd.DataFrame:
        """The parameter rows, with 95% Wald bounds, and the `loglik` rows."""
        fits, order = self._fits, np.argsort(self._groups.codes)
        named = parameters(fits.family)
        numbers = np.full((4, len(order), len(named) + 1), np.nan)
        for column, parameter in enumerate(named):
            numbers[:, :, column] = _wald(parameter, fits)
        numbers[0, :, -1] = fits.loglik
        estimate, se, lower, upper = numbers.take(order, axis=1).reshape(4, -1)
        sample, place = order.repeat(len(named) + 1), np.tile(np.arange(len(named) + 1), len(order))
        obstacle = fits.obstacle[sample]
        remark = np.select([np.isnan(estimate), lower == 0, upper == np.inf], len(Obstacle) + np.arange(3))
        return rows(
            group=self._groups[sample],
            model=fits.family.name,
            estimator="mle",
            quantity=Coded([*(parameter.name for parameter in named), "loglik"], place),
            estimate=estimate,
            se=se,
            lower=lower,
            upper=upper,
            method=Coded(["wald"] * len(named) + [""], place),
            note=Coded(_NOTES, np.where(obstacle == Obstacle.NONE, remark, obstacle)),
        )

    def distribution(self, group: object = "") -> Any:
        """A group's fit as a frozen SciPy distribution."""
        matches = np.flatnonzero(self._groups == str(group))
        if not len(matches):
            known = self._groups.categories[:1000]
            raise InputError(f'There is no group "{group}". {did_you_mean(group, known)}')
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


def fit_records(
    records: pd.DataFrame, family: str, coefficients: Sequence[float] | None = None
) -> Fit | CompoundFit:
    if family not in LIFE_FAMILY_NAMES:
        raise InputError(f'Unknown family "{family}". {did_you_mean(family, LIFE_FAMILY_NAMES)}')
    check_coefficients_suit([family], given=coefficients is not None, example="[0, 0.1, 1]")
    if family in COMPOUND_NAMES:
        return CompoundFit(records, family)
    chosen = family_named(family).with_coefficients(coefficients)
    groups, data = Lifetimes.as_recorded(records)
    if not ignores_order(chosen, data):
        data = data.in_order()
    return Fit(groups, maximum_likelihood(chosen, data))


def _wald(parameter: Quantity, fits: Fits) -> np.ndarray:
    """Rows of estimates, standard errors, lower and upper bounds. An infinite estimate is none."""
    at = np.full(len(fits.location), np.nan)
    working = parameter.working(fits.location, fits.spread, at)
    se = parameter.working_se(fits.location, fits.spread, fits.covariance, at)
    ends = parameter.natural(working - _NORMAL_SCORE * se), parameter.natural(working + _NORMAL_SCORE * se)
    estimate = parameter.natural(working)
    numbers = np.array(
        [estimate, parameter.natural_slope(working) * se, np.minimum(*ends), np.maximum(*ends)]
    )
    return np.where(np.isfinite(estimate), numbers, np.nan)
