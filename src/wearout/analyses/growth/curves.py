"""The curves that the page draws, too long for results.csv. Each takes one fit that exists."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import ndtr

from wearout.estimation.nonparametric.mean_cumulative import mean_cumulative
from wearout.estimation.power_law import PowerLawFits
from wearout.inference.growth.mtbf_pivots import mtbf_pivot
from wearout.inference.growth.power_law_bounds import intensity_profile
from wearout.inference.growth.power_law_profile import Profile, expected_factor, intensity_factor
from wearout.numerics import segments

_CELLS_AT_ONCE = 1_000_000


def observed_curve(fit: PowerLawFits, tail: float) -> pd.DataFrame:
    """The mean cumulative function, wherever it is above zero."""
    found = mean_cumulative(fit.data, tail)
    curve = pd.DataFrame(
        {"age": found.age, "estimate": found.mean, "lower": found.lower, "upper": found.upper}
    )
    return curve[curve["estimate"] > 0]


@np.errstate(all="ignore")
def expected_curve(fit: PowerLawFits, ages: np.ndarray, tail: float) -> pd.DataFrame:
    parts = [
        _bounded(Profile(copies, expected_factor(np.log(block / fit.data.last_end))), tail)
        for copies, block in _copies(fit, ages)
    ]
    estimate, lower, upper = np.hstack(parts)
    return pd.DataFrame({"age": ages, "estimate": estimate, "lower": lower, "upper": upper})


@np.errstate(all="ignore")
def mtbf_curve(fit: PowerLawFits, ages: np.ndarray, tail: float) -> pd.DataFrame:
    parts = [
        _bounded(Profile(copies, intensity_factor(np.log(block / fit.data.last_end))), tail)
        for copies, block in _copies(fit, ages)
    ]
    estimate, upper, lower = fit.data.last_end / np.hstack(parts)
    return pd.DataFrame({"age": ages, "estimate": estimate, "lower": lower, "upper": upper})


@np.errstate(all="ignore")
def mtbf_density(fit: PowerLawFits, values: np.ndarray) -> np.ndarray:
    """Exact for a test that ended at a failure. Otherwise the slope of the likelihood test's one-sided p."""
    if fit.data.is_failure_truncated[0]:
        return mtbf_pivot(fit).density(values)
    roots = [
        intensity_profile(copies).test(fit.data.last_end / block)[0] for copies, block in _copies(fit, values)
    ]
    return np.maximum(np.gradient(ndtr(-np.concatenate(roots)), values), 0)


def _copies(fit: PowerLawFits, points: np.ndarray) -> Iterator[tuple[PowerLawFits, np.ndarray]]:
    """The fit once for each point, so that a curve is a batch."""
    size = len(fit.data.stop) + len(fit.data.end)
    for block in segments.blocks(np.full(len(points), size), _CELLS_AT_ONCE):
        yield fit.take(np.zeros(block.stop - block.start, int)), points[block]


def _bounded(profile: Profile, tail: float) -> np.ndarray:
    return np.array([np.exp(profile.log_estimate), *profile.bounds(tail)])
