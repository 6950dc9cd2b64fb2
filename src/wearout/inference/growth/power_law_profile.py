"""Likelihood-ratio bounds for the power-law process, where no exact ones exist.

The signed root r of the likelihood ratio is replaced by Barndorff-Nielsen's r*, which keeps each tail near
its level with few failures. Every function here takes fits that all exist.

r* has two forms. With set ends the model is an exponential family. Where failures end all the tests, the log
times are a location-scale sample, whose exact bounds are those of the prior 1 / β²: r* is the posterior's.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from wearout.estimation.power_law import LOG_SHAPES, Curve, PowerLawFits
from wearout.numerics.roots import increasing_root

# A quantity is θ exp(factor(β)). Given shapes and their samples, this returns the factor.
Factor = Callable[[np.ndarray, np.ndarray], Curve]
# r* is 0 / 0 at the estimate. Within this many standard errors of it, its correction is held still.
NEAREST = 0.05
# A bound beyond exp(FARTHEST) times the estimate is no bound.
FARTHEST = 200.0


def expected_factor(log_age: np.ndarray) -> Factor:
    """For the failures expected by an age. Ages are given as ln(age / T)."""
    return lambda shape, samples: Curve(shape * log_age[samples], log_age[samples], np.zeros_like(shape))


def intensity_factor(log_age: np.ndarray) -> Factor:
    """For T times the failure intensity at an age."""

    def factor(shape: np.ndarray, samples: np.ndarray) -> Curve:
        at = log_age[samples]
        return Curve(np.log(shape) + (shape - 1) * at, 1 / shape + at, -1 / shape**2)

    return factor


def further_factor(log_age: np.ndarray) -> Factor:
    """For the failures expected between T and a later age."""

    def factor(shape: np.ndarray, samples: np.ndarray) -> Curve:
        at = log_age[samples]
        odds = 1 / np.expm1(shape * at)
        return Curve(shape * at - np.log1p(odds), at * (1 + odds), -(at**2) * odds * (1 + odds))

    return factor


@np.errstate(all="ignore")
def profile_shape_bounds(fits: PowerLawFits, tail: float) -> tuple[np.ndarray, np.ndarray]:
    information = -fits.peak.curvature

    def root(shift: np.ndarray, samples: np.ndarray) -> np.ndarray:
        fitted = fits.shape[samples]
        shape = fitted * np.exp(shift)
        profile, sharpness = fits.likelihood.profile(shape, samples), np.sqrt(information[samples])
        drop = fits.peak.value[samples] - profile.value
        if fits.data.grouped:
            return np.sign(shift) * np.sqrt(2 * drop)
        at_failures = -profile.slope / sharpness * (shape / fitted) ** 2
        wald = np.where(fits.data.all_end_at_failures[samples], at_failures, (shape - fitted) * sharpness)
        return _modified_root(drop, wald, np.sign(shift))

    lower, upper = _shifts(root, 1 / (fits.shape * np.sqrt(information)), tail)
    return fits.shape * np.exp(lower), fits.shape * np.exp(upper)


@dataclass(frozen=True)
class Profile:
    """The likelihood of one quantity, with the shape maximised out."""

    fits: PowerLawFits
    factor: Factor

    @property
    def log_estimate(self) -> np.ndarray:
        return np.log(self.fits.expected_at_end) + self._fitted_factor().value

    @property
    def log_se(self) -> np.ndarray:
        fits = self.fits
        exposure = fits.likelihood.log_exposure(fits.shape, np.arange(len(fits.data)))
        lean = self._fitted_factor().slope - exposure.slope
        return np.sqrt(1 / fits.data.failures - lean**2 / fits.peak.curvature)

    @np.errstate(all="ignore")
    def bounds(self, tail: float) -> tuple[np.ndarray, np.ndarray]:
        lower, upper = _shifts(self._root(), self.log_se, tail)
        return np.exp(self.log_estimate + lower), np.exp(self.log_estimate + upper)

    @np.errstate(all="ignore")
    def test(self, null: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """r*, positive where the null value is above the estimate, and its two-sided p-value."""
        shift = np.clip(np.log(null) - self.log_estimate, -FARTHEST, FARTHEST)
        root = _steadied(self._root(), self.log_se)(shift, np.arange(len(shift)))
        return root, 2 * ndtr(-np.abs(root))

    def _fitted_factor(self) -> Curve:
        return self.factor(self.fits.shape, np.arange(len(self.fits.data)))

    def _root(self) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
        fits, likelihood, log_estimate = self.fits, self.fits.likelihood, self.log_estimate

        def held(log_value: np.ndarray, shape: np.ndarray, samples: np.ndarray) -> tuple[Curve, Curve]:
            """The log-likelihood along the curve on which the quantity has that value, and the factor."""
            n = fits.data.failures[samples]
            factor, exposure = self.factor(shape, samples), likelihood.log_exposure(shape, samples)
            profile = likelihood.profile(shape, samples)
            # The log of expected over observed failures, and its derivatives.
            gap = log_value - factor.value + exposure.value - np.log(n)
            lean, bend = exposure.slope - factor.slope, exposure.curvature - factor.curvature
            excess = n * np.expm1(gap)
            return Curve(
                profile.value - excess + n * gap,
                profile.slope - excess * lean,
                profile.curvature - excess * bend - (excess + n) * lean**2,
            ), factor

        def root(shift: np.ndarray, samples: np.ndarray) -> np.ndarray:
            log_value, fitted = log_estimate[samples] + shift, fits.shape[samples]
            information = -fits.peak.curvature[samples]
            spread = 1 / (fitted * np.sqrt(information))

            def falling_score(log_shape: np.ndarray, these: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
                shape = np.exp(log_shape)
                curve, _ = held(log_value[these], shape, samples[these])
                # Far from the top the score grows exponentially, and Newton's steps would crawl.
                score = -curve.slope * fitted[these] * spread[these]
                rise = -curve.curvature * fitted[these] * spread[these] * shape
                return np.arcsinh(score), rise / np.hypot(1, score)

            lowest, highest = LOG_SHAPES
            log_shape = increasing_root(
                falling_score,
                np.log(fitted),
                scale=np.minimum(spread, 1),
                tolerance=1e-8,
                lowest=lowest,
                highest=highest,
            )
            shape = np.exp(np.clip(log_shape, lowest, highest))
            curve, factor = held(log_value, shape, samples)
            drop = fits.peak.value[samples] - curve.value
            if fits.data.grouped:
                return np.sign(shift) * np.sqrt(2 * drop)
            # The move in the canonical parameters (ln θ, β), across the curve.
            across = log_value - factor.value - np.log(fits.expected_at_end[samples])
            across += factor.slope * (shape - fitted)
            n = fits.data.failures[samples]
            balance = np.sqrt(n * information / -curve.curvature)
            expected = np.exp(log_value - factor.value + likelihood.log_exposure(shape, samples).value)
            at_failures = (expected - n) / balance * (shape / fitted) ** 2
            wald = np.where(fits.data.all_end_at_failures[samples], at_failures, across * balance)
            return _modified_root(drop, wald, np.sign(shift))

        return root


def _modified_root(drop: np.ndarray, wald: np.ndarray, sign: np.ndarray) -> np.ndarray:
    root = sign * np.sqrt(2 * drop)
    correction = np.log(wald / root) / root
    return root + np.where(np.isfinite(correction), correction, 0.0)


def _steadied(
    root: Callable[[np.ndarray, np.ndarray], np.ndarray], spread: np.ndarray
) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
    def steadied(shift: np.ndarray, samples: np.ndarray) -> np.ndarray:
        clear = np.copysign(np.maximum(np.abs(shift), NEAREST * spread[samples]), shift)
        return root(clear, samples) - (clear - shift) / spread[samples]

    return steadied


def _shifts(
    root: Callable[[np.ndarray, np.ndarray], np.ndarray], spread: np.ndarray, tail: float
) -> np.ndarray:
    """The logs of each bound over the estimate, at which the root reaches the normal quantiles."""
    samples = np.tile(np.arange(len(spread)), 2)
    target = np.repeat([ndtri(tail), -ndtri(tail)], len(spread))
    steadied = _steadied(root, spread)
    scale = np.minimum(spread[samples], 2.0)
    return increasing_root(
        lambda shift, problems: (steadied(shift, samples[problems]) - target[problems], None),
        target * scale,
        scale=scale,
        tolerance=1e-7,
        lowest=-FARTHEST,
        highest=FARTHEST,
    ).reshape(2, -1)
