"""BMOPPE as a SciPy distribution, whose one shape parameter is the rate."""

from typing import Any

import numpy as np
from scipy import special, stats

from wearout.distributions.families.bmoppe import Bmoppe


def law_of(family: Bmoppe) -> Any:
    at_zero = family.log_terms[0] > -np.inf

    # SciPy rebuilds a distribution from its class when it freezes it, so the class holds the family.
    class Law(stats.rv_continuous):
        @np.errstate(all="ignore")
        def _logpdf(self, time: np.ndarray, rate: np.ndarray) -> np.ndarray:
            spread = -np.log(rate)
            inside = family.log_density(np.log(time) - spread, spread) - np.log(time)
            return np.where(time > 0, inside, family.log_weights(spread)[0] - spread if at_zero else -np.inf)

        def _pdf(self, time: np.ndarray, rate: np.ndarray) -> np.ndarray:
            return np.exp(self._logpdf(time, rate))

        def _logsf(self, time: np.ndarray, rate: np.ndarray) -> np.ndarray:
            return family.log_survival(np.log(time) + np.log(rate), -np.log(rate))

        def _sf(self, time: np.ndarray, rate: np.ndarray) -> np.ndarray:
            return np.exp(self._logsf(time, rate))

        def _cdf(self, time: np.ndarray, rate: np.ndarray) -> np.ndarray:
            return -np.expm1(self._logsf(time, rate))

        def _ppf(self, share: np.ndarray, rate: np.ndarray) -> np.ndarray:
            return np.exp(family.offset(special.ndtri(share), -np.log(rate))) / rate

        def _isf(self, share: np.ndarray, rate: np.ndarray) -> np.ndarray:
            return np.exp(family.offset(-special.ndtri(share), -np.log(rate))) / rate

        def _munp(self, order: int, rate: np.ndarray) -> np.ndarray:
            return family.scaled_moment(order, -np.log(rate)) / rate**order

        def _rvs(self, rate: np.ndarray, size: Any = None, random_state: Any = None) -> np.ndarray:
            rate = np.broadcast_to(rate, size)
            below = np.cumsum(np.exp(family.log_weights(-np.log(rate))), axis=0)[:-1]
            shape = 1 + (random_state.uniform(size=size) > below).sum(axis=0)
            return random_state.standard_gamma(shape) / rate

    return Law(a=0, name=family.name, shapes="rate")
