"""Records that allow no answer under the chosen options."""

import pandas as pd

from wearout.analyses.rate.options import ESTIMATE, RateOptions
from wearout.analyses.rate.pools import NO_EXPOSURE, NO_SCATTER, NOT_AT_A_FAILURE, Pools
from wearout.data.assembly import refuse_records
from wearout.estimation.merged_records import scatter


def check(records: pd.DataFrame, options: RateOptions) -> None:
    if options.by:
        return  # A group that has no answer says why in its rows, and stops no other.
    exposed = records["hours"] > 0
    if not exposed.any():
        refuse_records(records, ~exposed, NO_EXPOSURE)
    if options.stopped_at_failure:
        refuse_records(records, exposed & (records["failures"] == 0), NOT_AT_A_FAILURE)
    if options.shape == ESTIMATE and not scatter(Pools.of(records, with_labels=False).totals).all():
        refuse_records(records, exposed, NO_SCATTER)
