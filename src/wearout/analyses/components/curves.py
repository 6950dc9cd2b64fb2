"""What the reliability plot of one group shows. It is drawn from the stored fits."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearout.analyses.components.fits import Stored
from wearout.analyses.components.options import ComponentsOptions
from wearout.estimation.nonparametric.kaplan_meier import kaplan_meier
from wearout.results import Tables

_GRID, _MOST_STEPS = 80, 200
# A linear axis would squeeze failures whose median is this many times below the axis's end.
_WIDEST_LINEAR = 12


@dataclass(frozen=True)
class Curves:
    is_log: bool
    ages: np.ndarray
    system: np.ndarray
    component: np.ndarray
    # The Kaplan-Meier estimate for the systems. It has no steps if some failures were found at inspections.
    step_ages: np.ndarray
    step_levels: np.ndarray


@np.errstate(all="ignore")
def group_curves(records: pd.DataFrame, tables: Tables, options: ComponentsOptions, group: str) -> Curves:
    stored = Stored.of(records[records["group"] == group], options, tables["fits"])
    fits = stored.fits(options.fitted[0])
    data = fits.data
    failed, oldest = data.upper[~data.suspended], data.oldest[0]
    is_log = bool(oldest > _WIDEST_LINEAR * np.median(failed))
    ages = (
        np.geomspace(failed.min() / 2, 1.2 * oldest, _GRID) if is_log else np.linspace(0, 1.1 * oldest, _GRID)
    )
    component = stored.system.component.log_survival(np.log(ages) - fits.location, fits.spread.repeat(_GRID))
    step_ages = step_levels = np.empty(0)
    if not data.has_inspections[0]:
        steps = kaplan_meier(data)
        kept = np.unique(np.linspace(0, len(steps.time) - 1, _MOST_STEPS).round().astype(int))
        step_ages = np.r_[ages[0], steps.time[kept], oldest]
        step_levels = np.r_[1, steps.reliability[kept], steps.reliability[-1]]
    return Curves(is_log, ages, np.exp(fits.log_survival(0, ages)), np.exp(component), step_ages, step_levels)
