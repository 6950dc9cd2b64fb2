"""Tuning values at which the divergence does not exist for these records."""

import pandas as pd

from wearout.analyses.components.fits import LEVELS, system_family
from wearout.analyses.components.options import ComponentsOptions
from wearout.analyses.life.robust import check_tuning
from wearout.data.lifetimes import Lifetimes
from wearout.estimation.system_peaks import highest_peak


def check(records: pd.DataFrame, options: ComponentsOptions) -> None:
    # One group must not stop the others, nor a default stop the answer. Their rows say why they are empty.
    if options.by or not options.robust or not {"tuning", "estimators"} & options.model_fields_set:
        return
    mle = highest_peak(system_family(options), Lifetimes.from_records(records)[1])
    for name, tuning in options.fitted:
        if tuning:
            check_tuning(records["file"].iloc[0], mle, name, tuning, LEVELS[name])
