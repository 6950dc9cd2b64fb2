"""The rows that BMOPPE adds: its coefficients and moments, and the unbiased estimates."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from wearout.distributions.families.bmoppe import Bmoppe
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.unbiased import GivenTotal, as_bmoppe, reliability_variance, why_not_unbiased
from wearout.results import rows

FIXED = "fixed, not fitted; it holds for this unit only"
BELOW_ZERO = "no standard error: the unbiased estimate of the variance is below zero"
_PAST_TOTAL = "exactly zero, as the age is past the total of all the lives"


def bmoppe_rows(
    fits: Fits, labels: np.ndarray, times: tuple[float, ...], estimators: tuple[str, ...]
) -> Iterator[pd.DataFrame]:
    if (family := as_bmoppe(fits.family)) is None:
        return
    if family is fits.family:
        yield coefficient_rows(family, labels, "coefficient")
    if family is fits.family or "umvue" in estimators:
        yield from _fitted_rows(family, fits, labels, times)
    if "umvue" in estimators:
        reasons = why_not_unbiased(family, fits.data)
        refused = partial(rows, group=labels[reasons != ""], model=family.name, estimator="umvue")
        for quantity, at in (("loglik", np.nan), *(("reliability", time) for time in times)):
            yield refused(quantity=quantity, at=at, note=reasons[reasons != ""])
        for units in np.unique(fits.data.units[reasons == ""]):
            alike = np.flatnonzero((reasons == "") & (fits.data.units == units))
            yield from _unbiased_rows(family, fits.take(alike), labels[alike], times)


def coefficient_rows(family: Bmoppe, labels: np.ndarray, quantity: str) -> pd.DataFrame:
    count = len(family.coefficients)
    return rows(
        group=labels.repeat(count),
        model=family.name,
        quantity=quantity,
        at=np.tile(np.arange(count), len(labels)),
        estimate=np.tile(family.coefficients, len(labels)),
        note=FIXED,
    )


@np.errstate(all="ignore")
def _fitted_rows(
    family: Bmoppe, fits: Fits, labels: np.ndarray, times: tuple[float, ...]
) -> list[pd.DataFrame]:
    fitted = partial(rows, group=labels, model=family.name, estimator="mle", note=fits.reasons)
    mean, second, third, fourth = (family.scaled_moment(order, fits.spread) for order in (1, 2, 3, 4))
    variance = second - mean**2
    moments = {
        "variance": variance * np.exp(2 * fits.location),
        "skewness": (third - 3 * mean * variance - mean**3) / variance**1.5,
        "kurtosis": (fourth - 4 * mean * third + 6 * mean**2 * variance + 3 * mean**4) / variance**2,
        # What one uncensored life tells of the rate.
        "fisher_information": variance * np.exp(2 * fits.location),
    }
    tables = [fitted(quantity=quantity, estimate=values) for quantity, values in moments.items()]
    for time in times:
        offset = np.log(time) - fits.location
        density = np.exp(family.log_density(offset, fits.spread)) / time
        failed = -np.expm1(family.log_survival(offset, fits.spread))
        tables.append(fitted(quantity="density", at=time, estimate=density))
        tables.append(fitted(quantity="failure_probability", at=time, estimate=failed))
    return tables


def _unbiased_rows(
    family: Bmoppe, fits: Fits, labels: np.ndarray, times: tuple[float, ...]
) -> Iterator[pd.DataFrame]:
    """For complete samples of one size."""
    unbiased = partial(rows, group=labels, model=family.name, estimator="umvue")
    data, units = fits.data, int(fits.data.units[0])
    samples = GivenTotal(family, units, data.total(data.lower))
    each_life = GivenTotal(family, units, data.each_case(samples.total)).log_density(data.lower)
    yield unbiased(quantity="loglik", estimate=data.total(each_life), note="no basis for an AIC")
    for time in times:
        age = np.array([time])
        variance, is_past = samples.variance_estimate(age), time >= samples.total
        se = np.sqrt(np.where((variance < 0) | is_past, np.nan, variance))
        note = np.select([is_past, variance < 0], [_PAST_TOTAL, BELOW_ZERO], "")
        at_fit = [reliability_variance(family, units, rate, time) for rate in np.exp(-fits.location)]
        yield unbiased(quantity="reliability", at=time, estimate=samples.reliability(age), se=se, note=note)
        yield unbiased(quantity="failure_probability", at=time, estimate=samples.distribution(age), se=se)
        yield unbiased(quantity="density", at=time, estimate=np.exp(samples.log_density(age)))
        yield unbiased(quantity="reliability_variance", at=time, estimate=variance, method="unbiased")
        yield unbiased(quantity="reliability_variance", at=time, estimate=at_fit, method="at_fitted_rate")
