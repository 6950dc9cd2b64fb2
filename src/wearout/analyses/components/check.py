"""Tuning values at which the divergence does not exist for these records."""

import pandas as pd

from wearout.analyses.components.fits import LEVELS, system_family
from wearout.analyses.components.options import ComponentsOptions
from wearout.data.lifetimes import Lifetimes
from wearout.errors import InputError
from wearout.estimation.divergence import Refusal, compared_family, minimum_divergence
from wearout.estimation.power_integral import greatest_tuning
from wearout.estimation.system_peaks import highest_peak


def check(records: pd.DataFrame, options: ComponentsOptions) -> None:
    # One group must not stop the others, nor a default stop the answer. Their rows say why they are empty.
    if options.by or not options.robust or not {"tuning", "estimators"} & options.model_fields_set:
        return
    mle = highest_peak(system_family(options), Lifetimes.from_records(records)[1])
    for name, tuning in options.fitted:
        if not tuning:
            continue
        (limit,) = greatest_tuning(compared_family(mle.family, LEVELS[name]), mle.spread)
        if tuning >= limit and minimum_divergence(mle, tuning, LEVELS[name]).refusal[0] == Refusal.DIVERGES:
            raise InputError(
                f"{records['file'].iloc[0]}: at `tuning` {tuning:g} the integral of {name} diverges, because "
                f"these lives have a density that is too steep near age zero. It exists below {limit:.3g}, "
                f"and its standard error below {limit / 2:.3g}. Try `tuning: {limit / 4:.1g}`."
            )
