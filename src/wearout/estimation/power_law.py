"""Maximum likelihood for the power-law (Crow-AMSAA) process: a system expects λ t^β failures by age t.

Ages are measured against the sample's last end T, so that no power overflows. With θ = λ T^β and n failures,
the log-likelihood is n ln θ - θ exposure(β) + timing(β), plus a constant.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import gammaln

from wearout.data.histories import Histories
from wearout.numerics import segments
from wearout.numerics.roots import increasing_root

LOG_SHAPES = (-20.0, 40.0)


@dataclass(frozen=True)
class Curve:
    """A function of the shape, with two derivatives."""

    value: np.ndarray
    slope: np.ndarray
    curvature: np.ndarray


@dataclass(frozen=True)
class PowerLawLikelihood:
    """Methods take shapes and the samples that they belong to, which may repeat."""

    data: Histories

    @cached_property
    @np.errstate(all="ignore")
    def log_sum(self) -> np.ndarray:
        """S: the sum of ln(T / t) over the failures, each at the end of its cell."""
        data = self.data
        return data.over_cells(data.count * np.log(data.last_end[data.sample_of_cell] / data.stop))

    def log_exposure(self, shape: np.ndarray, samples: np.ndarray) -> Curve:
        """The logarithm of the sum of (end / T)^β over the systems."""
        offsets, owner, (log_end,) = _gathered(self._ends, samples)
        weight = np.exp(shape[owner] * log_end)
        total, first, second = segments.total(
            np.array([weight, weight * log_end, weight * log_end**2]), offsets
        )
        return Curve(np.log(total), first / total, second / total - (first / total) ** 2)

    def timing(self, shape: np.ndarray, samples: np.ndarray) -> Curve:
        offsets, owner, (count, width) = _gathered(self._intervals, samples)
        # The log of (stop^β - start^β) / stop^β, for the intervals that do not start at 0.
        odds = 1 / np.expm1(shape[owner] * width)
        terms = np.array([-np.log1p(odds), width * odds, -(width**2) * odds * (1 + odds)])
        value, slope, curvature = segments.total(count * terms, offsets)
        timed, log_sum = self.data.timed_failures[samples], self.log_sum[samples]
        return Curve(
            timed * np.log(shape) - shape * log_sum + value,
            timed / shape - log_sum + slope,
            curvature - timed / shape**2,
        )

    @np.errstate(all="ignore")
    def profile(self, shape: np.ndarray, samples: np.ndarray) -> Curve:
        """The log-likelihood at each shape's best θ, less a constant. It is concave."""
        n = self.data.failures[samples]
        timing, exposure = self.timing(shape, samples), self.log_exposure(shape, samples)
        return Curve(
            timing.value - n * exposure.value,
            timing.slope - n * exposure.slope,
            timing.curvature - n * exposure.curvature,
        )

    @cached_property
    def _ends(self) -> tuple[np.ndarray, np.ndarray]:
        data, watched = self.data, self.data.end > 0
        log_end = np.log(data.end[watched] / data.last_end[data.sample_of_system][watched])
        return segments.offsets_from(data.over_systems(watched).astype(int)), log_end[None]

    @cached_property
    def _intervals(self) -> tuple[np.ndarray, np.ndarray]:
        data = self.data
        inner = (data.start > 0) & (data.start < data.stop) & (data.count > 0)
        columns = np.array([data.count[inner], np.log(data.stop[inner] / data.start[inner])])
        return segments.offsets_from(data.over_cells(inner).astype(int)), columns


@dataclass(frozen=True)
class PowerLawFits:
    data: Histories
    # NaN where there is no estimate, and then `reasons` says why.
    shape: np.ndarray
    reasons: np.ndarray

    def take(self, samples: np.ndarray) -> Self:
        return type(self)(self.data.take(samples), self.shape[samples], self.reasons[samples])

    @cached_property
    def likelihood(self) -> PowerLawLikelihood:
        return PowerLawLikelihood(self.data)

    @property
    def exists(self) -> np.ndarray:
        return ~np.isnan(self.shape)

    @cached_property
    @np.errstate(all="ignore")
    def expected_at_end(self) -> np.ndarray:
        """θ: the failures that one system expects by the last end."""
        exposure = self.likelihood.log_exposure(self.shape, np.arange(len(self.data)))
        return np.where(self.exists, self.data.failures / np.exp(exposure.value), np.nan)

    @property
    def mtbf(self) -> np.ndarray:
        """One over the failure intensity at the last end."""
        return self.data.last_end / (self.expected_at_end * self.shape)

    @cached_property
    def peak(self) -> Curve:
        return self.likelihood.profile(self.shape, np.arange(len(self.data)))

    @property
    @np.errstate(all="ignore")
    def loglik(self) -> np.ndarray:
        data, n = self.data, self.data.failures
        constant = data.over_cells(np.where(data.is_timed, np.log(data.stop), gammaln(data.count + 1)))
        return self.peak.value + n * np.log(n) - n - constant

    @np.errstate(all="ignore")
    def expected_failures(self, age: np.ndarray, samples: np.ndarray) -> np.ndarray:
        return self.expected_at_end[samples] * (age / self.data.last_end[samples]) ** self.shape[samples]


@np.errstate(all="ignore")
def fit_power_law(data: Histories) -> PowerLawFits:
    likelihood = PowerLawLikelihood(data)
    log_sum = likelihood.log_sum
    reasons = np.select(
        [
            data.over_cells(data.stop == 0) > 0,
            data.failures == 0,
            (log_sum == 0) & data.grouped,
            (log_sum == 0) & (data.timed_failures <= 1),
            log_sum == 0,
        ],
        [
            "No estimate: a system has only failures whose times were lost, and no end.",
            "No estimate: there are no failures.",
            "No estimate: every failure is in the last interval.",
            "No estimate: too few failures. At least one must have a known time before the end of the test.",
            "No estimate: every failure is at the end of the test.",
        ],
        "",
    ).astype(object)

    def falling_score(log_shape: np.ndarray, samples: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        shape = np.exp(log_shape)
        profile = likelihood.profile(shape, samples)
        return -profile.slope / log_sum[samples], -profile.curvature * shape / log_sum[samples]

    # With one end for all systems and no intervals, the start is the solution.
    start = np.log(np.maximum(data.failures if data.grouped else data.timed_failures, 1) / log_sum)
    lowest, highest = LOG_SHAPES
    log_shape = increasing_root(
        falling_score,
        np.where(reasons == "", start, np.nan),
        scale=1.0,
        tolerance=1e-10,
        lowest=lowest,
        highest=highest,
    )
    reasons[(reasons == "") & ~np.isfinite(log_shape)] = (
        "No estimate: every failure is in the first interval."
        if data.grouped
        else "No estimate: too few failures have known times."
    )
    return PowerLawFits(data, np.where(reasons == "", np.exp(log_shape), np.nan), reasons)


def _gathered(
    table: tuple[np.ndarray, np.ndarray], samples: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The listed samples' part of a ragged table: offsets, each element's place in the list, columns."""
    offsets, columns = table
    sizes = np.diff(offsets)[samples]
    taken = segments.offsets_from(sizes)
    return taken, segments.owners(taken), columns[:, segments.ranges(offsets[samples], sizes)]
