"""What so many failures in so much exposure show of the MTBF, and how much more exposure would show."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import special

from wearout.inference.rates.constant_rate import rate_bounds
from wearout.numerics.excess import excess_roots
from wearout.numerics.roots import increasing_root


@dataclass(frozen=True)
class Demonstration:
    failures: np.ndarray
    exposure: np.ndarray
    # Of gamma lives. It is 1 unless the records stopped at failures.
    shape: np.ndarray
    # The number of records whose scatter gave the shape; infinite where the shape is known.
    shape_records: np.ndarray
    stopped_at_failure: bool

    @classmethod
    def with_known_shape(
        cls, failures: np.ndarray, exposure: np.ndarray, shape: np.ndarray, *, stopped_at_failure: bool
    ) -> Self:
        return cls(failures, exposure, shape, np.full(len(failures), np.inf), stopped_at_failure)

    @classmethod
    @np.errstate(divide="ignore", invalid="ignore")
    def from_scatter(
        cls, failures: np.ndarray, exposure: np.ndarray, deviance: np.ndarray, records: np.ndarray
    ) -> Self:
        shape = np.where(deviance > 0, (records - 1) / deviance, np.nan)
        return cls(failures, exposure, shape, records.astype(float), stopped_at_failure=True)

    def take(self, pools: np.ndarray) -> Self:
        arrays = {name: value[pools] for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return replace(self, **arrays)

    @np.errstate(all="ignore")
    def frequency_bounds(self, tail: np.ndarray | float) -> tuple[np.ndarray, np.ndarray]:
        """Bounds on 1 / MTBF, each of which misses with probability `tail`."""
        total_shape, scaled = self.shape * self.failures, self.shape * self.exposure
        if np.isinf(self.shape_records).all():
            return rate_bounds(total_shape, scaled, tail, stopped_at_failure=self.stopped_at_failure)
        # The likelihood ratio's signed root, less its mean, is close to Student's t.
        student, mean = -special.stdtrit(self.shape_records - 1, tail), -1 / (3 * np.sqrt(total_shape))
        lower, upper = (
            np.exp(np.where(root < 0, *excess_roots(root**2 / (2 * total_shape)))) * total_shape / scaled
            for root in (mean - student, mean + student)
        )
        return lower, upper

    def exposure_to_meet(self, mtbf: float, tail: float, more_failures: int) -> np.ndarray:
        """For a known shape: the further exposure that shows `mtbf`, with at most this many failures."""
        total_shape = self.shape * (self.failures + more_failures + 1)
        return mtbf * special.gammainccinv(total_shape, tail) / self.shape - self.exposure

    @np.errstate(divide="ignore", invalid="ignore")
    def exposure_to_settle(self, mtbf: float, tail: float) -> np.ndarray:
        """The further exposure at which a bound reaches `mtbf`, if failures keep coming as they have.

        Infinite where the estimate is `mtbf` itself.
        """
        gap = np.log(self.exposure / (mtbf * self.failures))

        def clearance(log_growth: np.ndarray, pools: np.ndarray) -> tuple[np.ndarray, None]:
            later = self.take(pools)._grown(np.exp(log_growth))
            lower, upper = later.frequency_bounds(tail)
            width = np.log(np.where(gap[pools] > 0, upper, lower) * later.exposure / later.failures)
            return np.log(np.abs(gap[pools] / width)), None

        start = np.where(np.isfinite(gap) & (gap != 0), 0.0, np.nan)
        log_growth = increasing_root(clearance, start, scale=2.0, tolerance=1e-9, lowest=0.0, highest=30.0)
        further = np.where(gap == 0, np.inf, self.exposure * np.expm1(np.maximum(log_growth, 0)))
        return np.where(self.failures == 0, self.exposure_to_meet(mtbf, tail, 0), further)

    def _grown(self, growth: np.ndarray) -> Self:
        return replace(
            self,
            failures=self.failures * growth,
            exposure=self.exposure * growth,
            shape_records=self.shape_records * growth,
        )
