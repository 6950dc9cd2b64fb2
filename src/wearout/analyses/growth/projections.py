"""The rows that follow the fitted curve to other ages. They take fits that all exist."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearout.analyses.growth.samples import model_rows
from wearout.estimation.power_law import PowerLawFits
from wearout.inference.growth.power_law_profile import (
    Factor,
    Profile,
    expected_factor,
    further_factor,
    intensity_factor,
)


def lambda_rows(fits: PowerLawFits, labels: np.ndarray, tail: float) -> pd.DataFrame:
    """λ is the number of failures expected by the age of 1."""
    return model_rows(labels, "lambda", **_bounded(fits, expected_factor(-np.log(fits.data.last_end)), tail))


def rows_at_age(fits: PowerLawFits, labels: np.ndarray, age: float, tail: float) -> Iterator[pd.DataFrame]:
    end = fits.data.last_end
    log_age = np.log(age / end)
    yield model_rows(labels, "expected_failures", at=age, **_bounded(fits, expected_factor(log_age), tail))
    if len(later := np.flatnonzero(log_age > 0)):
        further = _bounded(fits.take(later), further_factor(log_age[later]), tail)
        yield model_rows(labels[later], "further_failures", at=age, **further)
    intensity = _bounded(fits, intensity_factor(log_age), tail)
    with np.errstate(divide="ignore", over="ignore"):
        estimate, lower, upper = (end / intensity[name] for name in ("estimate", "upper", "lower"))
    yield model_rows(
        labels, "projected_mtbf", at=age, estimate=estimate, lower=lower, upper=upper, method="likelihood"
    )


@np.errstate(all="ignore")
def time_needed_rows(fits: PowerLawFits, labels: np.ndarray, required: float) -> list[pd.DataFrame]:
    """How long until the fitted MTBF reaches the requirement, if growth goes on as it has."""
    end, is_reached = fits.data.last_end, fits.mtbf >= required
    age = np.where(is_reached, end, end * (required / fits.mtbf) ** (1 / (1 - fits.shape)))
    never = ~is_reached & ((fits.shape >= 1) | np.isinf(age))
    age[never] = np.nan
    note = np.select(
        [never, is_reached], ["No estimate: the MTBF is not growing.", "The estimate has reached it."], ""
    )
    return [
        model_rows(labels, "further_test_time", at=required, estimate=age - end, note=note),
        model_rows(labels, "total_test_time", at=required, estimate=age, note=note),
    ]


@np.errstate(over="ignore")
def _bounded(fits: PowerLawFits, factor: Factor, tail: float) -> dict[str, np.ndarray]:
    profile = Profile(fits, factor)
    lower, upper = profile.bounds(tail)
    return {
        "estimate": np.exp(profile.log_estimate),
        "lower": lower,
        "upper": upper,
        "method": np.array("likelihood"),
    }
