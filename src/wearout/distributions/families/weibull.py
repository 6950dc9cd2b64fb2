"""Reliability exp(-(t / scale) ** shape)."""

from typing import Any

import numpy as np
from scipy import special

from wearout.distributions.family import LocationScaleFamily, Parameter
from wearout.distributions.standard import SMALLEST_EXTREME


class Weibull(LocationScaleFamily):
    name = "weibull"
    title = "Weibull"
    standard = SMALLEST_EXTREME
    definitions = (Parameter("shape", spread=-1), Parameter("scale", location=1))

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        shape, scale = parameters
        return stats.weibull_min(shape, scale=scale)

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        return special.gammaln(1 + np.exp(spread))


FAMILY = Weibull()
