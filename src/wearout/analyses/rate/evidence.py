"""The pools that have an estimate, with what the infer stage's rows have in common."""

from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import Any, Self

import numpy as np
import pandas as pd

from wearout.analyses.rate.options import ESTIMATE
from wearout.analyses.rate.pools import NO_SCATTER, Pools, model_columns, notes
from wearout.estimation.merged_records import scatter
from wearout.inference.rates.demonstration import Demonstration
from wearout.inference.rates.exact_rate_test import RatioTest
from wearout.results import Tables, rows


@dataclass(frozen=True)
class Evidence:
    pools: Pools
    # NaN where it was to be estimated and could not be.
    shape: np.ndarray
    options: SimpleNamespace

    @classmethod
    def of(cls, pools: Pools, estimated: Tables, options: SimpleNamespace) -> Self:
        shapes = estimated["shapes"].set_index("group")["shape"]
        return cls(pools, shapes.reindex(pools.names).to_numpy(), options)

    @property
    def failures(self) -> np.ndarray:
        return self.pools.totals.total_failures

    @property
    def exposure(self) -> np.ndarray:
        return self.pools.totals.total_exposure

    @property
    def total_shape(self) -> np.ndarray:
        return self.shape * self.failures

    @property
    def frequency(self) -> np.ndarray:
        """Failures per unit of exposure. At shape 1, this is the rate."""
        return self.failures / self.exposure

    @property
    def rate(self) -> np.ndarray:
        return self.total_shape / self.exposure

    @property
    def mtbf(self) -> np.ndarray:
        return self.exposure / np.where(self.failures > 0, self.failures, np.nan)

    @property
    def size(self) -> float:
        return 1 - self.options.confidence

    @property
    def test_method(self) -> str:
        return "exact_lr" if self.options.stopped_at_failure else "poisson"

    @property
    def method(self) -> str:
        """Of the MTBF's two-sided bounds. With a known shape they invert the test, and so agree with it."""
        return "student" if self.options.shape == ESTIMATE else self.test_method

    @property
    def one_sided_method(self) -> str:
        return "equal_tailed" if self.method == "exact_lr" else self.method

    @property
    def shape_note(self) -> str:
        return "Treats the estimated shape as known." if self.options.shape == ESTIMATE else ""

    @cached_property
    def ratio_tests(self) -> tuple[RatioTest, RatioTest]:
        """The exact test, and its chi-square shortcut."""
        return RatioTest.exact(self.total_shape, self.size), RatioTest.chi_square(self.total_shape, self.size)

    @cached_property
    def demonstration(self) -> Demonstration:
        totals = self.pools.totals
        if self.options.shape == ESTIMATE:
            return Demonstration.from_scatter(self.failures, self.exposure, scatter(totals), totals.records)
        return Demonstration.with_known_shape(
            self.failures, self.exposure, self.shape, stopped_at_failure=self.options.stopped_at_failure
        )

    def frequency_bounds(self) -> tuple[np.ndarray, np.ndarray]:
        if self.method != "exact_lr":
            return self.demonstration.frequency_bounds(self.size / 2)
        least, greatest = self.ratio_tests[0].accepted_multiples
        return least * self.frequency, greatest * self.frequency

    def with_shape(self) -> Self:
        known = np.isfinite(self.shape)
        return self if known.all() else type(self)(self.pools.take(known), self.shape[known], self.options)

    def lacking_shape(self, opening: str) -> np.ndarray:
        return notes({NO_SCATTER: np.isnan(self.shape)}, opening)

    def rows(self, quantity: str, **columns: Any) -> pd.DataFrame:
        return rows(group=self.pools.names, **model_columns(self.options), quantity=quantity, **columns)
