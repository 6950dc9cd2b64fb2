"""The chance that a strength exceeds a stress, when both follow families on the same axis.

A `point` is a row of four coordinates: the stress's location and spread, then the strength's.
"""

from dataclasses import dataclass

import numpy as np

from wearout.distributions.family import Family
from wearout.distributions.standard import NORMAL
from wearout.numerics.jets import gradient_and_hessian
from wearout.numerics.log_sums import log_sum
from wearout.numerics.quadrature import legendre

# Values, gradients and Hessians in a batch of points.
Surface = tuple[np.ndarray, np.ndarray, np.ndarray]

# Panels end at these normal scores of both laws, so neither a narrow law nor a far tail is stepped over.
_OUTWARD = np.array([1.2, 2.4, 3.4, 4.3, 5.2, 6.2, 7.4, 9, 11, 14, 18, 23, 29, 37])
_SCORES = np.concatenate([-_OUTWARD[::-1], [0], _OUTWARD])
_NODES, _WEIGHTS = legendre(7)
_POINTS_AT_ONCE = 24


@dataclass(frozen=True)
class Interference:
    stress: Family
    strength: Family

    @np.errstate(all="ignore")
    def log_odds(self, points: np.ndarray) -> Surface:
        """Of strength over stress. Each of the two chances is integrated, so the smaller keeps its digits."""
        blocks = np.array_split(points, 1 + len(points) // _POINTS_AT_ONCE)
        value, gradient, hessian = map(np.concatenate, zip(*map(self._log_odds, blocks), strict=True))
        return value, gradient, hessian

    def _log_odds(self, points: np.ndarray) -> Surface:
        # Measured from the stress's location, so that a narrow law far from zero keeps its digits.
        stress = _Law(self.stress, np.zeros((len(points), 1)), points[:, 1:2])
        strength = _Law(self.strength, points[:, 2:3] - points[:, :1], points[:, 3:])
        ends = np.sort(np.hstack([stress.quantiles(), strength.quantiles()]), axis=1)
        widths, shape = np.diff(ends)[..., None], (len(points), (ends.shape[1] - 1) * len(_NODES))
        nodes, weights = (
            (ends[:, :-1, None] + widths * _NODES).reshape(shape),
            (widths * _WEIGHTS).reshape(shape),
        )
        holds = _log_integral(weights, stress.density(nodes), strength.survival(nodes))
        fails = _log_integral(weights, stress.survival(nodes), strength.density(nodes))
        return holds[0] - fails[0], holds[1] - fails[1], holds[2] - fails[2]


@dataclass(frozen=True)
class _Law:
    """A family at a column of locations and spreads."""

    family: Family
    location: np.ndarray
    spread: np.ndarray

    def quantiles(self) -> np.ndarray:
        scores = self.family.standard.score(NORMAL.log_survival(_SCORES))
        return self.location + self.family.offset(*np.broadcast_arrays(scores, self.spread))

    def density(self, nodes: np.ndarray) -> np.ndarray:
        return self.family.density_jet(*self._flat(nodes)).reshape(6, *nodes.shape)

    def survival(self, nodes: np.ndarray) -> np.ndarray:
        return self.family.survival_jet(*self._flat(nodes)).reshape(6, *nodes.shape)

    def _flat(self, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return (nodes - self.location).ravel(), self.spread.repeat(nodes.shape[1])


def joined(stress: np.ndarray, strength: np.ndarray) -> Surface:
    """The sum of a jet in the stress's coordinates and one in the strength's."""
    (first, first_bend), (second, second_bend) = gradient_and_hessian(stress), gradient_and_hessian(strength)
    hessian = np.zeros((len(first), 4, 4))
    hessian[:, :2, :2], hessian[:, 2:, 2:] = first_bend, second_bend
    return stress[0] + strength[0], np.hstack([first, second]), hessian


def _log_integral(weights: np.ndarray, stress: np.ndarray, strength: np.ndarray) -> Surface:
    """The logarithm of the integral of exp(stress + strength), from the jets of these at each node."""
    terms = np.log(weights) + stress[0] + strength[0]
    terms[np.isnan(terms)] = -np.inf
    total = log_sum(terms, axis=1)
    shares = np.exp(terms - total[:, None])
    # Where a node counts for nothing, its derivatives may have overflowed.
    stress, strength = (np.where(shares > 1e-30, side, 0) for side in (stress, strength))
    _, gradient, hessian = joined((stress * shares).sum(axis=2), (strength * shares).sum(axis=2))
    scatter = np.concatenate([stress[1:3], strength[1:3]]).transpose(1, 0, 2) - gradient[..., None]
    return total, gradient, hessian + (scatter * shares[:, None]) @ scatter.transpose(0, 2, 1)
