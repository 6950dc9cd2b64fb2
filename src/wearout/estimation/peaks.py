"""Where each sample's likelihood is highest, whichever route found it."""

from typing import NamedTuple, Self

import numpy as np


class Peaks(NamedTuple):
    """The columns of `Fits` that are numbers. All are NaN where the route found no maximum."""

    location: np.ndarray
    spread: np.ndarray
    covariance: np.ndarray
    loglik: np.ndarray

    @classmethod
    def of(
        cls, location: np.ndarray, spread: np.ndarray, covariance: tuple[np.ndarray, ...], loglik: np.ndarray
    ) -> Self:
        """`covariance` is the location's variance, the covariance, and the spread's variance."""
        first, mixed, second = covariance
        columns = np.array([location, spread, loglik, first, mixed, mixed, second])
        columns[:, ~np.isfinite(columns).all(axis=0)] = np.nan
        return cls(columns[0], columns[1], columns[3:].T.reshape(-1, 2, 2).copy(), columns[2])

    @classmethod
    def none(cls, samples: int) -> Self:
        missing = np.full(samples, np.nan)
        return cls.of(missing, missing, (missing, missing, missing), missing)

    def put(self, samples: np.ndarray, found: "Peaks") -> None:
        for column, values in zip(self, found, strict=True):
            column[samples] = values
