"""The smallest extreme value distribution: reliability exp(-exp((t - mu) / sigma))."""

from typing import Any

import numpy as np

from wearout.distributions.family import LocationScaleFamily, Parameter
from wearout.distributions.standard import SMALLEST_EXTREME


class Gumbel(LocationScaleFamily):
    name = "gumbel"
    title = "Gumbel"
    standard = SMALLEST_EXTREME
    definitions = (Parameter("mu", location=1, positive=False), Parameter("sigma", spread=1))
    log_time = False

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        return stats.gumbel_l(*parameters)

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        return -np.euler_gamma * np.exp(spread)


FAMILY = Gumbel()
