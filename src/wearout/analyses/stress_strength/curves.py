"""What the interference plot of one group shows. It is drawn from the stored fits."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearout.analyses.stress_strength.options import StressStrengthOptions
from wearout.analyses.stress_strength.sides import Pairs, side_records
from wearout.estimation.maximum_likelihood import Fits
from wearout.results import Tables

_GRID = 70
_MOST_MARKS = 150
# Each curve is drawn between these shares of its law.
_ENDS = np.array([0.001, 0.999])
# A linear axis would squeeze a law whose median is this many times below the axis's end.
_WIDEST_LINEAR = 25


@dataclass(frozen=True)
class Curves:
    is_log: bool
    values: np.ndarray
    # For each side: its density along the plot's axis, and the values that were measured or suspended.
    density: dict[str, np.ndarray]
    measured: dict[str, np.ndarray]
    suspended: dict[str, np.ndarray]
    # The density of the strengths that fail: each strength's density times the chance of a higher stress.
    failing: np.ndarray


@np.errstate(all="ignore")
def group_curves(records: pd.DataFrame, tables: Tables, options: StressStrengthOptions, group: str) -> Curves:
    pairs = Pairs.stored(
        side_records(records[records["group"] == group], options), tables["fits"], options.family
    )
    sides = pairs.fits
    ends = np.array([fits.age_at(0, np.log1p(-_ENDS)) for fits in sides.values()]).clip(-1e300, 1e300)
    least_median = min(fits.age_at(0, np.log([0.5]))[0] for fits in sides.values())
    is_log = pairs.stress.family.log_time and bool(ends.max() > _WIDEST_LINEAR * least_median)
    seen = np.concatenate([fits.data.last_seen for fits in sides.values()])
    whole = np.append(ends, seen)
    whole = whole[whole > 0] if pairs.stress.family.log_time else whole
    spaced = np.geomspace if is_log else np.linspace
    spans = [*ends.clip(whole.min()), (whole.min(), whole.max())]
    values = np.unique(np.concatenate([spaced(low, high, _GRID) for low, high in spans]))
    density = {side: _density(fits, values) * (values if is_log else 1) for side, fits in sides.items()}
    return Curves(
        is_log,
        values,
        density,
        {side: _thinned(fits.data.lower[fits.data.exact]) for side, fits in sides.items()},
        {side: _thinned(fits.data.lower[fits.data.suspended]) for side, fits in sides.items()},
        density["strength"] * np.exp(pairs.stress.log_survival(0, values)),
    )


def _density(fits: Fits, values: np.ndarray) -> np.ndarray:
    family = fits.family
    along_axis = np.exp(
        family.log_density(family.to_axis(values) - fits.location, fits.spread.repeat(len(values)))
    )
    return np.nan_to_num(along_axis / values if family.log_time else along_axis)


def _thinned(values: np.ndarray) -> np.ndarray:
    return values[np.linspace(0, len(values) - 1, min(len(values), _MOST_MARKS)).astype(int)]
