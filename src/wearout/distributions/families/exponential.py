"""Reliability exp(-rate * t)."""

from typing import Any

import numpy as np

from wearout.distributions.family import LocationScaleFamily, Parameter
from wearout.distributions.standard import SMALLEST_EXTREME


class Exponential(LocationScaleFamily):
    name = "exponential"
    title = "exponential"
    standard = SMALLEST_EXTREME
    definitions = (Parameter("rate", location=-1),)

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        (rate,) = parameters
        return stats.expon(scale=1 / rate)

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        return np.zeros_like(spread)


FAMILY = Exponential()
