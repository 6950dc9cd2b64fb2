"""Cook's (1986) local influence: how sharply a regression's fit bends when one unit is disturbed.

Nothing here has a size of cases × cases.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wearout.estimation.regression.fits import Fits
from wearout.estimation.regression.likelihood import Block
from wearout.estimation.regression.model import FatigueModel, relative_deviation
from wearout.numerics.jets import substitute


@dataclass(frozen=True)
class Influence:
    """Of one kind of disturbance on one set of parameters. The arrays are for one unit of each case."""

    scheme: str
    part: str
    curvature: np.ndarray
    # The disturbance of unit length that bends the fit most, and the curvature along it.
    direction: np.ndarray
    largest: float


def local_influence(fit: Fits, smooth_of: np.ndarray) -> Iterator[Influence]:
    """For a batch of one. The part "" is all parameters; the others are linear, smooth and shape."""
    size = fit.parameters.shape[1]
    parts = {"": np.arange(size), "linear": np.flatnonzero(smooth_of < 0)}
    parts |= {"smooth": np.flatnonzero(smooth_of >= 0)} if (smooth_of >= 0).any() else {}
    parts["shape"] = np.array([size - 1])
    # H⁻¹, less the inverse of the other parameters' block, is the product of each factor with itself.
    inverse = np.linalg.inv(fit.curvature[0])
    factors = [
        np.linalg.solve(np.linalg.cholesky(inverse[np.ix_(at, at)]), inverse[at]) for at in parts.values()
    ]
    schemes = ["case_weight", *(["response", "precision"] if isinstance(fit.model, FatigueModel) else [])]
    count = fit.cases.count[fit.samples[0]]

    for scheme in schemes:
        curvatures, products = np.empty((len(parts), len(count))), np.zeros((size, size))
        slopes = np.empty((2, len(count)))
        for block in fit.likelihood.blocks(fit.parameters, fit.samples):
            cases = block.place[1]
            slopes[:, cases] = _score_slopes(fit, block, scheme)
            pulls = np.vstack([block.matrix[0] * slopes[0, cases], slopes[1, cases]])
            products += (pulls * count[cases]) @ pulls.T
            for curvature, factor in zip(curvatures, factors, strict=True):
                moves = factor @ pulls
                curvature[cases] = 2 * np.einsum("ij,ij->j", moves, moves)
        for part, curvature, factor in zip(parts, curvatures, factors, strict=True):
            values, axes = np.linalg.eigh(factor @ products @ factor.T)
            along = axes[:, -1] @ factor / np.sqrt(values[-1])
            direction = along[:-1] @ fit.cases.matrix[fit.samples[0]] * slopes[0] + along[-1] * slopes[1]
            direction *= np.sign(direction[np.abs(direction).argmax()])
            yield Influence(scheme, part, curvature, direction, 2 * values[-1])


@np.errstate(all="ignore")
def _score_slopes(fit: Fits, block: Block, scheme: str) -> np.ndarray:
    """How each unit's score in (predictor, spread) moves with its own disturbance."""
    if scheme == "case_weight":
        return fit.likelihood.predictor_jets(block)[1:3, 0]
    location = fit.model.location_jet(block.predictor, block.spread, block.reference)
    jets = fit.likelihood.location_jets(block, location[0])
    if scheme == "precision":
        # δ / ω is a spread that is greater by half of log ω.
        return substitute(jets, location)[4:6, 0] / 2
    # A life that is longer by its standard deviation acts like a location that is lower.
    deviation = np.exp(location[0] + fit.model.family.mean_offset(block.spread)) * relative_deviation(
        block.spread
    )
    by_location = np.array([jets[3] * location[1], jets[3] * location[2] + jets[4]])
    return (-by_location * deviation / fit.cases.last_seen[block.place])[:, 0]
