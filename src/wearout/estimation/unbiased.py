"""BMOPPE's minimum-variance unbiased estimates: the law of one life, or of two, given the total of all.

The paper's multinomial and alternating sums are replaced by sums of positive terms, taken in logarithms.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.bmoppe_total import Total
from wearout.distributions.families.bmoppe import Bmoppe
from wearout.distributions.family import Family
from wearout.numerics.log_sums import log_product, log_sum
from wearout.numerics.quadrature import legendre

# The work grows as the square of units times degree.
MOST_TERMS = 4_000
# Below this share failed, 1 - reliability would lose its digits, and the density is integrated instead.
_FEW_FAILED = 0.01
_EARLY_NODES = 16


def as_bmoppe(family: Family) -> Bmoppe | None:
    if family.name == "exponential":
        return Bmoppe(family.name, family.title, (1.0,))
    return family if isinstance(family, Bmoppe) else None


def why_not_unbiased(family: Bmoppe, data: Lifetimes, *, fewest: int = 2) -> np.ndarray:
    """For each sample, the reason that it has no unbiased estimate, or else nothing."""
    most = MOST_TERMS // max(len(family.coefficients) - 1, 1)
    return np.select(
        [~data.is_complete, data.units < fewest, data.units > most],
        [
            "No estimate: the unbiased estimator needs uncensored data, with every value seen exactly and "
            "no late entry. Maximum likelihood (mle) allows for censoring.",
            f"No estimate: the unbiased estimator needs at least {fewest} values. "
            "Maximum likelihood (mle) needs only one.",
            f"No estimate: the unbiased estimator takes up to {most:,} values. "
            "With so many, use maximum likelihood (mle), whose bias is slight.",
        ],
        "",
    ).astype(object)


@dataclass(frozen=True)
class GivenTotal:
    """Samples of `units` lives each, at least two. Ages are broadcast against `total`."""

    family: Bmoppe
    units: int
    total: np.ndarray

    def log_density(self, age: np.ndarray) -> np.ndarray:
        return self._log_tails(age)[0] + self._log_rest(1, age)

    def reliability(self, age: np.ndarray) -> np.ndarray:
        terms = [tail + self._log_rest(1, age, 1 + power) for power, tail in enumerate(self._log_tails(age))]
        return np.minimum(np.exp(log_sum(np.array(terms))), 1)

    def pair_density(self, both: np.ndarray, share: np.ndarray) -> np.ndarray:
        """Of two lives that add up to `both`, the first having this share. It needs three units."""
        first, second = self._log_tails(both * share)[0], self._log_tails(both * (1 - share))[0]
        return np.exp(first + second + self._log_rest(2, both))

    def pair_reliability(self, both: np.ndarray, share: np.ndarray) -> np.ndarray:
        """The chance that two lives outlast two ages, which are given as for `pair_density`."""
        tails = log_product(self._log_tails(both * share), self._log_tails(both * (1 - share)))
        return np.exp(
            log_sum(np.array([tail + self._log_rest(2, both, 2 + i) for i, tail in enumerate(tails)]))
        )

    def distribution(self, age: np.ndarray) -> np.ndarray:
        failed = np.asarray(1 - self.reliability(age))
        early, sample, age = self._early(failed, age)
        nodes, weights = legendre(_EARLY_NODES)
        failed[early] = age[:, 0] * (np.exp(sample.log_density(age * nodes)) * weights).sum(axis=1)
        return failed

    def variance_estimate(self, age: np.ndarray) -> np.ndarray:
        """Unbiased for the variance of `reliability`, and so of `distribution`. It can fall below zero."""
        failed = self.distribution(age)
        variance = np.asarray(self.reliability(age) ** 2 - self.pair_reliability(2 * age, np.array(0.5)))
        early, sample, age = self._early(failed, age)
        # Two lives that make up the whole total cannot both be short.
        both_failed = sample._both_failed(age) if self.units > 2 else 0
        variance[early] = failed[early] ** 2 - both_failed
        return variance

    def _both_failed(self, age: np.ndarray) -> np.ndarray:
        nodes, weights = legendre(_EARLY_NODES)
        sums = (nodes[:, None] + nodes).ravel()
        density = self.pair_density(age * sums, nodes.repeat(len(nodes)) / sums)
        return age[:, 0] ** 2 * (density * np.outer(weights, weights).ravel()).sum(axis=1)

    def _early(self, failed: np.ndarray, age: np.ndarray) -> tuple[np.ndarray, "GivenTotal", np.ndarray]:
        """Where few have failed, and the totals and ages there as columns."""
        total, age = np.broadcast_arrays(self.total, age)
        early = (failed < _FEW_FAILED) & (2 * age < total)
        return early, GivenTotal(self.family, self.units, total[early][:, None]), age[early][:, None]

    def _log_tails(self, age: np.ndarray) -> np.ndarray:
        """The polynomial p and its derivatives, along a new first axis."""
        terms, powers = self.family.log_terms, self.family.powers(age)
        series = special.xlogy(powers, age) - special.gammaln(powers + 1)
        return np.array([log_sum(terms[powers[i:]] + series[: len(terms) - i]) for i in range(len(terms))])

    def _log_rest(self, taken: int, used: np.ndarray, raised: int = 0) -> np.ndarray:
        """The kernel of what the other lives add up to, over that of the whole."""
        rest = Total(self.family, self.units - taken).log_kernel(np.asarray(self.total - used), raised)
        return rest - Total(self.family, self.units).log_kernel(np.asarray(self.total))


def reliability_variance(family: Bmoppe, units: int, rate: float, age: float) -> float:
    """The variance of the unbiased reliability over all samples, if this is the true rate."""
    # A far age has an estimate above zero only in samples with a rare, large total.
    totals, weights = Total(family, units).nodes(rate, 600, further=2 * age)
    samples, ages = GivenTotal(family, units, totals), np.array([age])
    log_truth = family.log_survival(np.log(ages * rate), -np.log([rate]))
    if log_truth[0] > -1:
        return float(weights @ (samples.distribution(ages) + np.expm1(log_truth)) ** 2)
    return float(weights @ (samples.reliability(ages) - np.exp(log_truth)) ** 2)
