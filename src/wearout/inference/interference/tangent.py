"""The correction to the likelihood root, from Fraser, Reid and Wu's tangent exponential model.

It needs to know only how the likelihood changes when the data move along their own quantiles, so it serves
every family.
"""

from dataclasses import dataclass, replace

import numpy as np

from wearout.estimation.likelihood import Likelihood
from wearout.estimation.maximum_likelihood import Fits
from wearout.inference.interference.margins import Margins
from wearout.numerics import segments

# How far the data are moved, in standard errors.
_NUDGE = 1e-3


@dataclass(frozen=True)
class Top:
    """The most likely points among those with the same chance."""

    steps: np.ndarray
    # With the spring's energy taken off, and without. The second is NaN if no top was found.
    value: np.ndarray
    loglik: np.ndarray
    # On the working scale.
    reached: np.ndarray
    # The gradient of the working scale, and minus the Hessian of the Lagrangian.
    normal: np.ndarray
    information: np.ndarray


class Tangent:
    """The exponential family that agrees with the model at the data."""

    def __init__(self, margins: Margins) -> None:
        self.margins = margins
        self.peak = np.add(*(fits.loglik - fits.likelihood.time_scale_term for fits in margins.sides))
        shifts = [sign * _NUDGE * margins.axes[..., axis] for sign in (1, -1) for axis in range(margins.free)]
        stress, strength = margins.sides
        self.moved = [[_moved(stress, shift[:, :2]), _moved(strength, shift[:, 2:])] for shift in shifts]
        count = len(margins.fitted)
        self.at_fit, slopes = self._canonical(np.zeros((count, margins.free)), np.arange(count))
        self.volume = np.linalg.det(slopes)

    def departure(self, top: Top, pair: np.ndarray) -> np.ndarray:
        """How far the canonical parameter has moved from the fit, in its standard errors."""
        canonical, slopes = self._canonical(top.steps, pair)
        distance = _bordered(slopes, self.at_fit[pair] - canonical, top.normal) / self.volume[pair]
        return np.abs(distance) / np.sqrt(_bordered(top.information, top.normal, top.normal))

    def _canonical(self, steps: np.ndarray, pair: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        found = [self.margins.loglik(likelihoods, steps, pair) for likelihoods in self.moved]
        values, gradients = (
            np.split(np.stack([part[i] for part in found], axis=1), 2, axis=1) for i in (0, 1)
        )
        return (values[0] - values[1]) / (2 * _NUDGE), (gradients[0] - gradients[1]) / (2 * _NUDGE)


def _moved(fits: Fits, shift: np.ndarray) -> Likelihood:
    """The likelihood once every age has moved so as to keep its probability under the shifted fit."""
    family, data, sample = fits.family, fits.data, segments.owners(fits.data.offsets)

    def move(ages: np.ndarray, is_age: np.ndarray) -> np.ndarray:
        owner, points = sample[is_age], family.to_axis(ages[is_age])
        score = family.score(points - fits.location[owner], fits.spread[owner])
        # Far enough out, an age has no score, and it adds nothing to the likelihood either.
        by_spread = np.nan_to_num(family.offset_jet(score, fits.spread[owner])[2], posinf=0, neginf=0)
        moved = ages.copy()
        moved[is_age] = family.to_time(points + shift[owner, 0] + shift[owner, 1] * by_spread)
        return moved

    lower, upper, entry = (
        move(ages, (ages != 0) & np.isfinite(ages)) for ages in (data.lower, data.upper, data.entry)
    )
    return Likelihood(
        family, replace(data, lower=lower, upper=np.where(data.exact, lower, upper), entry=entry)
    )


def _bordered(matrix: np.ndarray, column: np.ndarray, row: np.ndarray) -> np.ndarray:
    """row · adjugate(matrix) · column, which exists even where the matrix has no inverse."""
    whole = np.zeros((len(matrix), matrix.shape[1] + 1, matrix.shape[1] + 1))
    whole[:, :-1, :-1], whole[:, :-1, -1], whole[:, -1, :-1] = matrix, column, row
    return -np.linalg.det(whole)
