"""The models side by side: their forecasts, their bounds, and which of them leads."""

from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import Self

import numpy as np
import pandas as pd

from wearout.analyses.forecast.histories import Histories
from wearout.analyses.forecast.models import SIMPLEST_FIRST
from wearout.estimation.forecasting.baselines import BASELINES
from wearout.inference.forecast_bounds import forecast_bounds
from wearout.numerics import segments
from wearout.results import Tables

# Errors below this share of the series' size are rounding.
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Contest:
    histories: Histories
    # Those asked for, the simplest first. Arrays are laid out as models, steps ahead, groups.
    models: tuple[str, ...]
    forecast: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    is_extended: np.ndarray
    # Where the back-test made no error, which gives bounds nothing to rest on.
    is_flawless: np.ndarray
    errors: np.ndarray
    # The back-test's MAPE, or its mean absolute error where a group is not positive: models, groups.
    scores: np.ndarray
    baseline_scores: np.ndarray
    is_positive: np.ndarray
    is_monotonic: np.ndarray
    range: np.ndarray
    # For each group, the difference between two scores that counts as none.
    tie: np.ndarray

    @classmethod
    def of(cls, histories: Histories, earlier: Tables, options: SimpleNamespace) -> Self:
        models = tuple(model for model in SIMPLEST_FIRST if model in options.models)
        training = histories.training(options.holdout)

        def array(table: str, column: str, chosen: tuple[str, ...] = models) -> np.ndarray:
            return _of_models(earlier[table], column, chosen, len(training))

        forecast = array("forecasts", "value")
        errors, rms, rms_log = (array("spreads", column) for column in ("errors", "rms", "rms_log"))
        bounds = [
            forecast_bounds(*own, options.confidence)
            for own in zip(forecast, errors, rms, rms_log, strict=True)
        ]
        size = segments.largest(np.abs(training.values), training.offsets)
        is_flawless = rms[:, :1] <= _NEGLIGIBLE * size
        lower, upper = (
            np.where(is_flawless, np.nan, [getattr(one, side) for one in bounds])
            for side in ("lower", "upper")
        )
        # A series that has never been negative is taken to be a count or an amount.
        lower = np.where((training.least >= 0) & (forecast >= 0), np.maximum(lower, 0), lower)
        return cls(
            histories,
            models,
            forecast,
            lower,
            upper,
            is_extended=np.stack([one.is_extended for one in bounds]) & ~np.isnan(upper),
            is_flawless=is_flawless,
            errors=errors,
            scores=array("scores", "score")[:, 0],
            baseline_scores=array("scores", "score", tuple(BASELINES))[:, 0],
            is_positive=training.least > 0,
            is_monotonic=training.is_monotonic,
            range=segments.largest(training.values, training.offsets) - training.least + _NEGLIGIBLE * size,
            tie=_NEGLIGIBLE * np.where(training.least > 0, 100, size),
        )

    @cached_property
    def has_forecast(self) -> np.ndarray:
        return ~np.isnan(self.forecast).any(axis=1)

    @cached_property
    def lead(self) -> np.ndarray:
        """Each group's model of least back-test error. Of models that tie or are untested, the simplest."""
        # With no back-test to judge by, a series that has only risen, or only fallen, is not taken for level.
        passed_over = (np.array(self.models) == "naive")[:, None] & ~self.errors[:, 0].any(axis=0)
        passed_over &= self.is_monotonic & (self.has_forecast.sum(axis=0) > 1)
        return self._best(self.is_sound & ~passed_over)

    @cached_property
    @np.errstate(over="ignore")
    def is_sound(self) -> np.ndarray:
        """Whether a model may lead. A grey model can test well, and then explode on the last value added.

        It has run away if, at a step that was tested, it is further from the median of the models than the
        series' whole range for each step ahead.
        """
        median = np.ma.median(np.ma.masked_invalid(self.forecast), axis=0).filled(np.nan)
        allowed = self.range * np.arange(1, len(median) + 1)[:, None]
        has_run_away = ((np.abs(self.forecast - median) > allowed) & (self.errors > 0)).any(axis=1)
        is_sound = self.has_forecast & (np.isin(self.models, list(BASELINES))[:, None] | ~has_run_away)
        return np.where(is_sound.any(axis=0), is_sound, self.has_forecast)

    @property
    def best_has_run_away(self) -> np.ndarray:
        return ~self.of_models(self.is_sound, self._best(self.has_forecast))

    @cached_property
    def runner_up(self) -> np.ndarray:
        return self._best(self.is_sound & (np.arange(len(self.models))[:, None] != self.lead))

    def of_lead(self, values: np.ndarray) -> np.ndarray:
        return self.of_models(values, self.lead)

    @staticmethod
    def of_models(values: np.ndarray, models: np.ndarray) -> np.ndarray:
        """Each group's values under its own model."""
        return values[models, ..., np.arange(len(models))].T

    def _best(self, eligible: np.ndarray) -> np.ndarray:
        scores = np.where(eligible & ~np.isnan(self.scores), self.scores, np.inf)
        return (eligible & (scores <= scores.min(axis=0) + self.tie)).argmax(axis=0)


def _of_models(table: pd.DataFrame, column: str, models: tuple[str, ...], groups: int) -> np.ndarray:
    """Undoes `by_step`. The stages' tables and Histories both have the groups in the order of their names."""
    listed = table["model"].unique().tolist()
    values = table[column].to_numpy().reshape(groups, len(listed), -1)
    return values.transpose(1, 2, 0)[[listed.index(model) for model in models]]
