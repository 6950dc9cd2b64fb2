"""Warnings of the data for which a robust estimator is biased."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wearout.analyses.components.fits import Stored
from wearout.analyses.components.options import Estimator
from wearout.data.wording import listed
from wearout.estimation.robust import targets
from wearout.numerics import segments
from wearout.results import stack, warning_rows

# The warning that only this estimator gets.
OWN_WARNING = {"mde_kernel": "kernel_spills", "mde_component": "lumped_weight"}
# The share of the failures that a kernel may put below age zero before its bias is pointed out.
MOST_SPILT = 0.02
# One age may carry this share of the components' weight, or this many times its share of the systems'.
MOST_LUMPED, MOST_MAGNIFIED = 0.25, 2.5


def bias_warnings(stored: Stored, fitted: Sequence[Estimator]) -> pd.DataFrame:
    found = [_steep_density(stored, fitted)]
    for name, warn in (("mde_kernel", _kernel_spills), ("mde_component", _lumped_weight)):
        exists = [stored.fits(one).exists for one in fitted if one.name == name and one.tuning]
        if len(groups := np.flatnonzero(np.any(exists, axis=0))):
            found.append(warn(stored, groups, targets.observed(stored.fits().data.take(groups))))
    return stack(found)


def biased_groups(stored: Stored, estimator: Estimator, warnings: pd.DataFrame) -> list[str]:
    warned = warnings.loc[warnings["method"] == OWN_WARNING.get(estimator.name), "group"]
    return [*stored.labels[stored.is_unreliable(estimator)], *warned]


def _steep_density(stored: Stored, fitted: Sequence[Estimator]) -> pd.DataFrame:
    # For each group and estimator, the least tuning value that is too high.
    too_high: dict[int, dict[str, float]] = {}
    for estimator in sorted(fitted, reverse=True):
        for group in np.flatnonzero(stored.is_unreliable(estimator)).tolist():
            too_high.setdefault(group, {})[estimator.name] = estimator.tuning
    notes = [
        "The density is so steep near age zero that the earliest failures dominate "
        + listed(f"{name} from tuning {tuning:g}" for name, tuning in least.items())
        + '. Such an estimate is biased, and no verdict rests on it. Lower "tuning".'
        for least in too_high.values()
    ]
    return warning_rows(stored.labels[list(too_high)], "steep_density", notes)


def _kernel_spills(stored: Stored, groups: np.ndarray, systems: targets.Steps) -> pd.DataFrame:
    share = targets.spilt_below_zero(systems)
    notes = [
        f"The kernel puts {spilt:.0%} of the failures below age zero, where they are lost. So mde_kernel "
        "overstates early life, and its bounds do not allow for all of that. Use mde_system."
        for spilt in share[share > MOST_SPILT]
    ]
    return warning_rows(stored.labels[groups[share > MOST_SPILT]], "kernel_spills", notes)


def _lumped_weight(stored: Stored, groups: np.ndarray, systems: targets.Steps) -> pd.DataFrame:
    """A series hides its components' long lives and redundancy their short ones: one age stands for all."""
    of_systems, of_components = (
        target.weight / segments.total(target.weight, target.offsets)[segments.owners(target.offsets)]
        for target in (systems, targets.of_components(systems, stored.system.signature))
    )
    share = segments.largest(of_components * (of_components > MOST_MAGNIFIED * of_systems), systems.offsets)
    notes = [
        f"These systems show only part of a component’s life, so mde_component gives one age {lump:.0%} of "
        "the weight. It then understates the scatter and overstates early life. Use mde_system."
        for lump in share[share > MOST_LUMPED]
    ]
    return warning_rows(stored.labels[groups[share > MOST_LUMPED]], "lumped_weight", notes)
