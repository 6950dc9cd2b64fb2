"""The joint likelihood of a stress and a strength, and the chance that the strength is the greater."""

import numpy as np

from wearout.distributions.interference import Interference, Surface, joined
from wearout.estimation.likelihood import Likelihood
from wearout.estimation.maximum_likelihood import Fits


def working(log_odds: np.ndarray) -> np.ndarray:
    """Far out, the log odds grow as a power of 1 / width. This scale makes them linear in the spread."""
    return np.arcsinh(log_odds / 2)


class Margins:
    """Pairs of fits that exist. The search runs in standard errors from them, where the information is 1."""

    def __init__(self, stress: Fits, strength: Fits) -> None:
        self.sides, self.interference = (stress, strength), Interference(stress.family, strength.family)
        self.fitted = np.column_stack([stress.location, stress.spread, strength.location, strength.spread])
        first, second = _axes(stress), _axes(strength)
        self.free = first.shape[2] + second.shape[2]
        self.axes = np.zeros((len(self.fitted), 4, self.free))
        self.axes[:, :2, : first.shape[2]], self.axes[:, 2:, first.shape[2] :] = first, second
        self.log_odds, gradient, _ = self._in_steps(self.interference.log_odds(self.fitted), slice(None))
        self.log_odds_se = np.linalg.norm(gradient, axis=1)

    def point(self, steps: np.ndarray, pair: np.ndarray) -> np.ndarray:
        return self.fitted[pair] + (self.axes[pair] * steps[:, None]).sum(axis=2)

    def loglik(self, likelihoods: list[Likelihood], steps: np.ndarray, pair: np.ndarray) -> Surface:
        point = self.point(steps, pair).T.copy()
        jets = likelihoods[0].jet(pair, *point[:2]), likelihoods[1].jet(pair, *point[2:])
        return self._in_steps(joined(*jets), pair)

    def working(self, steps: np.ndarray, pair: np.ndarray) -> Surface:
        log_odds, gradient, hessian = self._in_steps(
            self.interference.log_odds(self.point(steps, pair)), pair
        )
        slope = 1 / np.hypot(2, log_odds)
        bend = times(slope, hessian) - times(log_odds * slope**3, outer(gradient))
        return working(log_odds), slope[:, None] * gradient, bend

    def _in_steps(self, surface: Surface, pair: np.ndarray | slice) -> Surface:
        (value, gradient, hessian), axes = surface, self.axes[pair]
        return value, (gradient[..., None] * axes).sum(axis=1), axes.transpose(0, 2, 1) @ hessian @ axes


def _axes(fits: Fits) -> np.ndarray:
    """A square root of the covariance, with a column for each parameter."""
    first = fits.covariance[:, 0] / np.sqrt(fits.covariance[:, 0, :1])
    if not fits.family.has_spread:
        return first[..., None]
    rest = np.sqrt(fits.covariance[:, 1, 1] - first[:, 1] ** 2)
    return np.stack([first, np.column_stack([np.zeros_like(rest), rest])], axis=2)


def outer(vectors: np.ndarray) -> np.ndarray:
    return vectors[:, :, None] * vectors[:, None, :]


def times(factors: np.ndarray, matrices: np.ndarray) -> np.ndarray:
    return factors[:, None, None] * matrices
