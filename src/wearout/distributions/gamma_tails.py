"""Tails of a gamma total, in logs, at exp(offset) times its mean."""

import numpy as np
from scipy import special

from wearout.distributions.families.gamma import FAMILY as GAMMA
from wearout.numerics.excess import excess

# Four standard deviations out. Further on, SciPy's tails lose digits at large shapes, and then underflow.
_FAR_EXCESS = 8.0
_FAR_OFFSET = -40.0
_NODES, _WEIGHTS = np.polynomial.laguerre.laggauss(32)


def log_density(shape: np.ndarray, offset: np.ndarray) -> np.ndarray:
    """The density of the offset itself."""
    at_mean, _, _ = GAMMA.density_curve(np.zeros_like(shape), -np.log(shape) / 2)
    return at_mean - shape * excess(offset)


@np.errstate(all="ignore")
def log_tails(shape: np.ndarray, offset: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The log probabilities below and above."""
    shape, offset = np.broadcast_arrays(shape, offset)
    point = shape * np.exp(offset)
    below, above = np.log(special.gammainc(shape, point)), np.log(special.gammaincc(shape, point))
    far = np.isfinite(offset) & ((shape * excess(offset) > _FAR_EXCESS) | (offset < _FAR_OFFSET))
    outer = _log_outer_tail(shape[far], offset[far])
    inner, is_low = np.log(-np.expm1(outer)), offset[far] < 0
    below[far], above[far] = np.where(is_low, outer, inner), np.where(is_low, inner, outer)
    return below, above


def _log_outer_tail(shape: np.ndarray, offset: np.ndarray) -> np.ndarray:
    """Far out, the density falls almost exponentially, which suits Gauss-Laguerre quadrature."""
    slope, curvature = shape * np.expm1(offset), shape * np.exp(offset)
    bend = np.exp(-curvature[:, None] * excess(_NODES / slope[:, None]))
    return log_density(shape, offset) + np.log((bend * _WEIGHTS).sum(axis=1) / np.abs(slope))
