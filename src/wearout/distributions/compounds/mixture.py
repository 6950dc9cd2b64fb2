"""Two Weibull populations: a `fraction` of the units follow the first, which has the smaller scale."""

from collections.abc import Callable

import numpy as np
from scipy.special import expit, log_expit

from wearout.distributions.compounds.compound import (
    Compound,
    Coordinate,
    Part,
    hazard_at,
    weibull_coordinates,
)
from wearout.distributions.implicit_age import log_age_at
from wearout.numerics.taylor import Taylor, log_sum_exp

# One population could otherwise narrow onto a single failure, with infinite likelihood.
MOST_SHAPE_RATIO = 30.0
# A peak counts only if each population accounts for this many failures.
FEWEST_FAILURES = 2.5


class Mixture(Compound):
    name = "weibull_mixture"
    title = "Weibull mixture"
    coordinates = (
        Coordinate("fraction", 4, expit, lambda log_odds: expit(log_odds) * expit(-log_odds)),
        *weibull_coordinates(0, "_1"),
        *weibull_coordinates(2, "_2"),
    )
    no_peak = (
        "No estimate: the likelihood has no peak at which two populations each account for about three "
        "failures or more, with shapes within a factor of 30."
    )
    evidence = 16.0
    margin = (0.0, 2.5)

    def log_density(self, point: np.ndarray, age: np.ndarray) -> Taylor:
        return _mixed(point, lambda part: part.log_density(age))

    def log_survival(self, point: np.ndarray, age: np.ndarray) -> Taylor:
        return _mixed(point, lambda part: part.log_survival(age))

    def log_between(self, point: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> Taylor:
        return _mixed(point, lambda part: part.log_between(lower, upper))

    def log_cumulative_hazard(self, point: np.ndarray, age: np.ndarray) -> Taylor:
        # A reliability near 1 has lost the digits that the share failed still has.
        failed = self.log_between(point, np.zeros_like(age), age)
        return (-failed.log_complement().where(failed.value < -1, self.log_survival(point, age))).log()

    def log_b_life(self, point: np.ndarray, percent: np.ndarray) -> Taylor:
        hazard = hazard_at(percent)
        own = [point[first] + np.exp(point[first + 1]) * np.log(hazard) for first in (0, 2)]
        return log_age_at(
            lambda which, age: self.log_cumulative_hazard(point[:, which], age),
            hazard,
            np.minimum(*own),
            locations=[0, 2],
        )

    def log_mean(self, point: np.ndarray) -> Taylor:
        return _mixed(point, Part.log_mean)

    def part_ages(self, point: np.ndarray, hazards: np.ndarray) -> np.ndarray:
        return np.hstack([super().part_ages(point, hazards), super().part_ages(point[2:], hazards)])

    def guards(self, point: np.ndarray) -> list[Taylor]:
        log_ratio = Taylor.coordinate(point, 1) - Taylor.coordinate(point, 3)
        return [side + np.log(MOST_SHAPE_RATIO) for side in (log_ratio, -log_ratio)]

    @staticmethod
    def shorter_first(point: np.ndarray) -> np.ndarray:
        return np.where(point[0] <= point[2], point, np.vstack([point[2:4], point[:2], -point[4:]]))


def _mixed(point: np.ndarray, of_part: Callable[[Part], Taylor]) -> Taylor:
    terms, share = [], expit(point[4])
    for first, sign, slope in ((0, 1, 1 - share), (2, -1, -share)):
        term = of_part(Part(point, first)) + log_expit(sign * point[4])
        term.gradient[4], term.hessian[4, 4] = slope, -share * (1 - share)
        terms.append(term)
    return log_sum_exp(terms)
