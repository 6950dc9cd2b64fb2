"""A defective subpopulation: a `fraction` of the units have Weibull lives, and the others never fail."""

import numpy as np

from wearout.distributions.compounds.compound import Compound, Coordinate, Part, weibull_coordinates
from wearout.numerics.taylor import Taylor


class Defective(Compound):
    name = "weibull_defective"
    title = "defective-subpopulation Weibull"
    coordinates = (*weibull_coordinates(0), Coordinate("fraction", 2, np.exp, np.exp, limits=(-np.inf, 0.0)))
    inward = -1.0
    at_edge = "the best fraction is 1, which is the plain Weibull"
    no_peak = "No estimate: the data do not determine both the fraction that can fail and its life."
    evidence = 8.0
    margin = (0.0, 0.8)

    def log_density(self, point: np.ndarray, age: np.ndarray) -> Taylor:
        return Part(point).log_density(age) + Taylor.coordinate(point, 2)

    def log_survival(self, point: np.ndarray, age: np.ndarray) -> Taylor:
        failed = Part(point).log_survival(age).log_complement() + Taylor.coordinate(point, 2)
        return failed.log_complement().where(failed.value > -700, 0.0)

    def log_between(self, point: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> Taylor:
        return Part(point).log_between(lower, upper) + Taylor.coordinate(point, 2)

    def log_b_life(self, point: np.ndarray, percent: np.ndarray) -> Taylor:
        among_defective = -Taylor.coordinate(point, 2) + np.log(percent / 100)
        return (
            Part(point).log_age_at(-among_defective.log_complement()).where(among_defective.value < 0, np.inf)
        )

    def log_mean(self, point: np.ndarray) -> Taylor:
        return Taylor.constant(np.full(point.shape[1], np.inf), len(point))

    def guards(self, point: np.ndarray) -> list[Taylor]:
        return [-Taylor.coordinate(point, 2).exp() + 1]
