"""How a linear predictor sets the distribution of life.

The predictor is reckoned against a `reference` time, so that a fit does not depend on the time unit.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import erfcx, expit

from wearout.distributions import family_named
from wearout.distributions.family import Family
from wearout.numerics.jets import jet

# Each link is the mean raised to a power, with 0 for its logarithm.
_POWERS = {"log": 0.0, "sqrt": 0.5, "identity": 1.0}


@dataclass(frozen=True)
class Model:
    """An accelerated life model, whose predictor is the location of log life."""

    family: Family
    power: float = 0.0

    def gain(self, reference: np.ndarray) -> np.ndarray:
        """The predictor in the data's unit is `gain` times this one, plus `shift`."""
        return reference**self.power

    def shift(self, reference: np.ndarray) -> np.ndarray:
        return np.log(reference) * (self.power == 0)

    def location(self, predictor: np.ndarray, spread: np.ndarray, reference: np.ndarray) -> np.ndarray:
        return np.log(reference) + predictor

    def location_jet(self, predictor: np.ndarray, spread: np.ndarray, reference: np.ndarray) -> np.ndarray:
        """`location` and its derivatives in (predictor, spread)."""
        return jet(self.location(predictor, spread, reference), 1, 0, 0, 0, 0)

    def predictor_jet(self, location: np.ndarray, spread: np.ndarray, reference: np.ndarray) -> np.ndarray:
        """Its inverse, with derivatives in (location, spread)."""
        return jet(location - np.log(reference), 1, 0, 0, 0, 0)

    def working_residual(self, time: np.ndarray, predictor: np.ndarray, reference: np.ndarray) -> np.ndarray:
        """How far a life lies from its fit, on the scale of the predictor."""
        return np.log(time / reference) - predictor


class FatigueModel(Model):
    """Birnbaum-Saunders lives, whose mean the predictor sets through a link."""

    def location(self, predictor: np.ndarray, spread: np.ndarray, reference: np.ndarray) -> np.ndarray:
        log_mean = np.log(predictor) / self.power if self.power else predictor
        return np.log(reference) + log_mean - self.family.mean_offset(spread)

    def location_jet(self, predictor: np.ndarray, spread: np.ndarray, reference: np.ndarray) -> np.ndarray:
        first, second = _mean_offset_slopes(spread)
        slope, bend = (
            (1 / (self.power * predictor), -1 / (self.power * predictor**2)) if self.power else (1, 0)
        )
        return jet(self.location(predictor, spread, reference), slope, -first, bend, 0, -second)

    def predictor_jet(self, location: np.ndarray, spread: np.ndarray, reference: np.ndarray) -> np.ndarray:
        first, second = _mean_offset_slopes(spread)
        log_mean = location - np.log(reference) + self.family.mean_offset(spread)
        if not self.power:
            return jet(log_mean, 1, first, 0, 0, second)
        value = np.exp(self.power * log_mean)
        slope, bend = self.power * value, self.power**2 * value
        return jet(value, slope, slope * first, bend, bend * first, bend * first**2 + slope * second)

    def working_residual(self, time: np.ndarray, predictor: np.ndarray, reference: np.ndarray) -> np.ndarray:
        if not self.power:
            return time / reference * np.exp(-predictor) - 1
        return (time / reference / predictor ** (1 / self.power) - 1) * self.power * predictor

    def information_jet(self, predictor: np.ndarray, spread: np.ndarray, reference: np.ndarray) -> np.ndarray:
        """In the places of the second derivatives, the expected information of one complete life."""
        delta = precision(spread)
        # The paper's integral has the wrong exponent. This is its closed form.
        of_location = (delta + 1) / 2 - np.sqrt(np.pi * delta) * erfcx(np.sqrt(delta)) / 4
        _, x, y, *_ = self.location_jet(predictor, spread, reference)
        return jet(0 * x, 0, 0, of_location * x**2, of_location * x * y, of_location * y**2 + 2)


class GaussianModel(Model):
    """Normal lives of constant variance, whose mean is the predictor."""

    def location(self, predictor: np.ndarray, spread: np.ndarray, reference: np.ndarray) -> np.ndarray:
        return reference * predictor

    def location_jet(self, predictor: np.ndarray, spread: np.ndarray, reference: np.ndarray) -> np.ndarray:
        return jet(reference * predictor, reference, 0, 0, 0, 0)

    def predictor_jet(self, location: np.ndarray, spread: np.ndarray, reference: np.ndarray) -> np.ndarray:
        return jet(location / reference, 1 / reference, 0, 0, 0, 0)

    def working_residual(self, time: np.ndarray, predictor: np.ndarray, reference: np.ndarray) -> np.ndarray:
        return time / reference - predictor


def model_named(family: str, link: str = "log") -> Model:
    """Only the Birnbaum-Saunders family has a choice of link."""
    if family == "birnbaum_saunders":
        return FatigueModel(family_named(family), _POWERS[link])
    return GaussianModel(family_named(family), 1.0) if family == "normal" else Model(family_named(family))


def precision(spread: np.ndarray) -> np.ndarray:
    """The Birnbaum-Saunders δ, which is 2 over the squared shape."""
    return 2 * np.exp(-2 * spread)


def relative_deviation(spread: np.ndarray) -> np.ndarray:
    """The standard deviation of a Birnbaum-Saunders life over its mean."""
    return np.sqrt(2 * precision(spread) + 5) / (precision(spread) + 1)


def _mean_offset_slopes(spread: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    share = expit(2 * spread - np.log(2))
    return 2 * share, 4 * share * (1 - share)
