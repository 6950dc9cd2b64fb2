"""The likelihood of merged records, and the gamma shape that their scatter shows."""

import numpy as np
from scipy import special

from wearout.data.totals import Totals
from wearout.distributions.gamma_tails import log_density
from wearout.numerics.excess import excess
from wearout.numerics.roots import increasing_root

# Scatter below this, for each failure, is the rounding of records that all have one MTBF.
_NO_SCATTER = 1e-24


@np.errstate(divide="ignore", invalid="ignore")
def deviances(failures: np.ndarray, expected: np.ndarray) -> np.ndarray:
    """Each record's part in twice the log likelihood ratio, at shape 1. Both stopping rules give the same."""
    return 2 * np.where(failures > 0, failures * excess(np.log(expected / failures)), expected)


def scatter(totals: Totals) -> np.ndarray:
    """Each pool's deviance: about chi-square over the shape, with one degree fewer than it has records."""
    deviance = totals.total(deviances(totals.failures, totals.expected))
    return np.where(deviance > _NO_SCATTER * totals.total_failures, deviance, 0.0)


@np.errstate(divide="ignore", invalid="ignore")
def gamma_shape(totals: Totals) -> np.ndarray:
    """Maximum likelihood, for records that each end at a failure. NaN where they do not scatter."""
    deviance = scatter(totals)

    def score(log_shape: np.ndarray, pools: np.ndarray) -> tuple[np.ndarray, None]:
        part = totals.take(pools)
        gaps = _log_minus_digamma(part.each_record(np.exp(log_shape)) * part.failures)
        return np.log(deviance[pools] / (2 * part.total(part.failures * gaps))), None

    return np.exp(increasing_root(score, np.log(totals.records / deviance), scale=1.0, tolerance=1e-12))


def poisson_loglik(totals: Totals) -> np.ndarray:
    """Of the counts, in exposures that were fixed."""
    failures, expected = totals.failures, totals.expected
    return totals.total(special.xlogy(failures, expected) - expected - special.gammaln(failures + 1))


def gamma_loglik(totals: Totals, shape: np.ndarray) -> np.ndarray:
    """Of the exposures, up to numbers of failures that were fixed."""
    offset = np.log(totals.expected / totals.failures)
    return totals.total(
        log_density(totals.each_record(shape) * totals.failures, offset) - np.log(totals.exposure)
    )


def _log_minus_digamma(x: np.ndarray) -> np.ndarray:
    # The two cancel at large x, where the series is as good as exact.
    series = (1 + (1 - (1 - 10 / (21 * x**2)) / (10 * x**2)) / (6 * x)) / (2 * x)
    return np.where(x > 100, series, np.log(x) - special.digamma(x))
