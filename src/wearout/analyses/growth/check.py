"""Refuse data from which the question cannot be answered. With `by`, such a group gets a note instead."""

import numpy as np
import pandas as pd

from wearout.analyses.growth.options import GrowthOptions
from wearout.analyses.growth.samples import NO_END, Samples
from wearout.data.assembly import place_of
from wearout.errors import InputError, did_you_mean

_SYSTEMS_SUGGESTED = 50


def check(records: pd.DataFrame, options: GrowthOptions) -> None:
    systems = records["system"].unique().tolist()
    for name in options.ratio or ():
        if name not in systems:
            cure = (
                did_you_mean(name, systems[:_SYSTEMS_SUGGESTED]) if any(systems) else "Add a system column."
            )
            raise InputError(f'ratio: {records["file"].iloc[0]} has no system "{name}". {cure}')
    if options.by:
        return
    samples = Samples.of(records, options)
    fits = samples.fit()
    if len(unended := np.flatnonzero(fits.reasons == NO_END)):
        lacking = fits.data.take(unended)
        last = records[records["system"] == lacking.name[lacking.ends_at_failure][0]].tail(1)
        raise InputError(
            f"{place_of(last)}: truncation is time, but this system has no end row. "
            "Add a row with the event end and the time at which the test stopped, or remove `truncation`."
        )
    for name in options.ratio or ():
        (sample,) = samples.system_named(name)
        if not fits.exists[sample]:
            _refuse(records[records["system"] == name], fits.reasons[sample])
    if not fits.exists[0 if options.fits_pools else slice(None)].any():
        _refuse(records, fits.reasons[0])


def _refuse(records: pd.DataFrame, reason: str) -> None:
    problem = reason.removeprefix("No estimate: ")
    opening = "" if problem.startswith("too few") else "too few failures to show a trend: "
    raise InputError(
        f"{place_of(records)}: {opening}{problem} Add more of the history, "
        "or use kind: rate, which bounds a constant MTBF from totals."
    )
