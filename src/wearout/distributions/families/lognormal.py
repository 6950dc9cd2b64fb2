"""Log life is normal, with mean mu and standard deviation sigma."""

from typing import Any

import numpy as np

from wearout.distributions.family import LocationScaleFamily, Parameter
from wearout.distributions.standard import NORMAL


class Lognormal(LocationScaleFamily):
    name = "lognormal"
    title = "lognormal"
    standard = NORMAL
    definitions = (Parameter("mu", location=1, positive=False), Parameter("sigma", spread=1))

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        mu, sigma = parameters
        return stats.lognorm(sigma, scale=np.exp(mu))

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        return np.exp(2 * spread) / 2


FAMILY = Lognormal()
