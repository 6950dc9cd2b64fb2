"""The three-parameter Weibull: reliability exp(-((t - threshold) / scale) ** shape) past the threshold."""

import numpy as np

from wearout.distributions.compounds.compound import (
    Compound,
    Coordinate,
    Part,
    hazard_at,
    weibull_coordinates,
)
from wearout.numerics.taylor import Taylor


class Threshold(Compound):
    name = "weibull3"
    title = "three-parameter Weibull"
    coordinates = (
        *weibull_coordinates(0),
        Coordinate("threshold", 2, np.positive, np.ones_like, is_age=True, limits=(0.0, 1.0)),
    )
    inward = 1.0
    at_edge = "the best threshold is 0, which is the plain Weibull"
    no_peak = (
        "No estimate: the likelihood has no peak with a shape above 1. Below that, it rises without limit "
        "as the threshold nears the first failure."
    )
    evidence = 7.0
    # The likelihood is not regular at shapes up to 2, so part of the error stays in any sample.
    margin = (0.3, 0.8)

    def log_density(self, point: np.ndarray, age: np.ndarray) -> Taylor:
        log_age = _log_past_threshold(point, age)
        score = _score(point, log_age)
        return score - score.exp() - Taylor.coordinate(point, 1) - log_age

    def log_survival(self, point: np.ndarray, age: np.ndarray) -> Taylor:
        return (-_score(point, _log_past_threshold(point, age)).exp()).where(age > point[2], 0.0)

    def log_between(self, point: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> Taylor:
        reached = self.log_survival(point, lower)
        return reached + (self.log_survival(point, upper) - reached).log_complement()

    def log_cumulative_hazard(self, point: np.ndarray, age: np.ndarray) -> Taylor:
        return _score(point, _log_past_threshold(point, age)).where(age > point[2], -np.inf)

    def log_b_life(self, point: np.ndarray, percent: np.ndarray) -> Taylor:
        return (Part(point).log_age_at(hazard_at(percent)).exp() + Taylor.coordinate(point, 2)).log()

    def log_mean(self, point: np.ndarray) -> Taylor:
        return (Part(point).log_mean().exp() + Taylor.coordinate(point, 2)).log()

    def part_ages(self, point: np.ndarray, hazards: np.ndarray) -> np.ndarray:
        return point[2] + super().part_ages(point, hazards)

    def guards(self, point: np.ndarray) -> list[Taylor]:
        # A shape below 1 gives the first failure an infinite density at the threshold.
        threshold = Taylor.coordinate(point, 2)
        return [threshold, -threshold + 1, -Taylor.coordinate(point, 1).exp() + 1]


def _log_past_threshold(point: np.ndarray, age: np.ndarray) -> Taylor:
    return (-Taylor.coordinate(point, 2) + age).log()


def _score(point: np.ndarray, log_age: Taylor) -> Taylor:
    return (log_age - Taylor.coordinate(point, 0)) * (-Taylor.coordinate(point, 1)).exp()
