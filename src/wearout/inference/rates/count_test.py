"""The exact test of a failure rate from a Poisson count, for exposure that was fixed beforehand.

Each tail gets half the size, so the test rejects just the rates outside Garwood's (1936) bounds.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from wearout.distributions.gamma_tails import log_tails

# Cornish and Fisher's approximation to a Poisson quantile is never this many counts out.
_SEARCHED = np.arange(-5.0, 6.0)


@dataclass(frozen=True)
class CountTest:
    """The test that accepts from `fewest` to `most` failures, where the null rate gives `expected`."""

    expected: np.ndarray
    fewest: np.ndarray
    most: np.ndarray

    @classmethod
    def exact(cls, expected: np.ndarray, size: float) -> Self:
        mean, score, limit = expected[:, None], -special.ndtri(size / 2), np.log(size / 2)
        low, high = (np.round(mean + z * np.sqrt(mean) + (z**2 - 1) / 6) + _SEARCHED for z in (-score, score))
        fewest = np.where(_log_at_most(low, mean) > limit, low, np.inf).min(axis=1)
        most = np.where(_log_at_least(high, mean) > limit, high, -np.inf).max(axis=1)
        return cls(expected, fewest, most)

    def power(self, multiple: np.ndarray | float) -> np.ndarray:
        """The chance of rejecting when the true rate is this multiple of the null. At 1, the true size."""
        mean = self.expected * multiple
        return np.exp(_log_at_most(self.fewest - 1, mean)) + np.exp(_log_at_least(self.most + 1, mean))


def log_p_value(failures: np.ndarray, expected: np.ndarray) -> np.ndarray:
    """Twice the smaller tail."""
    smaller = np.minimum(_log_at_most(failures, expected), _log_at_least(failures, expected))
    return np.minimum(np.log(2) + smaller, 0)


def _log_at_least(count: np.ndarray, mean: np.ndarray) -> np.ndarray:
    return np.where(count > 0, _arrival_tails(count, mean)[0], 0.0)


def _log_at_most(count: np.ndarray, mean: np.ndarray) -> np.ndarray:
    return np.where(count >= 0, _arrival_tails(count + 1, mean)[1], -np.inf)


def _arrival_tails(number: np.ndarray, mean: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The failure with this number comes after a gamma time: before the end, or not."""
    shape = np.maximum(number, 1)
    return log_tails(shape, np.log(mean / shape))
