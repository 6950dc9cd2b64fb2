"""Crow's (1982) exact bounds on the MTBF at the end of a time-truncated test, with lost early times allowed.

Given S, the number of failures N has P(N = j) ∝ ψ^j / (j! (j - r)!) for j ≥ r. Here r - 1 times were lost,
and ψ = TS / MTBF = n k (estimate / MTBF) for n failures of which k have known times.
"""

import numpy as np
from scipy.special import gammaln, ndtri, ndtri_exp

from wearout.numerics import segments
from wearout.numerics.roots import increasing_root


def crow_multipliers(failures: np.ndarray, timed: np.ndarray, tail: float) -> tuple[np.ndarray, np.ndarray]:
    """The factors on the estimate that give each one-sided bound, which misses with chance `tail` at most."""
    (n, k), places = np.unique([failures, timed], axis=1, return_inverse=True)
    spread = np.sqrt(1 / n + 1 / k)

    def multiplier(cut: np.ndarray, target: float) -> np.ndarray:
        """At the ψ for which the normal score of P(N > cut) is `target`."""

        def excess_score(log_psi: np.ndarray, tests: np.ndarray) -> tuple[np.ndarray, None]:
            up_to, beyond = _log_tails(log_psi, cut[tests], (n - k + 1)[tests])
            return np.where(beyond < up_to, ndtri_exp(beyond), -ndtri_exp(up_to)) - target, None

        start = np.where(cut > n - k, np.log(n * k) + target * spread, np.nan)
        return n * k * np.exp(-increasing_root(excess_score, start, scale=spread, tolerance=1e-9))

    lower, upper = multiplier(n, -ndtri(tail)), np.where(k > 1, multiplier(n - 1, ndtri(tail)), np.inf)
    return lower[places.ravel()], upper[places.ravel()]


def crow_p_value(failures: np.ndarray, timed: np.ndarray, estimate_over_null: np.ndarray) -> np.ndarray:
    """Twice the smaller tail."""
    first = failures - timed + 1
    # Beyond this the p-value has long underflowed, and the sums would only grow longer.
    log_psi = np.minimum(np.log(failures * timed * estimate_over_null), 2 * np.log(10 * (failures + 1000)))
    at_most, at_least = _log_tails(log_psi, failures, first)[0], _log_tails(log_psi, failures - 1, first)[1]
    return np.minimum(2 * np.exp(np.minimum(at_most, at_least)), 1)


def _log_tails(log_psi: np.ndarray, cut: np.ndarray, first: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """ln P(N ≤ cut) and ln P(N > cut)."""
    mode = np.maximum(np.floor(first / 2 + np.sqrt(first**2 / 4 + np.exp(log_psi))), first)
    width = np.ceil(9 * np.sqrt(mode - first + 1)) + 12

    def log_total(low: np.ndarray, high: np.ndarray) -> np.ndarray:
        sizes = np.maximum(high - low + 1, 0).astype(int)
        offsets = segments.offsets_from(sizes)
        j, test = segments.ranges(low, sizes), segments.owners(offsets)
        terms = (j - mode[test]) * log_psi[test] - gammaln(j + 1) - gammaln(j - first[test] + 1)
        top = segments.largest(terms, offsets)
        with np.errstate(divide="ignore"):
            return top + np.log(segments.total(np.exp(terms - top[test]), offsets))

    # Each side is summed around its own largest term, so that a far tail keeps its digits.
    up_to = log_total(np.maximum(np.minimum(mode, cut) - width, first), np.minimum(mode + width, cut))
    beyond = log_total(np.maximum(mode - width, cut + 1), np.maximum(mode, cut + 1) + width)
    whole = np.logaddexp(up_to, beyond)
    return up_to - whole, beyond - whole
