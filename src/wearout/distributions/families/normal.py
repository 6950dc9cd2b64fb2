"""Life itself is normal, with mean mu and standard deviation sigma."""

from typing import Any

import numpy as np

from wearout.distributions.family import LocationScaleFamily, Parameter
from wearout.distributions.standard import NORMAL


class Normal(LocationScaleFamily):
    name = "normal"
    title = "normal"
    standard = NORMAL
    definitions = (Parameter("mu", location=1, positive=False), Parameter("sigma", spread=1))
    log_time = False

    def freeze(self, stats: Any, *parameters: np.ndarray) -> Any:
        return stats.norm(*parameters)

    def mean_offset(self, spread: np.ndarray) -> np.ndarray:
        return np.zeros_like(spread)


FAMILY = Normal()
