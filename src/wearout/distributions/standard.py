"""The fixed distributions behind probability papers. A value of one is called a score."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import special

# A function with its first and second derivatives.
Curve = tuple[np.ndarray, np.ndarray, np.ndarray]

LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


def survival_curve(log_survival: np.ndarray, log_density: Curve) -> Curve:
    """Any log survival function's derivatives follow from its hazard."""
    hazard = np.exp(log_density[0] - log_survival)
    return log_survival, -hazard, -hazard * (hazard + log_density[1])


class Standard(ABC):
    @abstractmethod
    def log_density(self, score: np.ndarray) -> Curve: ...

    @abstractmethod
    def log_survival(self, score: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def score(self, log_survival: np.ndarray) -> np.ndarray:
        """The inverse of `log_survival`, which keeps its digits in both tails."""

    def survival_curve(self, score: np.ndarray) -> Curve:
        return survival_curve(self.log_survival(score), self.log_density(score))


class SmallestExtreme(Standard):
    def log_density(self, score: np.ndarray) -> Curve:
        hazard = np.exp(score)
        return score - hazard, 1 - hazard, -hazard

    def log_survival(self, score: np.ndarray) -> np.ndarray:
        return -np.exp(score)

    def score(self, log_survival: np.ndarray) -> np.ndarray:
        return np.log(-log_survival)

    def survival_curve(self, score: np.ndarray) -> Curve:
        value = self.log_survival(score)
        return value, value, value


class Normal(Standard):
    def log_density(self, score: np.ndarray) -> Curve:
        return -0.5 * score**2 - LOG_ROOT_TWO_PI, -score, np.full_like(score, -1.0)

    def log_survival(self, score: np.ndarray) -> np.ndarray:
        return special.log_ndtr(-score)

    def score(self, log_survival: np.ndarray) -> np.ndarray:
        return -special.ndtri_exp(log_survival)

    def survival_curve(self, score: np.ndarray) -> Curve:
        value, slope, curvature = super().survival_curve(score)
        if (far := score > 100).any():
            # The hazard's excess over the score is lost in rounding here, so it comes from its series.
            inverse = 1 / np.maximum(score, 100)
            excess = inverse * np.polyval([-74, 10, -2, 1], inverse**2)
            slope = np.where(far, -(score + excess), slope)
            curvature = np.where(far, slope * excess, curvature)
        return value, slope, curvature


SMALLEST_EXTREME = SmallestExtreme()
NORMAL = Normal()
