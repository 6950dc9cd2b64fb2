"""The rows that the half-normal adds: its explicit and pivotal estimates, and the test of a known sigma."""

from collections.abc import Iterator, Sequence
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy import special

from wearout.analyses.life.options import HALF_NORMAL_ESTIMATORS
from wearout.analyses.life.point_estimates import point_rows
from wearout.data.schemes import Schemes, why_not_progressive
from wearout.estimation.half_normal import approximate_mle, approximate_pivotal, expected_z, revised
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.pivotal import pivot_root, pivotal_target
from wearout.inference.quantities import Quantity
from wearout.results import rows


def half_normal_rows(
    fits: Fits, labels: np.ndarray, quantities: Sequence[Quantity], options: SimpleNamespace
) -> Iterator[pd.DataFrame]:
    if fits.family.name != "half_normal":
        return
    if set(HALF_NORMAL_ESTIMATORS) & set(options.estimators):
        yield from _estimator_rows(fits, labels, quantities, options.estimators)
    if "wald" in options.intervals:
        yield _linear_wald_rows(fits, labels, options.confidence)
    if options.known_sigma:
        yield _test_rows(fits, labels, options.known_sigma)


def progressive_reasons(fits: Fits) -> np.ndarray:
    """Why each sample has no fit, or none that the methods for progressive tests can use."""
    unsuited = why_not_progressive(fits.data)
    refusal = "No estimate: the method does not apply, as " + unsuited + "."
    return np.where(fits.exists & (unsuited != ""), refusal, fits.reasons)


def _estimator_rows(
    fits: Fits, labels: np.ndarray, quantities: Sequence[Quantity], estimators: Sequence[str]
) -> Iterator[pd.DataFrame]:
    reasons = progressive_reasons(fits)
    samples = np.flatnonzero(reasons == "")
    for name, sigma in _estimates(fits.take(samples), estimators):
        location = np.full(len(labels), np.nan)
        location[samples] = np.log(sigma)
        notes = np.where(np.isnan(location) & (reasons == ""), "No estimate: it did not settle.", reasons)
        yield from point_rows(name, quantities, labels, location, np.zeros(len(labels)), notes)


def _estimates(fits: Fits, estimators: Sequence[str]) -> Iterator[tuple[str, np.ndarray]]:
    schemes = Schemes.of(fits.data)
    if "amle" in estimators:
        yield "amle", approximate_mle(schemes, expected_z(schemes))
        yield "revised_amle", revised(approximate_mle, schemes)
    if "pivotal" in estimators:
        yield "pivotal", np.exp(pivot_root(fits, pivotal_target(schemes.failures)))
    if "approximate_pivotal" in estimators:
        yield "approximate_pivotal", approximate_pivotal(schemes, expected_z(schemes))
        yield "revised_pivotal", revised(approximate_pivotal, schemes)


def _linear_wald_rows(fits: Fits, labels: np.ndarray, confidence: float) -> pd.DataFrame:
    """The textbook interval, symmetric in sigma itself. `wald` is symmetric in its logarithm."""
    sigma = np.exp(fits.location)
    se = sigma * np.sqrt(fits.covariance[:, 0, 0])
    reach = special.ndtri((1 + confidence) / 2) * se
    return rows(
        group=labels,
        model=fits.family.name,
        estimator="mle",
        quantity="sigma",
        estimate=sigma,
        se=se,
        lower=sigma - reach,
        upper=sigma + reach,
        method="linear_wald",
        note=np.where(reach > sigma, "the lower bound is below zero, where sigma cannot be", fits.reasons),
    )


def _test_rows(fits: Fits, labels: np.ndarray, sigma: float) -> pd.DataFrame:
    count, likelihood = len(labels), fits.likelihood
    at_known = likelihood.value(np.arange(count), np.full(count, np.log(sigma)), np.zeros(count))
    statistic = np.maximum(2 * (fits.loglik - likelihood.time_scale_term - at_known), 0)
    return rows(
        group=labels,
        model=fits.family.name,
        estimator="mle",
        quantity="sigma_test",
        at=sigma,
        estimate=statistic,
        p_value=special.chdtrc(1, statistic),
        method="likelihood",
        note=fits.reasons,
    )
