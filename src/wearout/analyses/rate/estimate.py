"""The estimate stage: each pool's totals, shape and likelihood."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.rate.options import ESTIMATE
from wearout.analyses.rate.pools import NO_SCATTER, Pools, model_columns, notes
from wearout.estimation.merged_records import gamma_loglik, gamma_shape, poisson_loglik
from wearout.results import Tables, rows, stack, warning_rows

_STOPPING_INFERRED = (
    "A shape other than 1 needs records that each end at a failure, so these were taken to. If they do, "
    'write "stopped: failure". If the exposure was fixed, the bounds do not hold: leave "shape" out.'
)
_SHAPE_ESTIMATED = (
    "The shape was estimated from the same records. The bounds on the MTBF, and any verdict, allow for that. "
    "The gamma rate's bounds and test treat the shape as known, and can be wrong half the time or more."
)


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    pools = Pools.of(records, with_labels=options.lists_labels)
    totals = pools.totals
    facts = {"records": totals.records, "failures": totals.total_failures, "exposure": totals.total_exposure}
    results = [rows(group=pools.names, quantity=name, estimate=values) for name, values in facts.items()]

    usable = pools.take(pools.refusals(stopped_at_failure=options.stopped_at_failure) == "")
    is_estimated = options.shape == ESTIMATE
    shape = gamma_shape(usable.totals) if is_estimated else np.full(len(usable.names), options.shape)
    note = notes({NO_SCATTER: np.isnan(shape)}, "No estimate: ")
    common = {"group": usable.names, **model_columns(options)}
    if options.shape != 1:
        results.append(
            rows(**common, quantity="shape", estimate=shape, note=note if is_estimated else "given")
        )
    loglik = (
        gamma_loglik(usable.totals, shape) if options.stopped_at_failure else poisson_loglik(usable.totals)
    )
    results.append(rows(**common, quantity="loglik", estimate=loglik, note=note))

    groups = records["group"].unique().astype(str)
    if options.infers_stopping:
        results.append(warning_rows(groups, "stopping_inferred", _STOPPING_INFERRED))
    if is_estimated:
        results.append(warning_rows(groups, "shape_estimated", _SHAPE_ESTIMATED))
    return {"results": stack(results), "shapes": pd.DataFrame({"group": usable.names, "shape": shape})}
