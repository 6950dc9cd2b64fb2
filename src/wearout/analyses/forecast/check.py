"""A series that allows no forecast under the chosen options."""

import pandas as pd

from wearout.analyses.forecast.histories import Histories
from wearout.analyses.forecast.models import NOT_POSITIVE, objections
from wearout.analyses.forecast.options import ForecastOptions
from wearout.data.assembly import place_of
from wearout.errors import InputError


def check(records: pd.DataFrame, options: ForecastOptions) -> None:
    if options.by:
        return  # A group that has no answer says why in its rows, and stops no other.
    histories, records = Histories.of(records), records.sort_values("period")
    if refusal := histories.refusals(options.holdout)[0]:
        fault = histories.timelines[0].fault
        place = place_of(records.iloc[fault[0] : fault[0] + 2]) if fault else records["file"].iloc[0]
        raise InputError(f"{place}: {refusal}")
    reasons = [objections(model, histories.training(options.holdout))[0] for model in options.models]
    if all(reasons):
        is_value = reasons[0] == NOT_POSITIVE
        place = place_of(records[records["value"] <= 0]) if is_value else records["file"].iloc[0]
        raise InputError(f"{place}: {reasons[0]} Add naive, drift or holt to `models`, or leave it out.")
