"""The rows that a growth page leads with."""

import pandas as pd

from wearout.analyses.growth.options import GrowthOptions


def headline(results: pd.DataFrame, options: GrowthOptions) -> pd.DataFrame:
    """The ratio if one is asked for, or else the MTBF and the shape, with their equal-tailed bounds."""
    quantities = ["mtbf_ratio"] if options.ratio else ["mtbf", "shape"]
    asked = results[
        results["quantity"].isin(quantities)
        & (results["estimator"] == "mle")
        & ~results["method"].isin(["shortest", "equal_height"])
    ]
    if options.fits_pools and not options.by:
        asked = asked[asked["group"] == ""]
    return asked.sort_values(["group", "quantity"], ignore_index=True)
